package upload_test

import (
	"fmt"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

const numberedHeader = "Member number;Name;Email\n"

func TestANumberInAnotherFormatIsTheSameMember(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	confirm(admin, upload(admin, numberedHeader+"0041;Ann;a@list.example\n1041;Ben;b@list.example\n1000;Cy;c@list.example\n41;Dee;d@list.example"))
	for _, numbers := range [][4]string{{"41", "1041.0", "1000,00", "41.0"}, {"41", "1'041", "1.000", "41"}, {"041", "1,041", "1 000", "0041"}} {
		table := numberedHeader + numbers[0] + ";Ann;a@list.example\n" + numbers[1] + ";Ben;b@list.example\n" +
			numbers[2] + ";Cy;c@list.example\n" + numbers[3] + ";Dee;d@list.example"
		Equal(t, groupsIn(upload(admin, table)), "same same same same", numbers)
	}
	moved := upload(admin, numberedHeader+"1041.0;Ben;moved@list.example\n1000.0;Somebody Else;e@list.example")
	Equal(t, groupsIn(moved), "unsure leavers leavers leavers new")
	confirm(admin, moved, "row2", idOf(api, "ben"))
	Equal(t, api.User(idOf(api, "ben"))["notificationEmail"], "moved@list.example")
	Equal(t, numbered(api), "0041 Ann, 1041 Ben, 1000 Cy, 41 Dee, 1000.0 Somebody Else")
}

func TestALeaverIsListedThoughAJoinerHasTheNumberOrTheAddress(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	confirm(admin, upload(admin, numberedHeader+"1;Ann;a@list.example\n2;Ben;family@list.example\n3;Cy;c@list.example\n"+
		"4;Dee;d@list.example\n;Eve;e@list.example"))
	api.Update(idOf(api, "dee"), Vars{"state": "DISABLED"})
	before := numbered(api)
	preview := upload(admin, numberedHeader+"1;Joiner;j@list.example\n;Son;family@list.example\n3;Eve;e@list.example\n4;Kim;k@list.example")
	Equal(t, groupsIn(preview), "unsure unsure unsure unsure leavers leavers leavers")
	ann, ben := extraTicks(preview)[0], extraTicks(preview)[1]

	Contains(t, confirm(admin, preview, "row3", idOf(api, "ben"), "also", ben).Body, "Ben is ticked as no longer listed, and also chosen")
	Equal(t, numbered(api), before)
	saved := confirm(admin, preview, "row2", "new", "row3", "new", "row4", idOf(api, "eve"), "row5", "new", "also", ann, "also", ben)
	Contains(t, saved.Body, "3 members were added. 3 members were changed. 2 accounts were disabled.")
	Equal(t, numbered(api), "Ann 10, 2 Ben 10, Cy, Dee 10, 3 Eve, 1 Joiner, 4 Kim, Son")
	undoLast(admin, saved)
	Equal(t, numbered(api), before)
}

func TestTheNumberOfAMemberWhoIsStillListedDoesNotPassOn(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	confirm(admin, upload(admin, numberedHeader+"1;Ann;a@list.example"))
	preview := upload(admin, numberedHeader+"1;Joiner;j@list.example\n;Ann;a@list.example")
	Equal(t, groupsIn(preview), "unsure same")
	Contains(t, confirm(admin, preview, "row2", "new").Body, "Nothing was changed.")
}

func TestThePreviewSparesWhomTheAPISpares(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	const ann, ben = "1;Ann;a@list.example\n", "2;Ben;b@list.example\n"
	confirm(admin, upload(admin, numberedHeader+ann+ben+"3;Cy;c@list.example\n4;Robot;r@list.example"))
	api.Update(idOf(api, "robot"), Vars{"addRoleIds": api.SQL("SELECT id FROM roles WHERE key = 'WorkflowExecutor'")})
	half := upload(admin, numberedHeader+ann+ben)
	Equal(t, []any{groupsIn(half), len(extraTicks(half))}, []any{"leavers leavers same same", 1})
	Lacks(t, half.Body, "More than half")
	most := upload(admin, numberedHeader+"4;Robot;elsewhere@list.example")
	Equal(t, groupsIn(most), "leavers leavers leavers changed")
	Contains(t, Words(most), "More than half", "An administrator's is changed only on that member's page.")
}

func TestACorrectedCaseOrOrderIsOfferedButNotTicked(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	confirm(admin, upload(admin, numberedHeader+"1;anna MÜLLER;a@list.example\n;Keller Hans;h@list.example"))
	const corrected = numberedHeader + "1;Anna Müller;a@list.example\n2;Hans Keller;h@list.example"
	preview := upload(admin, corrected)
	Equal(t, rowsOf(preview), []string{
		"changed: Keller Hans keller.hans h@list.example Member number: nothing → 2 Name: Keller Hans → Hans Keller Take the list's spelling.",
		"respelled: anna MÜLLER no. 1 anna.mueller a@list.example Name: anna MÜLLER → Anna Müller",
	})
	Contains(t, confirm(admin, preview).Body, "1 member was changed.")
	preview = upload(admin, corrected)
	confirm(admin, preview, "also", extraTicks(preview)[0], "also", extraTicks(preview)[1])
	Equal(t, numbered(api), "1 Anna Müller, 2 Hans Keller")
}

func TestAPoorerSpellingIsNotTickedButAddedAccentsAre(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	table := func(names ...string) string {
		rows := numberedHeader
		for i, name := range names {
			rows += fmt.Sprintf("%d;%s;m%d@list.example\n", i+1, name, i)
		}
		return rows
	}
	confirm(admin, upload(admin, table("Ursula von Groß", "Tim Müller", "Pat O’Brien", "Jo Bühler", "Lea Favre")))
	preview := upload(admin, table("Ursula VON GROSS", "Tim Mueller", "Pat O'Brien", "Jo Buhler", "Léa Favre"))
	Equal(t, groupsIn(preview), "changed respelled respelled respelled respelled")
}
