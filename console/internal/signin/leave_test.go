package signin_test

import (
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

func TestFormPostTakesCodesAndErrorsToTheApp(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki, c := api.NewApp(Vars{"clubId": Club}), newComputer(api)
	const state = `"><b> & é`
	open := func(pairs ...string) Answer {
		return c.open(wiki, append(pairs, "response_mode", "form_post", "state", state)...)
	}
	posted := func(page Answer, name string) string {
		action, fields := c.formWith(page, "Continue")
		Equal(t, []string{action, fields.Get("state"), fields.Get("iss")}, []string{AppPage, state, api.URL})
		Equal(t, []any{page.Status, page.Header.Get("Cache-Control"), len(replyIn(page))}, []any{200, "no-store", 0})
		Contains(t, page.Header.Get("Content-Security-Policy"), "form-action *")
		return fields.Get(name)
	}
	Equal(t, posted(open("prompt", "none"), "error"), "login_required")
	Equal(t, posted(open("scope", "email"), "error"), "invalid_scope")
	signInPage := open()
	Contains(t, signInPage.Header.Get("Content-Security-Policy"), "form-action 'self'")
	Equal(t, wiki.Redeem(posted(c.signIn(signInPage, "pilot"), "code")).Status, 200)
	refused := c.signIn(open("prompt", "login"), "otheradmin")
	Equal(t, posted(c.Get(c.linkIn(refused, "Back to the app")), "error"), "access_denied")
}

func TestAPhoneAppIsAlwaysConfirmedAndNeedsPKCE(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const back = "org.example.logbook:/signed-in"
	logbook, c := api.NewApp(Vars{"redirectUris": []string{back, AppPage}, "signedOutUris": []string{back}}), newComputer(api)
	open := func(pairs ...string) Answer { return c.open(logbook, append(pairs, "redirect_uri", back)...) }
	leaving := c.signIn(open(), "pilot")
	Equal(t, strings.HasPrefix(c.linkIn(leaving, "Open the app"), back+"?code="), true)
	tokens := logbook.Redeem(replyIn(leaving).Get("code"), "redirect_uri", back)
	Equal(t, tokens.Status, 200)

	Equal(t, replyIn(c.press(open(), "Continue")).Has("code"), true)
	Equal(t, replyIn(c.open(logbook)).Has("code"), true, "the app's web address is not confirmed")
	Equal(t, replyIn(open("prompt", "none")).Get("error"), "interaction_required")
	Equal(t, replyIn(open("response_mode", "form_post")).Get("error"), "invalid_request")
	Equal(t, replyIn(open("code_challenge", "", "code_challenge_method", "")).Get("error"), "invalid_request")
	Equal(t, c.Get("/oidc/sign-out?post_logout_redirect_uri="+back+"&id_token_hint="+tokens.Text("id_token")).Header.Get("Location"), back)
}
