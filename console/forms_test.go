package console_test

import (
	"html"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"testing"

	"flsusers/server"
	. "flsusers/server/apitest"
)

var hiddenField = regexp.MustCompile(`<input type="hidden" name="([^"]+)" value="([^"]*)">|name="(confirmed|undo)" value="(\w+)"|name="(\w+)" value="([^"]*)" checked>`)

// hiddenIn is what a page sends of itself. Under a question, that is the answer yes.
func hiddenIn(page Answer) url.Values {
	form := url.Values{}
	for _, match := range hiddenField.FindAllStringSubmatch(page.Body, -1) {
		form.Add(match[1]+match[3]+match[5], html.UnescapeString(match[2]+match[4]+match[6]))
	}
	return form
}

func TestSigningInAgainEndsTheFormerToken(t *testing.T) {
	t.Parallel()
	b := open(Start(t), Admin)
	b.post("/sign-in", url.Values{"userName": {"pilot"}, "password": {"wrong"}})
	Equal(t, b.get("/users").Status, 200)
	Equal(t, b.post("/sign-in", pilotSignsIn).Status, 303)
	Equal(t, b.get("/users").Header.Get("Location"), "/console/sign-in?ended=1&next=%2Fusers")
}

func TestAFormThatReachesTwoReplicasIsCarriedOutOnce(t *testing.T) {
	t.Parallel()
	api := Start(t)
	first := open(api, Admin)
	second := open(Serve(t, api.DatabaseURL), "")
	second.cookie = first.cookie
	form := url.Values{"once": {"a page"}, "friendlyName": {"A"}, "userName": {"anna"}, "notificationEmail": {"a@example.org"}, "clubId": {Club}}
	locations := make([]string, 8)
	var clicks sync.WaitGroup
	for i := range locations {
		clicks.Go(func() { locations[i] = []browser{first, second}[i%2].post("/users/new", form).Header.Get("Location") })
	}
	clicks.Wait()
	for _, location := range locations {
		Equal(t, location, "/console/users/"+api.SQL("SELECT id FROM users WHERE user_name = 'anna'")+"?done=created")
	}

	// A page that the browser has kept is no repeat once another form has come between.
	for _, action := range []string{"disable", "enable", "disable"} {
		first.post("/users/"+Pilot+"/"+action, url.Values{"once": {"page of " + action}})
	}
	Equal(t, api.User(Pilot)["accountState"], 10)
}

func TestAnEndedSessionCarriesNoPasswordIntoAPage(t *testing.T) {
	t.Parallel()
	asked := open(Start(t), "").post("/password", url.Values{"oldPassword": {"zyx1"}, "newPassword": {"zyx2"}, "repeated": {"zyx2"}})
	Contains(t, asked.Body, "Your session has ended")
	Lacks(t, asked.Body, "zyx")
}

func TestWhatWasTypedComesBackBehindARedirectAndIsNotStoredPlain(t *testing.T) {
	t.Parallel()
	api := Start(t)
	path := "/users/" + Pilot
	b := open(api, "")
	form := hiddenIn(b.post(path+"/disable", edit(open(api, Admin).get(path), "remarks", "Zyx typed late")))
	form.Set("userName", "admin")
	form.Set("password", "demo-password")
	signedIn := b.post(path+"/disable", form)
	Equal(t, signedIn.Status, 303, "a browser would send a POST again from its history, with the password")
	b.cookie, _, _ = strings.Cut(signedIn.Header.Get("Set-Cookie"), ";")
	next := func(from Answer) string { return strings.TrimPrefix(from.Header.Get("Location"), "/console") }
	returned := next(b.get(next(signedIn)))
	for range 2 {
		Contains(t, b.get(returned).Body, "Zyx typed late", "Nothing has been saved yet.")
	}
	Lacks(t, open(api, Admin).get(returned).Body+api.SQL("SELECT string_agg(encode(outcome, 'escape'), '') FROM submissions"), "Zyx")
	Equal(t, api.User(Pilot)["accountState"], 1)
}

func TestADoubleClickMakesOnePasswordLink(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, link := open(api, Admin), regexp.MustCompile(`code=\w+`)
	click := func() string {
		return link.FindString(admin.post("/users/"+Pilot+"/link", url.Values{"once": {"a page"}}).Body)
	}
	first := click()
	Equal(t, []any{first != "", click(), api.SQL("SELECT count(*) FROM codes")}, []any{true, first, "1"})
}

