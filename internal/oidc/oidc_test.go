package oidc_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	gooidc "github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	"flsusers/internal/oidc/logouttest"
	"flsusers/server"
	. "flsusers/server/apitest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

// claimsIn does not check the signature.
func claimsIn(tokens Answer) Answer {
	return logouttest.ClaimsOf(tokens.Text("id_token"))
}

func errorOf(answer Answer) string {
	return strings.TrimSpace(fmt.Sprint(answer.Status, " ", answer.Text("error")))
}

func withSession(a App, path, session string) Answer {
	return a.Get(path, "Cookie", "flsusers_session="+session)
}

func TestGoOIDCAcceptsUsAlsoAfterTheKeyWasReplaced(t *testing.T) {
	t.Parallel()
	api := Start(t, func(c *server.Config) { c.PublicURL.Path = "/fls" })
	wiki, session, ctx := api.NewApp(nil), api.As(Pilot).Token, t.Context()
	provider, err := gooidc.NewProvider(ctx, api.URL+"/fls")
	if err != nil {
		t.Fatal(err)
	}
	config := oauth2.Config{ClientID: wiki.ID, ClientSecret: wiki.Secret, Endpoint: provider.Endpoint(), RedirectURL: AppPage, Scopes: []string{"openid", "unknown"}}
	verifier := oauth2.GenerateVerifier()
	location := config.AuthCodeURL("state", gooidc.Nonce("once"), oauth2.S256ChallengeOption(verifier))
	for strings.HasPrefix(location, api.URL) {
		location = withSession(wiki, strings.TrimPrefix(location, api.URL), session).Header.Get("Location")
	}
	back, _ := url.Parse(location)
	Equal(t, []string{back.Query().Get("state"), back.Query().Get("iss")}, []string{"state", api.URL + "/fls"})
	tokens, err := config.Exchange(ctx, back.Query().Get("code"), oauth2.VerifierOption(verifier))

	var headers []string
	for _, nonce := range []string{"once", "", ""} {
		if err != nil {
			t.Fatal(err)
		}
		signed := fmt.Sprint(tokens.Extra("id_token"))
		verified, verifyErr := provider.Verifier(&gooidc.Config{ClientID: wiki.ID}).Verify(ctx, signed)
		info, infoErr := provider.UserInfo(ctx, oauth2.StaticTokenSource(tokens))
		if verifyErr != nil || infoErr != nil {
			t.Fatal(verifyErr, infoErr)
		}
		Equal(t, []any{verified.Subject, verified.Nonce, info.Subject, info.Email, tokens.Extra("scope")}, []any{Pilot, nonce, Pilot, "pilot@example.org", "openid"})
		header, _, _ := strings.Cut(signed, ".")
		Lacks(t, strings.Join(headers, " "), header)
		headers = append(headers, header)

		Equal(t, api.Store.Apps().ReplaceKey(ctx), nil)
		tokens, err = config.TokenSource(ctx, &oauth2.Token{RefreshToken: tokens.RefreshToken}).Token()
	}
}

func TestDiscoveryAndTheKeySetHaveWhatIsRequiredAndNoSecret(t *testing.T) {
	t.Parallel()
	api := Start(t)
	described := api.Get("/.well-known/openid-configuration", "Origin", "https://any.example.org")
	Equal(t, []string{described.Text("issuer"), described.Header.Get("Content-Type"), described.Header.Get("Access-Control-Allow-Origin")},
		[]string{api.URL, "application/json", "*"})
	Equal(t, []any{described.Get("response_types_supported"), described.Get("subject_types_supported"), described.Get("code_challenge_methods_supported")},
		[][]string{{"code"}, {"public"}, {"S256"}})
	Contains(t, JSON(described.Get("scopes_supported")), `"openid"`)
	Equal(t, described.Get("id_token_signing_alg_values_supported"), []string{"RS256"})

	first := api.Get("/oidc/keys")
	Lacks(t, first.Body, `"d"`, `"p"`, `"q"`)
	Equal(t, first.Get("keys.*.use"), []string{"sig", "sig"})
	Equal(t, api.Store.Apps().ReplaceKey(t.Context()), nil)
	Equal(t, api.Get("/oidc/keys").Get("keys.0.kid"), first.Get("keys.1.kid"), "the next key was published in advance")
	Contains(t, api.Get("/oidc/keys").Body, first.Text("keys.0.kid"))
	api.SQL("UPDATE signing_keys SET retired_at = retired_at - interval '1 hour' WHERE retired_at IS NOT NULL RETURNING 1")
	Lacks(t, api.Get("/oidc/keys").Body, first.Text("keys.0.kid"))

	plain := Serve(t, api.DatabaseURL, func(c *server.Config) { c.PublicURL = &url.URL{Scheme: "http", Host: "fls.example.org"} })
	Equal(t, plain.Get("/.well-known/openid-configuration").Status, 404, "an issuer must be https")
}

