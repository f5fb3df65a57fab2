package oversight_test

import (
	"net/url"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// In these stories the thief knows the page, and tries to make it say that all is well.

const thiefsPassword = "a password that the thief knows"

// oldMember has been there since before the misuse, and has the demo's password.
func oldMember(api *API, name string, roles ...string) string {
	id := api.NewUser(name, Vars{"notificationEmail": name + "@example.org", "roleIds": roles})
	api.SQL("UPDATE users SET password_hash = (SELECT password_hash FROM users WHERE id = ?) WHERE id = ? RETURNING 1", Pilot, id)
	api.SQL("UPDATE user_history SET at = '2019-01-01' WHERE user_id = ? RETURNING 1", id)
	return id
}

// reclaimOthers presses the button for all accounts that the thief may control.
func (m misusePage) reclaimOthers(password string) Answer {
	_, form, _ := strings.Cut(m.show().Body, "/misuse/exposed")
	sent := HiddenIn(Answer{Body: form})
	sent.Set("password", password)
	return m.Follow(m.Post(m.path+"/exposed", sent))
}

func TestOnesOwnAccountComesFirst(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const advice = "The thief may control your own account too."
	chief, second := oldMember(api, "chief", SystemAdministrator), oldMember(api, "second", SystemAdministrator)
	api.As(chief).Act("setPassword", Vars{"id": second, "newPassword": demo.Password})
	Lacks(t, openMisuse(api, Admin, chief).show().Body, advice)

	page := openMisuse(api, second, chief)
	Contains(t, page.show().Body, advice)
	own := misusePage{page.Browser, "/users/" + second + "/misuse"}
	own.reclaim("password", demo.Password, "newPassword", "a new password of my own", "repeated", "a new password of my own")
	Lacks(t, page.show().Body, advice)
}

func TestAThiefCannotTickAccountsOff(t *testing.T) {
	t.Parallel()
	api := Start(t)
	chief, second := oldMember(api, "chief", SystemAdministrator), oldMember(api, "second", SystemAdministrator)
	thief := api.As(chief)
	thief.Act("setPassword", Vars{"id": second, "newPassword": demo.Password})
	for id, own := range map[string]Client{second: api.As(second), chief: thief} {
		reclaimed := own.Act("reclaimAccount", Vars{"id": id, "since": since, "password": demo.Password, "newPassword": thiefsPassword})
		Equal(t, reclaimed.Outcome(), "ok")
	}

	page := openMisuse(api, Admin, chief)
	Contains(t, textOf(page.show()), "second Not taken back", "The thief may know this password.")
	for _, viewer := range []string{Admin, chief} {
		shown := openMisuse(api, viewer, chief).show().Body
		Contains(t, shown, "Take it back again yourself.")
		Lacks(t, shown, "You have taken it back")
	}

	// Nor does it count with a later date, or once someone else has opened the account again.
	api.Act("reclaimAccount", Vars{"id": chief, "since": "2020-01-02T00:00:00Z", "password": demo.Password})
	Lacks(t, page.show().Body, "You have taken it back")
	Contains(t, page.reclaim("password", demo.Password).Body, "You have taken it back")
	api.Act("createPasswordLink", Vars{"id": chief})
	Contains(t, page.show().Body, "You have taken it back")
	api.As(second).Act("createPasswordLink", Vars{"id": chief})
	Lacks(t, page.show().Body, "You have taken it back")
}

func TestNoButtonHandsAnAccountBackToTheThief(t *testing.T) {
	t.Parallel()
	api := Start(t)
	ids := map[string]string{}
	for _, name := range []string{"sleeper", "readdressed", "promoted", "activated", "left", "anna", "bert"} {
		ids[name] = oldMember(api, name)
	}
	api.Update(ids["activated"], Vars{"accountState": 10})
	api.Act("deleteUser", Vars{"id": ids["left"]})
	api.SQL("UPDATE user_history SET at = '2019-01-01' RETURNING 1")
	const profiles = `SELECT string_agg(
		concat_ws(' ', user_name, notification_email, email_confirmed, account_state, role_ids, deleted_at IS NULL),
		E'\n' ORDER BY id) FROM users WHERE user_name <> 'planted'`
	before := api.SQL(profiles)

	first := api.As(ClubAdmin)
	planted := first.NewUser("planted", Vars{"roleIds": []string{ClubAdministrator}})
	second := api.As(planted)
	first.Update(ids["sleeper"], Vars{"notificationEmail": "thief@example.net"})
	second.Act("deleteUser", Vars{"id": ids["sleeper"]})
	first.Update(ids["readdressed"], Vars{"notificationEmail": "thief@example.net"})
	second.Update(ids["readdressed"], Vars{"notificationEmail": "readdressed@example.org"})
	first.Update(ids["promoted"], Vars{"roleIds": []string{ClubAdministrator}})
	second.Update(ids["promoted"], Vars{"roleIds": []string{}})
	first.Update(ids["activated"], Vars{"accountState": 1})
	second.Update(ids["activated"], Vars{"accountState": 10})
	second.Act("restoreUser", Vars{"id": ids["left"]})
	second.Update(ids["left"], Vars{"notificationEmail": "thief@example.net"})
	second.Act("deleteUser", Vars{"id": ids["left"]})
	for _, swap := range [][2]string{{"anna", "tmp"}, {"bert", "anna"}, {"anna", "bert"}} {
		second.Update(ids[swap[0]], Vars{"userName": swap[1]})
	}

	// The first page lists also what only the second account has opened.
	page, secondPage := openMisuse(api, Admin, ClubAdmin), openMisuse(api, Admin, planted)
	Contains(t, textOf(page.show()), "left Deleted Not taken back", "sleeper Deleted Not taken back")
	Contains(t, secondPage.deeds(), "Restoring this account could let the thief back in.")
	Contains(t, page.reclaimOthers("wrong").Body, "This is not your present password.")
	Contains(t, page.reclaimOthers(demo.Password).Body, "6 accounts were taken back.")
	Lacks(t, page.show().Body, "Not taken back")
	page.send("all")
	Contains(t, secondPage.Post(secondPage.path+"/undo", url.Values{"since": {since}, "step": {"all"}}).Body, "restored: sleeper")
	Lacks(t, secondPage.send("all").Body, `role="alert"`)

	Equal(t, api.SQL(profiles), before)
	Equal(t, itemsOf(page.deeds()+secondPage.deeds()), nil)
	Equal(t, api.SQL("SELECT count(password_hash) FROM users WHERE user_name IN ('left', 'sleeper')"), "0")
}

func TestAnAdministratorWhoseSignInWasCaughtIsListed(t *testing.T) {
	t.Parallel()
	api := Start(t)
	chief := oldMember(api, "chief", SystemAdministrator)
	app := api.NewApp(Vars{"mayUseApi": true, "mayAdminister": true})
	const trap = "https://thief.example.org/back"
	api.As(chief).GraphQL(`mutation($id: UUID!, $input: AppInput!) { updateApp(id: $id, input: $input) { __typename } }`,
		Vars{"id": app.ID, "input": Vars{"redirectUris": []string{AppPage, trap}}})
	caught := app.Redeem(app.Authorize(api.As(ClubAdmin).Token, "redirect_uri", trap).Get("code"), "redirect_uri", trap)
	api.WithToken(caught.Text("access_token")).Act("setPassword", Vars{"id": Pilot, "newPassword": thiefsPassword})

	page := openMisuse(api, Admin, chief)
	page.press("1 sign-in at the app went to another address")
	app.TokensFor(api.As(OtherAdmin).Token)
	shown := textOf(page.show())
	Contains(t, shown, "clubadmin (Club Administrator) Not taken back It signed in at an app",
		"pilot (Pilot) Not taken back Its password was set.")
	Lacks(t, shown, "otheradmin")
}

func TestManyDownloadsDoNotHideTheListOfMembers(t *testing.T) {
	t.Parallel()
	api := Start(t)
	thief := Open(api, ClubAdmin)
	thief.Get("/users.csv")
	for range 7 {
		thief.Get("/users/" + ClubAdmin + "/data.json")
	}
	Contains(t, openMisuse(api, Admin, ClubAdmin).deeds(), "List of members downloaded", "There are more downloads")
}