func TestAnAddressIsTrimmedAndChecked(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := open(api, Admin), "/users/"+Pilot
	for _, typed := range []string{"ueli.example.org", "ueli@example", "ue\u200bli@example.org"} {
		Contains(t, admin.post(path, edit(admin.get(path), "notificationEmail", typed)).Body, "This is not a valid email address.")
		created := admin.post("/users/new", url.Values{"friendlyName": {"U"}, "userName": {"ueli"}, "notificationEmail": {typed}, "clubId": {Club}})
		Contains(t, created.Body, "This is not a valid email address.")
	}
	Equal(t, admin.post(path, edit(admin.get(path), "notificationEmail", "\u202a\u00a0ueli@example.org\u200b \u202c")).Status, 303)
	Equal(t, api.User(Pilot)["notificationEmail"], "ueli@example.org")
}

func TestLosingAccessIsAskedAboutFirst(t *testing.T) {
	t.Parallel()
	api := Start(t)
	newest := func(id string) url.Values {
		return url.Values{"change": {api.SQL("SELECT version FROM users WHERE id = ?", id)}}
	}
	for name, c := range map[string]struct {
		send func(b browser, path, id string) (string, url.Values)
		says string
	}{
		"the own role": {func(b browser, path, _ string) (string, url.Values) {
			return path, edit(b.get(path), "roleIds", FirstRole)
		}, "You give up the role “Club Administrator”"},
		"the own state": {func(b browser, path, _ string) (string, url.Values) {
			return path, edit(b.get(path), "accountState", "2")
		}, "You are signed out at once"},
		"the button": {func(_ browser, path, _ string) (string, url.Values) { return path + "/disable", nil }, "You are signed out at once"},
		"undoing the own promotion": {func(_ browser, path, id string) (string, url.Values) {
			api.Update(id, Vars{"addRoleIds": SystemAdministrator})
			return path + "/undo", newest(id)
		}, "You give up the role “System Administrator”"},
		"undoing a confirmation": {func(browser, string, string) (string, url.Values) {
			member := api.NewUser("member", Vars{"emailConfirmed": false})
			api.Update(member, Vars{"emailConfirmed": true})
			return "/users/" + member + "/undo", newest(member)
		}, "member cannot sign in until it is confirmed again"},
	} {
		id := api.NewUser(name, Vars{"roleIds": ClubAdministrator})
		b := open(api, id)
		path, form := c.send(b, "/users/"+id, id)
		before := api.Snapshot()
		question := b.post(path, form)
		Contains(t, question.Body, c.says)

		cancel := hiddenIn(question)
		cancel.Del("confirmed")
		cancel.Set("cancel", "")
		Equal(t, []any{b.post(path, cancel).Status, api.Snapshot()}, []any{303, before}, name)
		Equal(t, b.post(path, hiddenIn(question)).Status, 303, name)
		Equal(t, api.Snapshot() == before, false, name)
	}
}

func TestTwoAdministratorsEachKeepTheirRoleChange(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := open(api, Admin), "/users/"+Sample
	page := admin.get(path)
	api.Update(Sample, Vars{"addRoleIds": WorkflowExecutor, "removeRoleIds": SecondRole})
	form := edit(page, "roleIds", SecondRole, "roleIds", ClubAdministrator)
	form["had.roleIds"] = hiddenIn(page)["had.roleIds"]
	Equal(t, admin.post(path, form).Status, 303)
	Equal(t, api.User(Sample)["roleIds"], []string{WorkflowExecutor, ClubAdministrator})
}

func TestAFieldThatCanNoLongerBeChangedIsNotDroppedInSilence(t *testing.T) {
	t.Parallel()
	api := Start(t)
	b, path := open(api, ClubAdmin), "/users/"+ClubAdmin
	page := b.get(path)
	api.Update(ClubAdmin, Vars{"roleIds": nil})
	Contains(t, b.post(path, edit(page, "remarks", "A long thought", "friendlyName", "Still typed")).Body, "nothing was saved", "A long thought", "Still typed")
}

