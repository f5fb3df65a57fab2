package oidc_test

import (
	"encoding/base64"
	"maps"
	"slices"
	"strings"
	"testing"

	gooidc "github.com/coreos/go-oidc/v3/oidc"

	"flsusers/internal/oidc/logouttest"
	. "flsusers/server/apitest"
)

func TestALogoutTokenIsAsSpecifiedAndIsNoHint(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki, session := logouttest.NewApp(api.Client, nil), api.As(Pilot).Token
	signIn := logouttest.SignInOf(wiki.TokensFor(session))
	api.Act("endSession", Vars{"id": signIn})
	wiki.Await(signIn)
	token := wiki.Tries()[0].Token

	provider, err := gooidc.NewProvider(t.Context(), api.URL)
	Equal(t, err, nil)
	verified, err := provider.Verifier(&gooidc.Config{ClientID: wiki.ID}).VerifyLogout(t.Context(), token)
	if err != nil {
		t.Fatal(err)
	}
	Equal(t, []string{verified.Subject, verified.SessionID}, []string{Pilot, signIn})
	encodedHeader, _, _ := strings.Cut(token, ".")
	header, _ := base64.RawURLEncoding.DecodeString(encodedHeader)
	Contains(t, string(header), `"typ":"logout+jwt"`)
	claims := logouttest.ClaimsOf(token).Get("").(Vars)
	Equal(t, slices.Sorted(maps.Keys(claims)), []string{"aud", "events", "exp", "iat", "iss", "jti", "sid", "sub"})
	discovery := api.Get("/.well-known/openid-configuration")
	Equal(t, []any{discovery.Get("backchannel_logout_supported"), discovery.Get("backchannel_logout_session_supported")}, []any{true, true})

	Equal(t, wiki.Authorize(session, "id_token_hint", token).Get("error"), "invalid_request")
	Equal(t, withSession(wiki.App, "/console/authorize/sign-out?id_token_hint="+token, session).Status, 400)
}
