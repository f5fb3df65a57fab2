package signin_test

import (
	"html"
	"net/url"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestRedirectsStayUnderTheConsole(t *testing.T) {
	t.Parallel()
	b := Open(Start(t), "")
	for next, want := range map[string]string{
		"/users?q=a+b": "/console/users?q=a+b", "": "/console/", "https://evil.example": "/console/", "//evil.example": "/console/",
		"/../..//evil.example": "/console/evil.example", "/%2e%2e/graphql": "/console/graphql", `/..\..\\evil.example`: "/console/..%5C..%5C%5Cevil.example",
		"/a\r\nSet-Cookie: x": "/console/",
	} {
		Equal(t, b.Post("/sign-in", url.Values{"userName": {"pilot"}, "password": {"demo-password"}, "next": {next}}).Header.Get("Location"), want, next)
	}
}

func TestAnEmptyDatabaseShowsHowToStart(t *testing.T) {
	t.Parallel()
	url := dbtest.Empty(t)
	_, err := dbtest.Open(t, url).Migrate(t.Context())
	Equal(t, err, nil)
	Contains(t, html.UnescapeString(Serve(t, url).Get("/console").Body), `flsusers admin create --club "My Club"`)
}

func TestSigningInAgainEndsTheFormerToken(t *testing.T) {
	t.Parallel()
	b := Open(Start(t), Admin)
	b.Post("/sign-in", url.Values{"userName": {"pilot"}, "password": {"wrong"}})
	Equal(t, b.Get("/users").Status, 200)
	Equal(t, b.Post("/sign-in", PilotSignsIn).Status, 303)
	Equal(t, b.Get("/users").Header.Get("Location"), "/console/sign-in?ended=1&next=%2Fusers")
}

func TestADoubleClickOnTheCodeSignsIn(t *testing.T) {
	t.Parallel()
	api := Start(t)
	factor := api.As(Pilot).TurnOnSecondFactor(demo.Password)
	b := Open(api, "")
	first := b.Post("/sign-in", url.Values{"userName": {"pilot"}, "password": {demo.Password}, "next": {"/password"}})
	Equal(t, CookieOf(first, "flsusers_session"), "")
	b.Cookie = CookieOf(first, "flsusers_first_step")
	page := b.Follow(first)
	Lacks(t, page.Body+dbtest.Dump(t, api.DatabaseURL), demo.Password)

	form := HiddenIn(page)
	form.Set("code", factor.NextCode())
	clicks := []Answer{b.Post("/sign-in/code", form), b.Post("/sign-in/code", form)}
	Equal(t, CookieOf(Open(api, "").Post("/sign-in/code", form), "flsusers_session"), "", "another browser")
	Equal(t, b.Get("/sign-in/code").Status, 303, "the password is forgotten")
	for _, click := range clicks {
		b.Cookie = CookieOf(click, "flsusers_session")
		Contains(t, b.Follow(click).Body, "Change your password")
	}
	Lacks(t, b.Get("/users/"+Pilot+"/data.json").Body, factor.Secret, factor.RecoveryCodes[0])
}

func TestWrongCodesAreNotCalledWrongPasswords(t *testing.T) {
	t.Parallel()
	api := Start(t)
	used := api.As(Pilot).TurnOnSecondFactor(demo.Password).RecoveryCodes[0]
	api.SignIn("pilot", demo.Password+used)
	b := Open(api, "")
	b.Cookie = CookieOf(b.Post("/sign-in", PilotSignsIn), "flsusers_first_step")
	for range 5 {
		Contains(t, b.Post("/sign-in/code", url.Values{"code": {used}}).Body, "another recovery code")
	}
	Contains(t, b.Post("/sign-in/code", url.Values{"code": {used}}).Body, "five wrong passwords or codes")
	Contains(t, Open(api, Admin).Get("/users/"+Pilot).Body, "Wrong passwords or codes block", "The user can read these too.")
}