func TestEachFilterAgreesWithTheBadges(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.NewUser("new", nil)
	api.NewUser("disabled", Vars{"accountState": 10})
	api.Update(Pilot, Vars{"emailConfirmed": false})
	api.Act("deleteUser", Vars{"id": api.NewUser("deleted", nil)})
	api.Act("deleteUser", Vars{"id": OtherAdmin})
	api.Act("eraseUser", Vars{"id": OtherAdmin})
	for show, want := range map[string]string{
		"active": "Active Active", "no-password": "No password", "unconfirmed": "Not confirmed", "disabled": "Disabled Disabled",
		"deleted": "Deleted", "erased": "Erased",
	} {
		var badges []string
		for _, match := range regexp.MustCompile(`class="badge \w+">([^<]+)`).FindAllStringSubmatch(open(api, Admin).get("/users?show="+show).Body, -1) {
			badges = append(badges, match[1])
		}
		Equal(t, strings.Join(badges, " "), want)
	}
}

func TestAVisitOverHTTPIsToldTheRightAddress(t *testing.T) {
	t.Parallel()
	b := open(Start(t, func(c *server.Config) { c.PublicURL = &url.URL{Scheme: "https", Host: "fls.example.org", Path: "/fls"} }), "")
	refused := b.post("/sign-in", pilotSignsIn, "Origin", "http://fls.example.org")
	Contains(t, refused.Body, "https://fls.example.org/fls/console/")
	Equal(t, refused.Header.Get("Set-Cookie"), "")
	Contains(t, b.post("/sign-in", pilotSignsIn, "Origin", "https://fls.example.org").Header.Get("Set-Cookie"), "Secure")
	local := b.post("/sign-in", pilotSignsIn, "Origin", strings.TrimSuffix(b.URL, "/console"))
	Equal(t, local.Status, 303)
	Lacks(t, local.Header.Get("Set-Cookie"), "Secure")
}

func TestThePublicHostIsComparedAsBrowsersWriteIt(t *testing.T) {
	t.Parallel()
	for host, origin := range map[string]string{
		"FLS.Club.test:8000": "http://fls.club.test:8000", "zürich.test": "http://xn--zrich-kva.test", "club.test:80": "http://club.test",
	} {
		api := Start(t, func(c *server.Config) { c.PublicURL = &url.URL{Scheme: "http", Host: host} })
		Equal(t, open(api, "").post("/sign-in", pilotSignsIn, "Origin", origin).Status, 303, host)
		_, err := api.Dial("Origin", origin)
		Equal(t, err, nil, host)
	}
}

func TestPagesUseTheReadersWordsAndZone(t *testing.T) {
	t.Parallel()
	api := Start(t)
	german := func(path string) string { return open(api, Admin).get(path, "Accept-Language", "de").Body }
	api.Update(Sample, Vars{"languageId": 2, "lastPasswordChangeOn": "2020-01-01T10:00:00Z"})
	outsideOfTimes := regexp.MustCompile(`<time[^>]*>[^<]*`).ReplaceAllString(german("/users/"+Sample), "")
	Lacks(t, outsideOfTimes, "UTC", "Nummer", "Zustand")

	api.As(ClubAdmin).Update(Pilot, Vars{"remarks": "by someone who is erased next"})
	api.Update(ClubAdmin, Vars{"remarks": "gone"})
	api.Act("deleteUser", Vars{"id": ClubAdmin})
	api.Act("eraseUser", Vars{"id": ClubAdmin})
	Lacks(t, german("/users/"+ClubAdmin), "Aktiv<", "leer")
	for _, path := range []string{"/users/" + ClubAdmin, "/users/" + Pilot, "/activity", "/users?show=erased", "/users.csv?show=erased"} {
		Contains(t, german(path), "(gelöscht)")
		Lacks(t, german(path), "(erased)")
	}
}

func TestASecondClubOfOneNameIsAskedAbout(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := open(api, Admin)
	Equal(t, admin.post("/clubs", url.Values{"id": {Club}, "name": {"Demo Gliding Club"}}).Status, 303)
	Contains(t, admin.post("/clubs", url.Values{"id": {OtherClub}, "name": {"Demo Gliding Club"}}).Body, "A second club")
	question := admin.post("/clubs", url.Values{"name": {" demo  gliding CLUB"}})
	Equal(t, api.SQL("SELECT count(*) FROM clubs"), "2")
	Equal(t, admin.post("/clubs", hiddenIn(question)).Status, 303)
	Equal(t, api.SQL("SELECT count(*) FROM clubs"), "3")
}
