package oidc_test

import (
	"crypto/sha256"
	"encoding/base64"
	"strings"
	"sync"
	"testing"

	. "flsusers/server/apitest"
)

func TestACodeNeedsAllThatItWasGivenFor(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(Vars{"redirectUris": []string{AppPage, AppPage + "/second"}})
	other, session := api.NewApp(Vars{"isPublic": true}), api.As(Pilot).Token
	code := wiki.Authorize(session).Get("code")
	for pairs, want := range map[string]string{
		"client_secret=": "401 invalid_client", "client_secret=wrong": "401 invalid_client", "client_id=" + Nothing: "401 invalid_client",
		"client_id=" + other.ID + "=client_secret=": "400 invalid_grant", "code=wrong": "400 invalid_grant", "code=": "400 invalid_request",
		"redirect_uri=": "400 invalid_grant", "redirect_uri=" + AppPage + "/": "400 invalid_grant", "redirect_uri=" + AppPage + "/second": "400 invalid_grant",
		"code_verifier=": "400 invalid_grant", "code_verifier=" + strings.Repeat("x", 43): "400 invalid_grant",
		"grant_type=": "400 invalid_request", "grant_type=password": "400 unsupported_grant_type",
	} {
		Equal(t, errorOf(wiki.Redeem(code, strings.Split(pairs, "=")...)), want, pairs)
	}
	Equal(t, wiki.Get("/oidc/token").Status, 405)
	Equal(t, errorOf(wiki.Do("POST", "/oidc/token", `{}`)), "400 invalid_request")
	tokens := wiki.Redeem(code)
	Equal(t, []any{tokens.Get("token_type"), tokens.Get("expires_in"), tokens.Header.Get("Cache-Control"), tokens.Header.Get("Pragma")},
		[]any{"Bearer", 600, "no-store", "no-cache"})
	stored := api.SQL("SELECT string_agg(t::text || s::text, '') FROM tokens AS t, app_sign_ins AS s") + api.SQL("SELECT string_agg(apps::text, '') FROM apps")
	Lacks(t, stored+api.Log.String(), code, wiki.Secret, tokens.Text("access_token"), tokens.Text("refresh_token"))

	withoutChallenge := wiki.Authorize(session, "code_challenge", "", "code_challenge_method", "").Get("code")
	Equal(t, errorOf(wiki.Redeem(withoutChallenge)), "400 invalid_grant", "a verifier shows that a challenge was stripped")
	Equal(t, wiki.Redeem(withoutChallenge, "code_verifier", "").Status, 200)

	short := sha256.Sum256([]byte("short"))
	weak := wiki.Authorize(session, "code_challenge", base64.RawURLEncoding.EncodeToString(short[:])).Get("code")
	Equal(t, errorOf(wiki.Redeem(weak, "code_verifier", "short")), "400 invalid_grant")

	late := wiki.Authorize(session).Get("code")
	api.SQL("UPDATE tokens SET expires_at = expires_at - interval '1 minute' WHERE app_id IS NOT NULL RETURNING 1")
	Equal(t, errorOf(wiki.Redeem(late)), "400 invalid_grant")
}

func TestTheHeaderAndTheBodyMustNameTheSameApp(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(nil)
	tokens := wiki.TokensFor(api.As(Pilot).Token)
	Equal(t, errorOf(wiki.Refresh(tokens, "client_secret", "")), "401 invalid_client")
	send := func(secret, more string) Answer {
		basic := base64.StdEncoding.EncodeToString([]byte(strings.ReplaceAll(wiki.ID, "-", "%2D") + ":" + secret))
		return wiki.Do("POST", "/oidc/token", "grant_type=refresh_token&refresh_token="+tokens.Text("refresh_token")+more,
			"Authorization", "Basic "+basic, "Content-Type", "application/x-www-form-urlencoded")
	}
	wrong := send("wrong", "")
	Equal(t, []string{errorOf(wrong), wrong.Header.Get("WWW-Authenticate")}, []string{"401 invalid_client", `Basic realm="flsusers"`})
	for _, more := range []string{"&client_secret=another", "&client_id=" + Nothing, "&grant_type=refresh_token"} {
		Equal(t, errorOf(send(wiki.Secret, more)), "400 invalid_request", more)
	}
	for _, more := range []string{"", "&client_id=" + wiki.ID + "&client_secret=" + wiki.Secret} {
		Equal(t, send(wiki.Secret, more).Status, 200, more)
	}
}

