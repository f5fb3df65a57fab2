package security_test

import (
	"net/url"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestADoubleClickShowsTheSameRecoveryCodes(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := Open(api, Pilot)
	form := HiddenIn(pilot.Follow(pilot.Post("/second-factor", url.Values{"password": {demo.Password}})))
	uri, _ := url.Parse(form.Get("uri"))
	form.Set("code", "wrong")
	Contains(t, pilot.Post("/second-factor", form).Body, "This code is wrong", `class="qr"`)
	form.Set("code", SecondFactor{Secret: uri.Query().Get("secret")}.NextCode())
	first, second := pilot.Post("/second-factor", form), pilot.Post("/second-factor", form)
	Equal(t, second.Header.Get("Location"), first.Header.Get("Location"))
	Lacks(t, Open(api, Admin).Follow(second).Body, `id="secret"`)
	Contains(t, pilot.Follow(second).Body, `id="secret"`)
}

func TestTheConsoleNeverChangesOwnAccessWithoutThePassword(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, Admin)
	Lacks(t, admin.Post("/users/"+Admin+"/link", nil).Body, "choose-password")
	Lacks(t, admin.Get("/users/"+Admin).Body, `name="notificationEmail"`)
	Contains(t, admin.Follow(admin.Post("/address", url.Values{"newAddress": {"new@example.org"}, "password": {demo.Password}})).Body, "Saved.", "new@example.org")
	Equal(t, Open(api, ClubAdmin).Get("/users/"+Admin+"/security").Status, 403)
}

func TestPasswordFieldsAreMaskedAndOpenToManagers(t *testing.T) {
	t.Parallel()
	pilot := Open(Start(t), Pilot)
	for _, path := range []string{"/sign-in", "/password", "/address", "/token", "/second-factor"} {
		page := pilot.Get(path).Body
		Contains(t, page, `autocomplete="username"`, `autocomplete="current-password"`)
		Equal(t, strings.Count(page, `type="password"`), strings.Count(page, `-password" spellcheck`), path)
	}
}

func TestTheSecurityPageShowsAnyTokenAndSaysThatThereAreMore(t *testing.T) {
	t.Parallel()
	api := Start(t)
	made := api.As(Pilot).Act("createApiToken", Vars{"name": "for ever", "password": demo.Password, "expiresAt": "9999-12-31T23:59:59-05:00"})
	Equal(t, made.Outcome(), "ok")
	pilot := Open(api, Pilot)
	api.SQL("INSERT INTO tokens SELECT sha256(n::text::bytea), ?, 'infinity' FROM generate_series(1, 220) AS n RETURNING 1", Pilot)
	Contains(t, pilot.Get("/users/"+Pilot+"/security").Body, "for ever", "31 Dec 9999", "This browser", "These are 200 of 223.")
	Contains(t, pilot.Get("/users/"+Pilot+"/second-factor").Body, "Remove your second factor?")
}

func TestSecurityShowsDevicesAndOffersATokenForMembersOnly(t *testing.T) {
	t.Parallel()
	api := Start(t)
	b := Open(api, "")
	b.Cookie = CookieOf(b.Post("/sign-in", PilotSignsIn, "User-Agent", "Mozilla/5.0 (Android 14) Firefox/130.0"), "flsusers_session")
	Contains(t, b.Get("/token").Body, `name="membersOnly" aria-describedby="membersOnly-note" checked`)
	b.Post("/token", url.Values{"name": {"sync"}, "months": {"1"}, "membersOnly": {"on"}, "password": {demo.Password}})
	Contains(t, b.Get("/users/"+Pilot+"/security", "Accept-Language", "de").Body, "Firefox auf Android", "Zuletzt benutzt", "Nur Mitglieder", "Keine Benutzung")
}

func TestMembersSeeTheirOwnRecentEvents(t *testing.T) {
	t.Parallel()
	api := Start(t)
	Open(api, "").Post("/sign-in", PilotSignsIn, "User-Agent", "Mozilla/5.0 (Android 14) Firefox/130.0")
	api.SignIn("clubadmin", "wrong")
	api.As(ClubAdmin).Act("createPasswordLink", Vars{"id": Pilot})

	_, events, _ := strings.Cut(Open(api, Pilot).Get("/users/"+Pilot+"/security").Body, "Recent security events")
	Contains(t, events, "Signed in", "Firefox on Android", "Password link handed over", "by <bdi>clubadmin</bdi>")
	Lacks(t, events, "Sign-in failed", "/misuse")
}
