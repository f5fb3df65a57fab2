package upload_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestAListAddsExactlyWhomItsPreviewShows(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.NewUser("winch.driver", Vars{"clubId": OtherClub})
	api.Act("deleteUser", Vars{"id": api.NewUser("left", Vars{"friendlyName": "Former Member", "notificationEmail": "f@example.org"})})
	admin, before := Open(api, ClubAdmin), api.Snapshot()
	const table = "Name,Email,User name\nWinch Driver,a@example.org\nWinch Driver,b@example.org\nDriver Winch,A@example.org\n" +
		"=Formula,c@example.org,@home\nNo Address\nTypo,d@example\nImpostor,e@example.org,otheradmin\n,g@example.org\nFormer Member,f@example.org"
	preview := upload(admin, table)
	Equal(t, rowsOf(preview), []string{
		"wrong: Driver Winch A@example.org Row 4 Another row has the same number, or is the same person.",
		"wrong: No Address Row 6 The column “Email” is empty.",
		"wrong: Typo d@example Row 7 Email: This is not a valid email address.",
		"wrong: Impostor otheradmin e@example.org Row 8 User name: Another user already has this name.",
		"wrong: g@example.org Row 9 The column “Name” is empty.",
		"new: Winch Driver winch.driver3 a@example.org", "new: Winch Driver winch.driver2 b@example.org", "new: =Formula @home c@example.org",
		"deleted: Former Member left f@example.org",
	})
	Contains(t, confirm(admin, preview, "column3", "remarks").Body, "nothing was saved")
	Equal(t, api.Snapshot(), before)

	form := HiddenIn(preview)
	form["take"] = form["take"][1:]
	form.Set("cancel", "")
	updated := admin.Follow(admin.Follow(admin.Post("/users/sheet", form)))
	Equal(t, HiddenIn(updated)["take"], []string{"3", "5"}, "a row stays left out")
	Contains(t, confirm(admin, updated).Body, "2 members were added.")
	for _, language := range []string{"de", "en", "fr", "it"} {
		template := admin.Get("/users/template.csv", "Accept-Language", language).Body
		filled := template + strings.ReplaceAll("Chief;Instructor;t@example.org;chief;Solo;7", ";", regexp.MustCompile("[,;]").FindString(template))
		Equal(t, rowsOf(upload(admin, filled)), []string{"new: Chief Instructor no. 7 chief t@example.org"}, language)
	}
}

func TestOurOwnCSVChangesNothing(t *testing.T) {
	t.Parallel()
	api := Start(t)
	var members []Vars
	for i := range 1200 { // Among them are twins with one address, and texts that a spreadsheet would take for formulas.
		odd := []string{"Two  Spaces", "=Formula", "'=quoted", "Line\n-break", "Semi;+colon", "#N/A", "Twin"}[i/2%7]
		values := Vars{"userName": fmt.Sprint("u", i, "@club"), "friendlyName": odd, "notificationEmail": fmt.Sprint(i/4, "@example.org")}
		if i%100 == 0 {
			values["notificationEmail"] = "first@example.org; second@example.org"
		}
		members = append(members, Vars{"values": values, "memberNumber": map[bool]any{true: fmt.Sprint("-", i)}[i%3 == 0]})
	}
	Equal(t, api.GraphQL(`mutation($all: [MemberInput!]!) { result: syncUsers(members: $all) { userErrors { code } } }`, Vars{"all": members}).Outcome(), "ok")
	for language, viewer := range map[string]string{"de": ClubAdmin, "en": ClubAdmin, "fr": Admin, "it": Admin} {
		admin := Open(api, viewer)
		preview := upload(admin, admin.Get("/users.csv", "Accept-Language", language).Body)
		Contains(t, preview.Body, "There is nothing to do")
		Lacks(t, preview.Body, `id="unsure"`, `id="leavers"`, `id="new"`, `id="changed"`, `id="respelled"`)
	}
}

