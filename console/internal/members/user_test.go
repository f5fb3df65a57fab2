package members_test

import (
	"maps"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/emersion/go-smtp"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

func TestAFormSendsOnlyWhatChanged(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := Open(api, Admin), "/users/"+Sample
	api.Update(Sample, Vars{"friendlyName": "two\nlines", "remarks": "a\nb", "roleIds": []string{SecondRole, FirstRole}})
	page := admin.Get(path)
	api.Update(Sample, Vars{"notificationEmail": "theirs", "userName": "same on both sides"})
	saved := admin.Post(path, Edit(page, "friendlyName", "twolines", "remarks", "a\r\nb", "notificationEmail", "sample string 4",
		"userName", "same on both sides", "accountState", "7", "roleIds", FirstRole, "roleIds", SecondRole, "roleIds", ClubAdministrator))
	Equal(t, saved.Header.Get("Location"), "/console"+path+"?done=saved")
	Equal(t, api.GraphQL(`{ changes(first: 1) { nodes { fields { field after } } } }`, nil).Get("data.changes.nodes.0.fields"),
		[]Vars{{"field": "roleIds", "after": []string{SecondRole, FirstRole, ClubAdministrator}}})

	refused := admin.Post(path, Edit(admin.Get(path), "personId", "junk", "remarks", "kept typing"))
	Equal(t, refused.Status, 422)
	Contains(t, refused.Body, "An id looks like", "kept typing")

	pilot, before := Open(api, Pilot), api.Snapshot()
	pilot.Post("/users/"+Pilot, Edit(admin.Get("/users/"+Pilot), "remarks", "forged", "roleIds", SystemAdministrator))
	Equal(t, pilot.Post("/users/"+Admin+"/disable", nil).Status, 404)
	Equal(t, pilot.Post("/users/"+Pilot+"/delete", nil).Status, 422)
	Equal(t, api.Snapshot(), before)
}

func TestADoubleClickMakesOnePasswordLink(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, link := Open(api, Admin), regexp.MustCompile(`code=\w+`)
	click := func() string {
		return link.FindString(admin.Post("/users/"+Pilot+"/link", url.Values{"once": {"a page"}}).Body)
	}
	first := click()
	Equal(t, []any{first != "", click(), api.SQL("SELECT count(*) FROM codes")}, []any{true, first, "1"})
}

func TestAnAddressIsTrimmedAndChecked(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := Open(api, Admin), "/users/"+Pilot
	for _, typed := range []string{"ueli.example.org", "ueli@example", "ue\u200bli@example.org"} {
		Contains(t, admin.Post(path, Edit(admin.Get(path), "notificationEmail", typed)).Body, "This is not a valid email address.")
		created := admin.Post("/users/new", url.Values{"friendlyName": {"U"}, "userName": {"ueli"}, "notificationEmail": {typed}, "clubId": {Club}})
		Contains(t, created.Body, "This is not a valid email address.")
	}
	Equal(t, admin.Post(path, Edit(admin.Get(path), "notificationEmail", "\u202a\u00a0ueli@example.org\u200b \u202c")).Status, 303)
	Equal(t, api.User(Pilot)["notificationEmail"], "ueli@example.org")
}

func TestLosingAccessIsAskedAboutFirst(t *testing.T) {
	t.Parallel()
	api := Start(t)
	newest := func(id string) url.Values {
		return url.Values{"change": {api.SQL("SELECT version FROM users WHERE id = ?", id)}}
	}
	for name, c := range map[string]struct {
		send func(b Browser, path, id string) (string, url.Values)
		says string
	}{
		"the own role": {func(b Browser, path, _ string) (string, url.Values) {
			return path, Edit(b.Get(path), "roleIds", FirstRole)
		}, "You give up the role “Club Administrator”"},
		"the own state": {func(b Browser, path, _ string) (string, url.Values) {
			return path, Edit(b.Get(path), "accountState", "2")
		}, "You are signed out at once"},
		"the button": {func(_ Browser, path, _ string) (string, url.Values) { return path + "/disable", nil }, "You are signed out at once"},
		"undoing the own promotion": {func(_ Browser, path, id string) (string, url.Values) {
			api.Update(id, Vars{"addRoleIds": SystemAdministrator})
			return path + "/undo", newest(id)
		}, "You give up the role “System Administrator”"},
		"undoing a confirmation": {func(Browser, string, string) (string, url.Values) {
			member := api.NewUser("member", Vars{"emailConfirmed": false})
			api.Update(member, Vars{"emailConfirmed": true})
			return "/users/" + member + "/undo", newest(member)
		}, "member cannot sign in until it is confirmed again"},
	} {
		id := api.NewUser(name, Vars{"roleIds": ClubAdministrator})
		b := Open(api, id)
		path, form := c.send(b, "/users/"+id, id)
		before := api.Snapshot()
		question := b.Post(path, form)
		Contains(t, question.Body, c.says)

		cancel := HiddenIn(question)
		cancel.Del("confirmed")
		cancel.Set("cancel", "")
		Equal(t, []any{b.Post(path, cancel).Status, api.Snapshot()}, []any{303, before}, name)
		Equal(t, b.Post(path, HiddenIn(question)).Status, 303, name)
		Equal(t, api.Snapshot() == before, false, name)
	}
}

func TestTwoAdministratorsEachKeepTheirRoleChange(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := Open(api, Admin), "/users/"+Sample
	page := admin.Get(path)
	api.Update(Sample, Vars{"addRoleIds": WorkflowExecutor, "removeRoleIds": SecondRole})
	form := Edit(page, "roleIds", SecondRole, "roleIds", ClubAdministrator)
	Equal(t, admin.Post(path, form).Status, 303)
	Equal(t, api.User(Sample)["roleIds"], []string{WorkflowExecutor, ClubAdministrator})
}

func TestAFieldThatCanNoLongerBeChangedIsNotDroppedInSilence(t *testing.T) {
	t.Parallel()
	api := Start(t)
	b, path := Open(api, ClubAdmin), "/users/"+ClubAdmin
	page := b.Get(path)
	api.Update(ClubAdmin, Vars{"roleIds": nil})
	Contains(t, b.Post(path, Edit(page, "remarks", "A long thought", "friendlyName", "Still typed")).Body, "nothing was saved", "A long thought", "Still typed")
}

func TestAnAdministratorSeesWhatBecameOfAMail(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	admin, path := Open(api, ClubAdmin), "/users/"+Pilot
	shows := func(text string) {
		Eventually(t, "the page says "+text, func() bool { return strings.Contains(admin.Get(path).Body, text) })
	}
	mail.OnAddress(func(string) error {
		return &smtp.SMTPError{Code: 553, EnhancedCode: smtp.EnhancedCode{5, 7, 1}, Message: "Sender address rejected: <b>not owned</b>"}
	})
	Equal(t, admin.Post(path+"/reset", nil).Status, 303)
	shows("No mail goes out.")
	Contains(t, admin.Get("/users").Body, "Sender address rejected")
	Lacks(t, admin.Get("/users").Body, "<b>")
	Lacks(t, Open(api, Pilot).Get(path).Body, "No mail goes out.", "Sender address rejected")

	mail.OnAddress(func(string) error {
		return &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 1, 1}, Message: "User unknown"}
	})
	shows("Refused")
	refused := admin.Get(path + "?done=reset").Body
	Contains(t, refused, "User unknown", "<bdi>clubadmin</bdi></a> (<bdi>Club Administrator</bdi>)")
	Lacks(t, refused, "on its way", "No mail goes out.")

	for range 2 {
		Equal(t, admin.Post(path+"/reset", nil).Status, 303)
	}
	Contains(t, admin.Post(path+"/reset", nil).Body, "No mail was sent.")
}

