package upload_test

import (
	"sync"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

func TestSaveUndoAndTheSameListAgainBringsTheMembersBackOnce(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	const table = numberedHeader + "1;Ann;a@list.example\n;Ben;b@list.example\n3;Twin;t@list.example\n4;Twin;t@list.example"
	accounts := func() string {
		return api.SQL("SELECT string_agg(id || user_name, ' ' ORDER BY id) FROM users WHERE notification_email LIKE '%@list.example'")
	}
	saved := confirm(admin, upload(admin, table))
	members, first := numbered(api), accounts()
	undoLast(admin, saved)
	Equal(t, numbered(api), "")

	preview := upload(admin, table)
	Equal(t, groupsIn(preview), "deleted deleted deleted deleted")
	var clicks sync.WaitGroup
	for range 2 {
		clicks.Go(func() { Contains(t, confirm(admin, preview).Body, "4 members were restored.") })
	}
	clicks.Wait()
	Equal(t, numbered(api), members)
	Equal(t, accounts(), first)
	Equal(t, groupsIn(upload(admin, table)), "same same same same")

	undoLast(admin, admin.Get("/users"))
	Equal(t, numbered(api), "", "the restoring can be undone too")
}

func TestADeletedMemberComesBackOnlyIfTickedAndThenAsListed(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	confirm(admin, upload(admin, numberedHeader+"1;Ann;a@list.example\n2;Ben;b@list.example\n3;Cy;c@list.example\n4;Dee;family@list.example"))
	ann := idOf(api, "ann")
	api.Update(idOf(api, "cy"), Vars{"memberNumber": nil})
	for _, name := range []string{"ann", "ben", "cy", "dee"} {
		api.Act("deleteUser", Vars{"id": idOf(api, name)})
	}
	api.NewUser("ann", Vars{"clubId": OtherClub})
	api.NewUser("relative", Vars{"notificationEmail": "family@list.example", "friendlyName": "Relative"})
	preview := upload(admin, numberedHeader+"1;Ann;new@list.example\n;Ben;b@list.example\n2;Cy;c@list.example\n4;Dee;family@list.example")
	Equal(t, groupsIn(preview), "unsure deleted deleted deleted")
	Contains(t, textOf(preview.Body), "Restore the deleted member Dee", "Someone else now has the number 2")
	Contains(t, confirm(admin, preview).Body, "Nothing was changed.")

	preview = admin.Get("/users/sheet?list=" + HiddenIn(preview).Get("list"))
	ticks := extraTicks(preview)
	Contains(t, confirm(admin, preview, "row5", "new", "also", ticks[0], "also", ticks[1], "also", ticks[2]).Body, "4 members were restored.")
	Equal(t, numbered(api), "1 Ann, Ben, 2 Cy, 4 Dee, Relative")
	Equal(t, []any{api.User(ann)["userName"], api.User(ann)["notificationEmail"]}, []string{"ann2", "new@list.example"})
	Equal(t, api.SQL("SELECT count(*) FROM users WHERE deleted_at IS NOT NULL"), "0")
}

func TestWhatAnUndoneListGotWrongDoesNotComeBackUnseen(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	const header = "Member number;Name;Email;Remarks\n"
	preview := upload(admin, header+"1;MÜLLER anna;a@list.example;\n2;Ben;b@list.example;owes money")
	undoLast(admin, confirm(admin, choose(admin, preview, "column4", "remarks"), "column4", "remarks"))

	preview = upload(admin, numberedHeader+"1;Anna Müller;a@list.example\n2;Ben;b@list.example")
	Contains(t, textOf(preview.Body), "earlier remarks: “owes money”")
	Contains(t, confirm(admin, preview).Body, "1 member was restored.")
	Equal(t, numbered(api), "1 Anna Müller")
}

func TestAMemberWhoWasDeletedOnPurposeIsNeverTickedInAdvance(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	father := Vars{"friendlyName": "Hans Müller", "notificationEmail": "h@list.example", "memberNumber": "12", "roleIds": ClubAdministrator}
	api.Act("deleteUser", Vars{"id": api.NewUser("hans", father)})

	const table = numberedHeader + "12;Hans Müller;h@list.example"
	preview := upload(admin, table)
	Contains(t, preview.Body, "comes back with these roles: Club Administrator.")
	undoLast(admin, confirm(admin, preview, "also", extraTicks(preview)[0]))
	Contains(t, confirm(admin, upload(admin, table)).Body, "Nothing was changed.")

	son := upload(admin, numberedHeader+"340;Hans Müller;h@list.example")
	Contains(t, son.Body, "A deleted member of this name has the number 12.")
	Contains(t, confirm(admin, son).Body, "1 member was added.")
}

func TestASurnameIsNoFooter(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.NewUser("luca", Vars{"friendlyName": "Luca Somma", "memberNumber": "17"})
	preview := upload(Open(api, ClubAdmin), "Cognome;Nome;Tessera;Email\nSomma;Luca;17;\nAla;Pia;18;p@list.example\nSomma;;2;")
	Equal(t, groupsIn(preview), "new same")
}
