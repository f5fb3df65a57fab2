package console_test

import (
	"net/url"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func cookieOf(answer Answer, name string) string {
	for _, cookie := range answer.Header.Values("Set-Cookie") {
		if pair, _, _ := strings.Cut(cookie, ";"); strings.HasPrefix(pair, name+"=") {
			return pair
		}
	}
	return ""
}

func TestADoubleClickOnTheCodeSignsIn(t *testing.T) {
	t.Parallel()
	api := Start(t)
	factor := api.As(Pilot).TurnOnSecondFactor(demo.Password)
	b := open(api, "")
	first := b.post("/sign-in", url.Values{"userName": {"pilot"}, "password": {demo.Password}, "next": {"/password"}})
	Equal(t, cookieOf(first, "flsusers_session"), "")
	b.cookie = cookieOf(first, "flsusers_first_step")
	page := b.follow(first)
	Lacks(t, page.Body+dbtest.Dump(t, api.DatabaseURL), demo.Password)

	form := hiddenIn(page)
	form.Set("code", factor.NextCode())
	clicks := []Answer{b.post("/sign-in/code", form), b.post("/sign-in/code", form)}
	Equal(t, cookieOf(open(api, "").post("/sign-in/code", form), "flsusers_session"), "", "another browser")
	Equal(t, b.get("/sign-in/code").Status, 303, "the password is forgotten")
	for _, click := range clicks {
		b.cookie = cookieOf(click, "flsusers_session")
		Contains(t, b.follow(click).Body, "Change your password")
	}
	Lacks(t, b.get("/users/"+Pilot+"/data.json").Body, factor.Secret, factor.RecoveryCodes[0])
}

func TestADoubleClickShowsTheSameRecoveryCodes(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := open(api, Pilot)
	form := hiddenIn(pilot.follow(pilot.post("/second-factor", url.Values{"password": {demo.Password}})))
	uri, _ := url.Parse(form.Get("uri"))
	form.Set("code", "wrong")
	Contains(t, pilot.post("/second-factor", form).Body, "This code is wrong", `class="qr"`)
	form.Set("code", SecondFactor{Secret: uri.Query().Get("secret")}.NextCode())
	first, second := pilot.post("/second-factor", form), pilot.post("/second-factor", form)
	Equal(t, second.Header.Get("Location"), first.Header.Get("Location"))
	Lacks(t, open(api, Admin).follow(second).Body, `id="secret"`)
	Contains(t, pilot.follow(second).Body, `id="secret"`)
}

func TestTheConsoleNeverChangesOwnAccessWithoutThePassword(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := open(api, Admin)
	Lacks(t, admin.post("/users/"+Admin+"/link", nil).Body, "choose-password")
	Lacks(t, admin.get("/users/"+Admin).Body, `name="notificationEmail"`)
	Contains(t, admin.follow(admin.post("/address", url.Values{"newAddress": {"new@example.org"}, "password": {demo.Password}})).Body, "Saved.", "new@example.org")
	Equal(t, open(api, ClubAdmin).get("/users/"+Admin+"/security").Status, 403)
}

func TestPasswordFieldsAreMaskedAndOpenToManagers(t *testing.T) {
	t.Parallel()
	pilot := open(Start(t), Pilot)
	for _, path := range []string{"/sign-in", "/password", "/address", "/token", "/second-factor"} {
		page := pilot.get(path).Body
		Contains(t, page, `autocomplete="username"`, `autocomplete="current-password"`)
		Equal(t, strings.Count(page, `type="password"`), strings.Count(page, `-password" spellcheck`), path)
	}
}

func TestWrongCodesAreNotCalledWrongPasswords(t *testing.T) {
	t.Parallel()
	api := Start(t)
	used := api.As(Pilot).TurnOnSecondFactor(demo.Password).RecoveryCodes[0]
	api.SignIn("pilot", demo.Password+used)
	b := open(api, "")
	b.cookie = cookieOf(b.post("/sign-in", pilotSignsIn), "flsusers_first_step")
	for range 5 {
		Contains(t, b.post("/sign-in/code", url.Values{"code": {used}}).Body, "another recovery code")
	}
	Contains(t, b.post("/sign-in/code", url.Values{"code": {used}}).Body, "five wrong passwords or codes")
	Contains(t, open(api, Admin).get("/users/"+Pilot).Body, "Wrong passwords or codes block", "The user can read these too.")
}