func TestMovingAClubsAdministratorAsksFirst(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := Open(api, Admin), "/users/"+ClubAdmin
	asked := Words(admin.Post(path, Edit(admin.Get(path), "clubId", OtherClub)))
	Contains(t, asked, "Club Administrator then administers the club", "“Demo Gliding Club” then has no active administrator")
	Equal(t, api.User(ClubAdmin)["clubId"], Club)
}

func TestSavingAMemberWhoWasMovedAwayGivesTheTextBack(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := Open(api, ClubAdmin), "/users/"+Pilot
	form := Edit(admin.Get(path), "remarks", "a long <story>")
	api.Update(Pilot, Vars{"clubId": OtherClub})
	Contains(t, admin.Post(path, form).Body, "no longer in a club that you administer", "a long &lt;story&gt;")
}

func TestTypingFromTwoVersionsIsMergedFromEach(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, id := Open(api, Admin), api.NewUser("anna", Vars{"friendlyName": "A"})
	path := "/users/" + id
	save := func(forms ...url.Values) Answer {
		joined := url.Values{}
		for _, form := range forms {
			maps.Copy(joined, form)
		}
		return admin.Follow(admin.Post(path, joined))
	}
	draft := Edit(admin.Get(path), "remarks", "mine", "roleIds", FirstRole)
	api.Update(id, Vars{"friendlyName": "B", "addRoleIds": SecondRole})
	Contains(t, save(draft, Edit(admin.Get(path), "friendlyName", "A")).Body, "Saved.")
	stored := api.User(id)
	Equal(t, []any{stored["friendlyName"], stored["remarks"], stored["roleIds"]}, []any{"A", "mine", []string{SecondRole, FirstRole}})

	draft = Edit(admin.Get(path), "remarks", "later")
	api.Update(id, Vars{"remarks": "theirs"})
	refused := save(draft, Edit(admin.Get(path), "friendlyName", "C"))
	Contains(t, refused.Body, "“theirs”")
	Equal(t, api.User(id)["friendlyName"], "A")
	Contains(t, save(Edit(refused, "remarks", "later", "friendlyName", "C")).Body, "Saved.")
	Equal(t, []any{api.User(id)["friendlyName"], api.User(id)["remarks"]}, []any{"C", "later"})
}