func TestNextYearsListIsComparedAndCanBeUndone(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	api.Update(Pilot, Vars{"friendlyName": "Tow Pilot"})
	const header = "Mitgliedsnummer;Name;E-Mail\n"
	first := upload(admin, header+"1;Tow Pilot;pilot@example.org\n2;Club Administrator;clubadmin@example.org\n"+
		"3;Winch Driver;w@example.org\n4;Duty Officer;d@example.org\n5;Chief Instructor;c@example.org\n6;Student;s@example.org")
	Contains(t, confirm(admin, first).Body, "4 members were added. 2 members were changed.")
	state := func() string {
		return api.SQL("SELECT string_agg(concat(member_number, friendly_name, notification_email, account_state), ' ' ORDER BY id) FROM users WHERE deleted_at IS NULL")
	}
	before := state()

	next := header + "1;Tow Pilot;new@example.org\n2;Club Administrator;other@example.org\n3;Winch Master;w@example.org\n" +
		"5;Somebody Else;e@example.org\n60;Student;s@example.org\n7;Winch Junior;w@example.org"
	preview := upload(admin, next)
	Equal(t, rowsOf(preview), []string{
		"unsure: Somebody Else no. 5 e@example.org Row 5 " +
			"Chief Instructor has this number, and loses it if this row is someone else. " +
			"Somebody Else This is Chief Instructor (no. 5 chief.instructor c@example.org) " +
			"Name: Chief Instructor → Somebody Else Email: c@example.org → e@example.org This is a new member (somebody.else) Leave this row out",
		"unsure: Student no. 60 s@example.org Row 6 Student has the number 6. If this is the same person, change the number on that member's page. " +
			"Student This is a new member (student2) Leave this row out",
		"leavers: Chief Instructor no. 5 chief.instructor c@example.org Row 5 has this member's number or address, with another name.",
		"leavers: Duty Officer no. 4 duty.officer d@example.org",
		"changed: Tow Pilot no. 1 pilot pilot@example.org Email: pilot@example.org → new@example.org " +
			"Take the new address. Whoever reads it can replace this member's password.",
		"changed: Club Administrator no. 2 clubadmin clubadmin@example.org " +
			"The list has the address other@example.org. An administrator's is changed only on that member's page.",
		"changed: Winch Driver no. 3 winch.driver w@example.org Name: Winch Driver → Winch Master",
		"new: Winch Junior no. 7 winch.junior w@example.org",
	})
	Equal(t, HiddenIn(preview)["also"], nil, "neither a leaver nor a new address is ticked")

	api.Update(Sample, Vars{"remarks": "meanwhile"})
	preview = confirm(admin, preview)
	Contains(t, preview.Body, "have changed since that preview")
	Equal(t, state(), before)
	ticks := extraTicks(preview)
	done := confirm(admin, preview, "also", ticks[1], "also", ticks[2])
	Contains(t, done.Body, "1 member was added. 2 members were changed. 1 account was disabled.")
	Equal(t, api.User(Pilot)["notificationEmail"], "new@example.org")
	Equal(t, api.SQL("SELECT count(DISTINCT xid::text) FROM (SELECT xid FROM user_history ORDER BY at DESC LIMIT 4) AS last"), "1")

	Contains(t, undoLast(admin, done).Body, "4 changes were undone.")
	Equal(t, state(), before)
	Equal(t, api.SignIn("pilot", demo.Password).Outcome(), "ok")
}

func TestWithoutNumbersOnlyWhatIsSureIsTakenUnasked(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	confirm(admin, upload(admin, "Winch Driver;winch@exampel.org\nDuty Officer;duty@example.org\nChief Instructor;family@example.org\n"+
		"Student One;one@example.org\nStudent One;one2@example.org"))
	api.Update(api.SQL("SELECT id FROM users WHERE user_name = 'student.one'"), Vars{"memberNumber": "1"})
	preview := upload(admin, "Winch Driver;winch@example.org\nDuty Officer;elsewhere@example.org\nJunior Instructor;family@example.org\nStudent One;one3@example.org")
	var groups []string
	for _, row := range rowsOf(preview) {
		groups = append(groups, strings.Join(strings.Fields(row)[:3], " "))
	}
	Equal(t, groups, []string{"unsure: Duty Officer", "unsure: Junior Instructor", "unsure: Student One", "changed: Winch Driver"})
	duty := api.SQL("SELECT id FROM users WHERE user_name = 'duty.officer'")
	form := HiddenIn(preview)
	form.Set("row2", duty)
	form.Set("row3", "new")
	Contains(t, admin.Follow(admin.Post("/users/sheet", form)).Body, "1 member was added. 2 members were changed.")
	Equal(t, api.User(duty)["notificationEmail"], "elsewhere@example.org")
	Contains(t, upload(admin, "Vorname;Benutzername;E-Mail\nDuty;duty.officer;elsewhere@example.org").Body, "There is nothing to do")
}