func TestOnlyNewSignInsPushOutOldOnes(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki, session := api.NewApp(nil), api.As(Pilot).Token
	first := wiki.TokensFor(session)
	for range 25 {
		wiki.Authorize(session)
	}
	Equal(t, []any{wiki.UserInfo(first).Status, api.SQL("SELECT count(*) FROM app_sign_ins")}, []any{200, "22"})
	for range 21 {
		Equal(t, wiki.TokensFor(session).Status, 200)
	}
	Equal(t, wiki.UserInfo(first).Status, 401)
}

// atOnce sends eight requests, to two replicas.
func atOnce(replica *API, a App, send func(App) Answer) []Answer {
	answers := make([]Answer, 8)
	var sending sync.WaitGroup
	for i := range answers {
		sender := a
		if i%2 == 0 {
			sender.URL = replica.URL
		}
		sending.Go(func() { answers[i] = send(sender) })
	}
	sending.Wait()
	return answers
}

func TestACodeWorksOnceOnAllReplicas(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(nil)
	code, winners := wiki.Authorize(api.As(Pilot).Token).Get("code"), 0
	for _, answer := range atOnce(Serve(t, api.DatabaseURL), wiki, func(a App) Answer { return a.Redeem(code) }) {
		if answer.Status == 200 {
			winners++
			Equal(t, []int{wiki.UserInfo(answer).Status, wiki.Refresh(answer).Status}, []int{401, 400}, "a second use ends what the first has got")
		}
	}
	Equal(t, winners, 1)
}

func TestARefreshTokenIsReplacedAndAnOldOneEndsTheSignIn(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(Vars{"isPublic": true})
	first := wiki.TokensFor(api.As(Pilot).Token)
	Equal(t, errorOf(api.NewApp(nil).Refresh(first)), "400 invalid_grant")
	Equal(t, errorOf(wiki.Refresh(first, "scope", "openid email")), "400 invalid_scope")

	tabs := atOnce(Serve(t, api.DatabaseURL), wiki, func(a App) Answer { return a.Refresh(first) })
	Lacks(t, tabs[0].Body, first.Text("refresh_token"))
	for _, tab := range tabs {
		Equal(t, []any{tab.Get("refresh_token"), wiki.UserInfo(tab).Status}, []any{tabs[0].Get("refresh_token"), 200})
	}
	third := wiki.Refresh(tabs[0])
	Equal(t, wiki.Refresh(first).Get("refresh_token"), third.Get("refresh_token"), "a slow tab catches up")

	api.SQL(`UPDATE app_sign_ins SET chain = jsonb_set(chain, '{recent,0,used_at}', to_jsonb(now() - interval '31 seconds')) RETURNING 1`)
	Equal(t, errorOf(wiki.Refresh(first)), "400 invalid_grant")
	Equal(t, []int{wiki.UserInfo(third).Status, wiki.Refresh(third).Status}, []int{401, 400})
}

func TestRevoking(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki, other, own := api.NewApp(nil), api.NewApp(nil), api.As(Pilot)
	for _, kind := range []string{"access_token", "refresh_token"} {
		tokens := wiki.TokensFor(own.Token)
		Equal(t, errorOf(other.Post("/oidc/revoke", "token", tokens.Text(kind))), "400 invalid_grant")
		Equal(t, errorOf(wiki.Post("/oidc/revoke", "token", tokens.Text(kind), "client_secret", "")), "401 invalid_client")
		Equal(t, wiki.UserInfo(tokens).Status, 200)
		for range 2 {
			Equal(t, wiki.Post("/oidc/revoke", "token", tokens.Text(kind), "token_type_hint", "wrong").Status, 200)
		}
		Equal(t, []int{wiki.UserInfo(tokens).Status, wiki.Refresh(tokens).Status}, []int{401, 400}, kind)
	}
	Equal(t, errorOf(wiki.Post("/oidc/revoke")), "400 invalid_request")
	Equal(t, []any{wiki.Post("/oidc/revoke", "token", own.Token).Status, own.User(Pilot) != nil}, []any{200, true}, "an app ends only its own")
}
