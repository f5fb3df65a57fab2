package endings

import (
	"net/http"
	"net/url"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

const (
	signingOut  = "signing out at the console, or through an app"
	endWithApps = "the end of one sign-in, with its apps"
)

// browserWays end the subject's first sign-in together with sign-ins at apps.
var browserWays = []way{
	{signingOut, "signOut", signIn, func(u *subject) string {
		return u.tokens[signIn].GraphQL(`mutation { signOut(atApps: true) { signedOut } }`, nil).Outcome()
	}},
	{signingOut, "the console", signIn, func(u *subject) string { return u.browse(http.MethodPost, "/sign-out", nil) }},
	{signingOut, "the console, after the session has run out", signIn, func(u *subject) string {
		u.letSessionRunOut()
		return u.browse(http.MethodPost, "/sign-out", nil)
	}},
	{signingOut, "an app that sends no ID token", signIn, func(u *subject) string {
		return u.browse(http.MethodPost, "/authorize/sign-out", nil)
	}},
	{signingOut + " + the end of one sign-in at an app", "an app's ID token", signIn + " + " + atAnyonesApp, func(u *subject) string {
		own := u.appSignIns[atAnyonesApp]
		own.isEndedByItsApp = true
		return u.browse(http.MethodGet, "/authorize/sign-out?id_token_hint="+own.tokens.Text("id_token"), nil)
	}},
	{signingOut, "another person's sign-in in that browser", signIn, func(u *subject) string {
		return u.browse(http.MethodPost, "/sign-in", url.Values{"userName": {"pilot"}, "password": {demo.Password}})
	}},
	{endWithApps, "an administrator", signIn, func(u *subject) string { return endWithItsApps(u.Client, sessionOf(u.tokens[signIn])) }},
	{endWithApps, "oneself, on another device", signIn, func(u *subject) string {
		return endWithItsApps(u.tokens[anotherSignIn], sessionOf(u.tokens[signIn]))
	}},
	{endWithApps, "an administrator, after the session has run out", signIn, func(u *subject) string {
		return endWithItsApps(u.Client, u.letSessionRunOut())
	}},
}

func endWithItsApps(caller Client, sessionID any) string {
	return caller.Act("endSession", Vars{"id": sessionID, "withApps": true}).Outcome()
}

// letSessionRunOut has the first sign-in expire and be purged, and returns its id.
func (u *subject) letSessionRunOut() (id string) {
	id = u.SQL("UPDATE tokens SET expires_at = now() WHERE id = ? RETURNING id", sessionOf(u.tokens[signIn]))
	Equal(u.T, u.Store.Purge(u.T.Context()), nil)
	return id
}

// browse sends a request to the console from the browser of the first sign-in. It is "ok" if a redirect follows.
func (u *subject) browse(method, path string, form url.Values) string {
	browser := u.apps[atPlainApp].Client // It has no token, and follows no redirect.
	page := browser.Do(method, "/console"+path, form.Encode(),
		"Cookie", "flsusers_session="+u.tokens[signIn].Token, "Content-Type", "application/x-www-form-urlencoded")
	if page.Status == http.StatusSeeOther {
		return "ok"
	}
	return page.Body
}