func TestTheClaims(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(ClubAdmin, Vars{"addRoleIds": WorkflowExecutor, "locale": "fr"})
	own := api.As(ClubAdmin)
	own.TurnOnSecondFactor(demo.Password)
	ofTheClub, ofAll := api.NewApp(Vars{"clubId": Club}), api.NewApp(nil)
	tokens := ofAll.TokensFor(own.Token)
	Equal(t, ofAll.UserInfo(tokens).Get(""), Vars{
		"sub": ClubAdmin, "name": "Club Administrator", "preferred_username": "clubadmin", "email": "clubadmin@example.org", "email_verified": false,
		"locale": "fr", "club": Club, "groups": []string{"WorkflowExecutor"},
		"club_name": "Demo Gliding Club", "club_groups": []string{Club + ":ClubAdministrator", Club + ":WorkflowExecutor"},
	})
	claims := claimsIn(tokens)
	signedInAt := api.SQL("SELECT floor(date_part('epoch', created_at))::bigint FROM tokens WHERE hash = sha256(?::bytea)", own.Token)
	Equal(t, []any{claims.Get("iss"), claims.Get("aud"), JSON(claims.Get("auth_time")), claims.Get("amr")},
		[]any{api.URL, ofAll.ID, signedInAt, []string{"pwd", "otp", "mfa"}})
	Equal(t, claims.Get("exp").(float64)-claims.Get("iat").(float64), 600)
	Contains(t, JSON(claimsIn(ofTheClub.TokensFor(own.Token)).Get("groups")), "ClubAdministrator", "WorkflowExecutor")

	api.Update(ClubAdmin, Vars{"friendlyName": "Renamed"})
	api.SQL("UPDATE tokens SET created_at = created_at - interval '1 minute' RETURNING 1")
	later := claimsIn(ofAll.Refresh(tokens))
	Equal(t, []any{later.Get("name"), later.Get("auth_time"), later.Get("sub")}, []any{"Renamed", claims.Get("auth_time"), ClubAdmin})
}

func TestTheEmailClaimIsAnAddressOrMissing(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(nil)
	tokens := wiki.TokensFor(api.As(Pilot).Token)
	for stored, want := range map[string]any{
		" a@example.org ": "a@example.org", "none": nil, "a@example.org; b@example.org": nil, "Pilot <a@example.org>": nil,
	} {
		Equal(t, api.Update(Pilot, Vars{"notificationEmail": stored}).Outcome(), "ok")
		info := wiki.UserInfo(tokens)
		Equal(t, []any{info.Get("sub"), info.Get("email")}, []any{Pilot, want}, stored)
	}
}

func TestUserInfoTakesATokenInOneWay(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(nil)
	tokens := wiki.TokensFor(api.As(Pilot).Token)
	access := tokens.Text("access_token")
	Equal(t, wiki.Post("/oidc/userinfo", "access_token", access).Get("sub"), Pilot)
	Equal(t, wiki.Do("POST", "/oidc/userinfo", "", "Authorization", "bearer "+access).Get("sub"), Pilot)
	Equal(t, errorOf(App{Client: wiki.WithToken(access)}.Post("/oidc/userinfo", "access_token", access)), "400 invalid_request")
	Equal(t, wiki.Get("/oidc/userinfo?access_token="+access).Header.Get("WWW-Authenticate"), `Bearer realm="flsusers"`)

	api.SQL("UPDATE tokens SET expires_at = expires_at - interval '10 minutes' WHERE parent_id IS NOT NULL RETURNING 1")
	family, _, _ := strings.Cut(tokens.Text("refresh_token"), ".")
	for _, wrong := range []string{access, demo.Token, tokens.Text("id_token"), tokens.Text("refresh_token"), family} {
		refused := wiki.WithToken(wrong).Get("/oidc/userinfo")
		Equal(t, []any{refused.Status, refused.Header.Get("WWW-Authenticate")}, []any{401, `Bearer realm="flsusers", error="invalid_token"`})
	}
	Equal(t, wiki.UserInfo(wiki.Refresh(tokens)).Status, 200)
}

func TestAPreflightMayNameAnyHeader(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, path := range []string{"/.well-known/openid-configuration", "/oidc/keys", "/oidc/userinfo"} {
		answer := api.Do("OPTIONS", path, "", "Origin", "https://app.example.org",
			"Access-Control-Request-Method", "GET", "Access-Control-Request-Headers", "authorization,x-requested-with")
		Contains(t, answer.Header.Get("Access-Control-Allow-Headers"), "x-requested-with")
	}
}