func TestTheTwentyFirstNamesakeGetsAFreeName(t *testing.T) {
	t.Parallel()
	api := Start(t)
	inputs := []Vars{{"userName": "winch.driver", "friendlyName": "x", "notificationEmail": "x", "clubId": OtherClub}}
	for i := 2; i <= 150; i++ {
		inputs = append(inputs, Vars{"userName": fmt.Sprint("winch.driver", i), "friendlyName": "x", "notificationEmail": "x", "clubId": OtherClub})
	}
	Equal(t, api.GraphQL(`mutation($all: [CreateUserInput!]!) { result: createUsers(inputs: $all) { userErrors { code } } }`, Vars{"all": inputs}).Outcome(), "ok")
	admin := Open(api, ClubAdmin)
	Contains(t, confirm(admin, upload(admin, "Winch Driver;w@example.org")).Body, "1 member was added.")
}

func TestAnAccountDoesNotPassToARelativeUnasked(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	const header = "Member number;Name;Email\n"
	confirm(admin, upload(admin, header+"11;Father Pilot;family@example.org\n12;Daughter Pilot;family@example.org\n"+
		";Tow Pilot;tow.sr@example.org\n;Winch Driver;winch@example.de"))
	api.Update(Pilot, Vars{"friendlyName": "Former Member", "memberNumber": "13", "accountState": 10})
	for row, want := range map[string]string{
		"11;Daughter Pilot;family@example.org": "unsure",
		"11;Son Pilot;family@example.org":      "unsure",
		"11;Father Pilot;own@example.org":      "changed",
		";Tow Pilot;tow.jr@example.org":        "unsure",
		";Winch Driver;winch@example.ch":       "unsure",
		";Winch Driver;wnich@example.de":       "changed",
		";Winch Driver;winch@exmple.de":        "changed",
		"13;Former Member;pilot@example.org":   "suspended",
	} {
		rows := slices.DeleteFunc(rowsOf(upload(admin, header+row)), func(shown string) bool { return strings.HasPrefix(shown, "leavers") })
		group, _, _ := strings.Cut(rows[0], ":")
		Equal(t, group, want, row)
	}
}

func TestShiftedNumbersAndColumnsChangeNobodyUnasked(t *testing.T) {
	t.Parallel()
	admin := Open(Start(t), ClubAdmin)
	const header = "Member number;Name;Email\n"
	confirm(admin, upload(admin, header+"1;Tow Pilot;tow@example.org\n2;Winch Driver;winch@example.org\n"+
		"3;Duty Officer;family@example.org\n4;Duty Officer;family@example.org"))
	for table, want := range map[string]string{
		header + "1;Junior Pilot;tow@example.org\n8;Tow Pilot;tow@example.org":        "unsure unsure",
		header + "2;Somebody Else;else@example.org\n5;Winch Driver;winch@example.org": "unsure unsure",
		header + "1;Tow Pilot;winch@example.org\n2;Winch Driver;tow@example.org":      "unsure unsure",
		header + "1;Tow Pilot;winch@example.org\n2;Winch Driver;winch@example.org":    "changed same",
		header + "3;Duty Officer;own@example.org\n4;Duty Officer;family@example.org":  "changed same",
		header + "-;New Student;one@example.org\n-;Other Student;two@example.org":     "new new",
		"Member number;Name;Called;Email\n1;Pilot;Tow;tow@example.org":                "same",
		"Member number;Full name;First name;Email\n1;Tow Pilot;Tow;tow@example.org":   "same",
		"Identifiant;Nom;Prénom;Email\n2;Driver;Winch;winch@example.org":              "same",
	} {
		var groups []string
		for _, row := range rowsOf(upload(admin, table)) {
			if group, _, _ := strings.Cut(row, ":"); group != "leavers" {
				groups = append(groups, group)
			}
		}
		Equal(t, strings.Join(groups, " "), want, table)
	}
}
