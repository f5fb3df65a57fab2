package oidc_test

import (
	"encoding/base64"
	"net/url"
	"strings"
	"testing"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestNoRequestLeadsToAnAddressThatIsNotRegistered(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki, session := api.NewApp(Vars{"redirectUris": []string{AppPage, AppPage + "?a=b", "http://127.0.0.1:1/back"}}), api.As(Pilot).Token
	refused := map[string]string{
		wiki.Request("client_id", ""): "is not registered.", wiki.Request("client_id", Nothing): "is not registered.",
		wiki.Request("client_id", strings.ToUpper(wiki.ID)):         "is not registered.",
		wiki.Request() + "&redirect_uri=https://other.example.org/": "not registered for it",
		wiki.Request() + "&max_age=%zz":                             "is damaged",
	}
	for _, uri := range []string{
		"", AppPage + "/", AppPage + "?a=c", AppPage + "#a", AppPage + "/../x", "https://app.example.org:444/back", "https://APP.example.org/back",
		"http://app.example.org/back", "http://127.0.0.1:1@other.example.org/back", "http://127.0.0.1:2/other", "http://localhost:1/back",
	} {
		refused[wiki.Request("redirect_uri", uri, "response_type", "token")] = "not registered for it"
	}
	for query, cause := range refused {
		page := withSession(wiki, "/console/authorize?"+query, session)
		Equal(t, []any{page.Status, page.Header.Get("Location")}, []any{400, ""}, query)
		Contains(t, page.Body, cause)
	}
	for uri, start := range map[string]string{AppPage + "?a=b": AppPage + "?a=b&code=", "http://127.0.0.1:5000/back": "http://127.0.0.1:5000/back?code="} {
		answer := withSession(wiki, "/console/authorize?"+wiki.Request("redirect_uri", uri, "unknown", "ignored"), session)
		Equal(t, []any{answer.Status, strings.HasPrefix(answer.Header.Get("Location"), start)}, []any{303, true}, uri)
	}
}

func TestAnyOtherFaultGoesBackToTheApp(t *testing.T) {
	t.Parallel()
	api := Start(t)
	public, session := api.NewApp(Vars{"isPublic": true, "mayUseApi": true}), api.As(Pilot).Token
	for pairs, want := range map[string]string{
		"response_type=": "invalid_request", "response_type=token": "unsupported_response_type", "response_type=code id_token": "unsupported_response_type",
		"scope=email": "invalid_scope", "response_mode=fragment": "invalid_request", "prompt=none login": "invalid_request", "max_age=-1": "invalid_request",
		"request=x": "request_not_supported", "request_uri=x": "request_uri_not_supported", "registration=x": "registration_not_supported",
		"code_challenge=": "invalid_request", "code_challenge==code_challenge_method=": "invalid_request", "code_challenge=short": "invalid_request",
		"code_challenge_method=plain": "invalid_request", "code_challenge_method=": "invalid_request",
		"nonce=\x00": "invalid_request", "id_token_hint=x": "invalid_request",
		"display=popup=acr_values=x=claims_locales=tlh=ui_locales=tlh=prompt=consent": "",
	} {
		back := public.Authorize(session, strings.Split(pairs, "=")...)
		Equal(t, []any{back.Get("error"), back.Has("code"), back.Get("state"), back.Get("iss")}, []any{want, want == "", "s & t", api.URL}, pairs)
	}
	Contains(t, withSession(public, "/console/authorize?"+public.Request()+"&scope=openid", session).Header.Get("Location"), "error=invalid_request")
	posted := public.Do("POST", "/oidc/authorize", public.Request(), "Content-Type", "application/x-www-form-urlencoded")
	Equal(t, []any{posted.Status, posted.Header.Get("Location")}, []any{303, api.URL + "/console/authorize?" + public.Request()})
	Equal(t, public.Get("/oidc/authorize", "Origin", "https://app.example.org").Header.Get("Access-Control-Allow-Origin"), "")
}

func TestWhoMustDoSomethingFirst(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki, session := api.NewApp(Vars{"clubId": Club}), api.As(Pilot).Token
	othersToken := wiki.TokensFor(api.As(ClubAdmin).Token).Text("id_token")
	api.SQL("UPDATE tokens SET created_at = now() - interval '1 hour' RETURNING 1")
	for _, c := range []struct {
		session string
		pairs   []string
	}{
		{"", nil}, {session, []string{"max_age", "3500"}}, {session, []string{"max_age", "0"}}, {session, []string{"id_token_hint", othersToken}},
		{api.As(Pilot).NewAPIToken(demo.Password, false).Token, nil},
		{wiki.TokensFor(session).Text("access_token"), nil}, {api.NewApp(Vars{"mayUseApi": true}).TokensFor(session).Text("access_token"), nil},
	} {
		Contains(t, wiki.Authorize(c.session, c.pairs...).Get("next"), "/authorize?")
		Equal(t, wiki.Authorize(c.session, append(c.pairs, "prompt", "none")...).Get("error"), "login_required", c.pairs)
	}
	for _, demand := range [][]string{{"prompt", "login"}, {"prompt", "select_account"}, {"max_age", "60"}, {"max_age", "0"}} {
		resumed := "/console" + wiki.Authorize(session, demand...).Get("next")
		Contains(t, withSession(wiki, resumed, session).Header.Get("Location"), "/sign-in")
		Contains(t, withSession(wiki, resumed, api.As(Pilot).Token).Body, "?code=")
	}
	expecting := "/console" + wiki.Authorize(session, "id_token_hint", othersToken).Get("next")
	Contains(t, withSession(wiki, expecting, session).Body, "error=login_required")
	Equal(t, wiki.Authorize(session, "max_age", "7200", "prompt", "none").Has("code"), true)

	stranger := api.As(OtherAdmin).Token
	Equal(t, wiki.Authorize(stranger, "prompt", "none").Get("error"), "access_denied")
	Contains(t, withSession(wiki, "/console/authorize?"+wiki.Request(), stranger).Body, "Your account has no access to Wiki", "otheradmin", "error=access_denied")
	api.Update(Pilot, Vars{"forcePasswordChangeNextLogon": true})
	Equal(t, wiki.Authorize(session, "prompt", "none").Get("error"), "interaction_required")
	Contains(t, withSession(wiki, "/console/authorize?"+wiki.Request(), session).Header.Get("Location"), "/console/password?next=")
}

func TestMaxAgeCountsAgainAfterAForcedStep(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(nil)
	afterSignIn := "/console" + wiki.Authorize("", "max_age", "600").Get("next")
	api.Update(Pilot, Vars{"forcePasswordChangeNextLogon": true})
	session := api.As(Pilot).Token
	step, _ := url.Parse(withSession(wiki, afterSignIn, session).Header.Get("Location"))
	afterStep := "/console" + step.Query().Get("next")
	api.Update(Pilot, Vars{"forcePasswordChangeNextLogon": false})
	Contains(t, withSession(wiki, afterStep, session).Body, "?code=")
	api.SQL("UPDATE tokens SET created_at = now() - interval '11 minutes' RETURNING 1")
	Contains(t, withSession(wiki, afterStep, session).Header.Get("Location"), "/console/sign-in?")
}

func TestSigningOut(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const gone = "https://app.example.org/gone"
	wiki, own := api.NewApp(Vars{"signedOutUris": []string{gone, "http://localhost:1/"}}), api.As(Pilot)
	tokens := wiki.TokensFor(own.Token)
	hint := "id_token_hint=" + tokens.Text("id_token")
	unsigned := base64.RawURLEncoding.EncodeToString([]byte(`{"alg":"none"}`)) + "." + strings.Split(hint, ".")[1] + "."
	elsewhere := wiki
	elsewhere.URL = Serve(t, api.DatabaseURL).URL
	signOut := func(query string) Answer { return withSession(wiki, "/console/authorize/sign-out?"+query, own.Token) }
	for _, wrong := range []string{
		"id_token_hint=" + unsigned, "id_token_hint=" + elsewhere.TokensFor(own.Token).Text("id_token"),
		hint + "x", hint + "&client_id=" + Nothing, "post_logout_redirect_uri=" + gone, hint + "&state=%zz",
	} {
		Equal(t, signOut(wrong).Status, 400, wrong)
		Contains(t, signOut(wrong).Body, "Sign out here too?", `role="alert"`)
	}
	for _, unproved := range []string{"", "client_id=" + wiki.ID + "&post_logout_redirect_uri=" + gone, "id_token_hint=" + wiki.TokensFor(api.As(Admin).Token).Text("id_token")} {
		Contains(t, signOut(unproved).Body, "Sign out here too?")
	}
	another := api.As(Pilot).Token
	api.SQL("UPDATE tokens SET created_at = created_at - interval '1 hour' WHERE hash = sha256(?::bytea) RETURNING 1", another)
	for session, question := range map[string]string{"": "Sign out of the app?", another: "Sign out here too?"} {
		Contains(t, withSession(wiki, "/console/authorize/sign-out?"+hint, session).Body, question)
	}
	Equal(t, []any{own.User(Pilot) != nil, wiki.UserInfo(tokens).Status}, []any{true, 200})

	Equal(t, api.Store.Apps().ReplaceKey(t.Context()), nil)
	Equal(t, signOut(hint+"&state=x&post_logout_redirect_uri="+gone).Header.Get("Location"), gone+"?state=x")
	answered := wiki.Do("POST", "/console/authorize/sign-out?"+hint+"&post_logout_redirect_uri="+gone, "")
	Equal(t, answered.Header.Get("Refresh"), "0; url="+gone)
	Equal(t, []any{own.User(Pilot), wiki.UserInfo(tokens).Status}, []any{nil, 401})
	Contains(t, wiki.Post("/oidc/sign-out", "state", "x").Header.Get("Location"), "/console/authorize/sign-out?", "state=x")
}

func TestWhatIsWrongWithASignOutCostsOnlyTheRedirect(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(Vars{"signedOutUris": []string{"http://localhost:1/"}})
	for _, c := range []struct{ method, wrong string }{
		{"GET", "&post_logout_redirect_uri=http://localhost:2/"}, {"GET", "&post_logout_redirect_uri=" + AppPage},
		{"POST", "x&post_logout_redirect_uri=http://localhost:1/"}, {"POST", "&state=%zz"},
	} {
		own := api.As(Pilot)
		page := "/console/authorize/sign-out?id_token_hint=" + wiki.TokensFor(own.Token).Text("id_token") + c.wrong
		answer := wiki.Do(c.method, page, "", "Cookie", "flsusers_session="+own.Token)
		Equal(t, []any{answer.Header.Get("Location"), own.User(Pilot)}, []any{"/console/sign-in?done=signed-out-here", nil}, c)
	}
	Contains(t, api.Log.String(), "app_name=Wiki address=http://localhost:2/")
}

func TestAnAddressThatIsNotRegisteredIsShownAndLogged(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(nil)
	Contains(t, wiki.Get("/console/authorize?"+wiki.Request("redirect_uri", AppPage+"/<b>")).Body, AppPage+"/&lt;b&gt;")
	Contains(t, api.Log.String(), "app="+wiki.ID+" app_name=Wiki")
	long := wiki.Get("/console/authorize?" + wiki.Request("redirect_uri", strings.Repeat("x", 301)))
	Lacks(t, long.Body+api.Log.String(), strings.Repeat("x", 301))
}
