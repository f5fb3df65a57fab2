package apitest

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
)

// AppPage is where an App has browsers come back to.
const AppPage = "https://app.example.org/back"

// The example of RFC 7636.
const (
	verifier  = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk"
	challenge = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM"
)

// App is a registered one. Its client follows no redirect.
type App struct {
	Client
	ID, Secret string
}

// NewApp registers one with these further fields.
func (c Client) NewApp(fields Vars) App {
	c.T.Helper()
	input := Vars{"name": "Wiki", "redirectUris": []string{AppPage}}
	maps.Copy(input, fields)
	made := c.GraphQL(`mutation($input: AppInput!) { result: createApp(input: $input) { app { id } secret userErrors { code field } } }`, Vars{"input": input})
	Equal(c.T, made.Outcome(), "ok")
	own := NewClient(c.T, c.URL, "")
	own.HTTP.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return App{own, made.Text("data.result.app.id"), made.Text("data.result.secret")}
}

// changed takes names and values in pairs. An empty value removes one.
func changed(values url.Values, pairs []string) string {
	for pair := range slices.Chunk(pairs, 2) {
		values.Set(pair[0], pair[1])
	}
	maps.DeleteFunc(values, func(_ string, value []string) bool { return value[0] == "" })
	return values.Encode()
}

// Request is the query of a good one, with these changes.
func (a App) Request(pairs ...string) string {
	return changed(url.Values{
		"client_id": {a.ID}, "redirect_uri": {AppPage}, "response_type": {"code"}, "scope": {"openid"}, "state": {"s & t"},
		"code_challenge": {challenge}, "code_challenge_method": {"S256"},
	}, pairs)
}

// Authorize sends a browser with the token as its session. It returns the query of where that goes next.
func (a App) Authorize(session string, pairs ...string) url.Values {
	location, _ := url.Parse(a.Get("/console/authorize?"+a.Request(pairs...), "Cookie", "flsusers_session="+session).Header.Get("Location"))
	return location.Query()
}

// Post sends a form with the app's id and secret.
func (a App) Post(path string, pairs ...string) Answer {
	form := changed(url.Values{"client_id": {a.ID}, "client_secret": {a.Secret}}, pairs)
	return a.Do(http.MethodPost, path, form, "Content-Type", "application/x-www-form-urlencoded")
}

// Redeem exchanges a code.
func (a App) Redeem(code string, pairs ...string) Answer {
	good := []string{"grant_type", "authorization_code", "code", code, "redirect_uri", AppPage, "code_verifier", verifier}
	return a.Post("/oidc/token", append(good, pairs...)...)
}

// TokensFor is Authorize and Redeem.
func (a App) TokensFor(session string) Answer {
	return a.Redeem(a.Authorize(session).Get("code"))
}

// Refresh uses the refresh token of an earlier answer.
func (a App) Refresh(tokens Answer, pairs ...string) Answer {
	return a.Post("/oidc/token", append([]string{"grant_type", "refresh_token", "refresh_token", tokens.Text("refresh_token")}, pairs...)...)
}

// UserInfo uses the access token of an earlier answer.
func (a App) UserInfo(tokens Answer) Answer {
	return a.WithToken(tokens.Text("access_token")).Get("/oidc/userinfo")
}
