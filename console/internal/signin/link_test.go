package signin_test

import (
	"net/url"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

func TestALinkIsUsedUpOnlyByAGoodPassword(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	b, id := Open(api, ""), api.NewUser("anna", Vars{"emailConfirmed": false})
	api.Act("inviteUser", Vars{"id": id})
	invitation := mail.Next()
	opened := b.Get(strings.TrimPrefix(invitation.Link, b.URL))
	Equal(t, []any{opened.Status, opened.Header.Get("Referrer-Policy"), opened.Header.Get("Cache-Control")}, []any{200, "no-referrer", "no-store"})
	choose := func(password, repeated string) Answer {
		return b.Post("/choose-password", url.Values{"userid": {id}, "code": {invitation.Code}, "userName": {"anna"}, "newPassword": {password}, "repeated": {repeated}},
			"Origin", "null")
	}
	Contains(t, choose("short", "short").Body, "at least 8 characters", invitation.Code)
	Contains(t, choose("long enough", "another one").Body, "The two passwords differ.")
	Contains(t, opened.Body, "Demo Gliding Club", `value="anna" autocomplete="username"`)
	for range 2 {
		Equal(t, choose("long enough", "long enough").Header.Get("Location"), "/console/sign-in?done=chosen&name=anna")
	}
	Contains(t, b.Get("/sign-in?done=chosen&name=anna").Body, `value="anna"`)
	Contains(t, choose("another one", "another one").Body, "This link does not work")
	Contains(t, b.Get(strings.TrimPrefix(invitation.Link, b.URL)).Body, "This link does not work")
	Equal(t, api.SignIn("anna", "long enough").Outcome(), "ok")

	api.Update(id, Vars{"emailConfirmed": false})
	api.Act("inviteUser", Vars{"id": id})
	confirmation := mail.Next()
	Equal(t, b.Get(strings.TrimPrefix(confirmation.Link, b.URL)).Status, 200)
	Equal(t, b.Post("/confirm", url.Values{"userid": {id}, "code": {confirmation.Code}, "userName": {"anna"}}).Header.Get("Location"),
		"/console/sign-in?done=confirmed&name=anna")
	Equal(t, b.Get("/mailbox").Status, 404)
	Lacks(t, api.Log.String(), invitation.Code, confirmation.Code)
}

func TestALostPasswordKeepsThePagesLanguageAndALinkTheMembers(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	b := Open(api, "")
	for _, c := range []struct{ locale, greeting, page string }{{"", "Bonjour", "de"}, {"it", "Buongiorno", "it"}} {
		api.Update(Pilot, Vars{"locale": c.locale})
		b.Post("/lost-password", url.Values{"nameOrEmail": {"pilot"}}, "Accept-Language", "fr-CH")
		received := mail.Next()
		Contains(t, received.Text, c.greeting)
		Contains(t, b.Get(strings.TrimPrefix(received.Link, b.URL), "Accept-Language", "de").Body, `<html lang="`+c.page+`">`)
	}
}

func TestADeadLinkLeadsToWhatItWasFor(t *testing.T) {
	t.Parallel()
	b := Open(Start(t), "")
	link := url.Values{"userid": {Pilot}, "code": {"expired"}}
	for _, page := range []Answer{b.Get("/confirm?" + link.Encode()), b.Post("/confirm", link), b.Get("/confirm")} {
		Contains(t, page.Body, "This link does not work", `href="/console/address"`)
		Lacks(t, page.Body, "lost-password")
	}
	Contains(t, b.Get("/choose-password?"+link.Encode()).Body, "This link does not work", "lost-password")
}