func TestAnEditThatNowMeansSomethingElseIsAConflict(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, id := Open(api, Admin), api.NewUser("anna", Vars{"emailConfirmed": false})
	path := "/users/" + id
	form := Edit(admin.Get(path), "emailConfirmed", "on")
	api.Update(id, Vars{"notificationEmail": "unseen@example.org"})
	refused := admin.Post(path, form)
	Contains(t, refused.Body, "someone else has changed the email or the club", "unseen@example.org")
	Equal(t, api.User(id)["emailConfirmed"], false)
	admin.Post(path, Edit(refused, "emailConfirmed", "on"))
	Equal(t, api.User(id)["emailConfirmed"], true)
}

func TestAFormWithoutAKnownVersionOverwritesNothingUnasked(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := Open(api, Admin), "/users/"+Pilot
	form := Edit(admin.Get(path), "remarks", "mine")
	form.Del("base.remarks")
	api.Update(Pilot, Vars{"remarks": "theirs"})
	refused := admin.Post(path, form)
	Contains(t, refused.Body, "Much has changed", "mine")
	Equal(t, api.User(Pilot)["remarks"], "theirs")
	admin.Post(path, Edit(refused, "remarks", "mine"))
	Equal(t, api.User(Pilot)["remarks"], "mine")
}

func TestTheSameFormAfterAColleaguesSaveIsNoDoubleClick(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := Open(api, Admin), "/users/"+Pilot
	form := Edit(admin.Get(path), "remarks", "mine")
	form.Set("once", "a page")
	for range 2 {
		Equal(t, admin.Post(path, form).Header.Get("Location"), "/console"+path+"?done=saved")
	}
	api.Update(Pilot, Vars{"remarks": "theirs"})
	again := admin.Follow(admin.Post(path, form)).Body
	Contains(t, again, "“theirs”")
	Lacks(t, again, "Saved.")

	disable := url.Values{"once": {"another page"}}
	admin.Post(path+"/disable", disable)
	api.Update(Pilot, Vars{"state": "ACTIVE"})
	admin.Post(path+"/disable", disable)
	Equal(t, api.User(Pilot)["accountState"], 10)
}

func TestWhatWasTypedAboutAnErasedMemberIsNotShown(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, id := Open(api, Admin), api.NewUser("anna", nil)
	path := "/users/" + id
	form := Edit(admin.Get(path), "remarks", "a private note", "notificationEmail", "no address")
	reload := regexp.MustCompile(`data-reload="/console([^"]+)"`).FindStringSubmatch(admin.Post(path, form).Body)[1]
	Contains(t, admin.Get(reload).Body, "a private note")
	api.Act("deleteUser", Vars{"id": id})
	api.Act("eraseUser", Vars{"id": id})
	for _, page := range []Answer{admin.Get(reload), admin.Post(path, form)} {
		Contains(t, page.Body, "This member has been erased")
		Lacks(t, page.Body, "a private note", "no address", "anna", "?typed=")
	}
}

func TestAMoveSaysBeforehandWhatStaysWithTheClub(t *testing.T) {
	t.Parallel()
	api := Start(t)
	role := api.Act("createRole", Vars{"name": "Board", "clubId": Club}, "role { id }").Text("data.result.role.id")
	admin, id := Open(api, Admin), api.NewUser("anna", Vars{"memberNumber": "41", "roleIds": []string{role, FirstRole}})
	path := "/users/" + id
	question := admin.Post(path, Edit(admin.Get(path), "clubId", OtherClub))
	Contains(t, question.Body, "to “Other Gliding Club”", "anna loses the member number 41", "anna loses the role “Board”")
	Equal(t, api.User(id)["clubId"], Club)
	Contains(t, admin.Follow(admin.Post(path, HiddenIn(question))).Body, "Saved.", "<del><bdi>41</bdi></del>")
}
