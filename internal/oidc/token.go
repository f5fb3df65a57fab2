package oidc

import (
	"cmp"
	"context"
	"errors"
	"net/url"
	"strings"

	"github.com/google/uuid"

	"flsusers/internal/app"
)

// findApp is nil if the text names none.
func (p *Provider) findApp(ctx context.Context, clientID string) (*app.App, error) {
	id, err := uuid.Parse(clientID)
	if err != nil || id.String() != clientID { // An ID token's audience must be the very text that the app knows.
		return nil, nil //nolint:nilerr // It is no failure of ours.
	}
	return p.SignIns.Storage.Find(ctx, id)
}

// authenticate returns the calling app, and its form.
func (p *Provider) authenticate(c *call) (*app.App, url.Values, error) {
	form, err := readForm(c.w, c.Request)
	if err != nil {
		return nil, nil, err
	}
	if hasRepeats(form) {
		return nil, nil, errRepeated
	}
	id, secret := form.Get("client_id"), form.Get("client_secret")
	if encodedID, encodedSecret, isBasic := c.BasicAuth(); isBasic {
		basicID, _ := url.QueryUnescape(encodedID) // What is damaged reads as empty, and fits no app.
		basicSecret, _ := url.QueryUnescape(encodedSecret)
		if id != "" && id != basicID || secret != "" && secret != basicSecret { // Some clients send the same in both places.
			return nil, nil, invalidRequest("the client id or the secret differs between the header and the body")
		}
		id, secret = basicID, basicSecret
	}
	caller, err := p.findApp(c.Context(), id)
	if err == nil && (caller == nil || !caller.HasSecret(secret)) {
		err = &failure{"invalid_client", "the client id is unknown, or the secret is wrong"}
	}
	return caller, form, err
}

func (p *Provider) exchange(c *call) (any, error) {
	caller, form, err := p.authenticate(c)
	if err != nil {
		return nil, err
	}
	keys, err := p.SignIns.Storage.Keys(c.Context()) // First, so that no code is spent in vain.
	if err != nil {
		return nil, err
	}
	grant, err := p.grant(c.Context(), caller, form)
	if err != nil {
		return nil, asFailure(err, "invalid_grant")
	}
	idToken, err := p.signIDToken(keys[0], grant)
	return map[string]any{
		"token_type": "Bearer", "access_token": grant.AccessToken, "expires_in": int(app.AccessLifetime.Seconds()),
		"refresh_token": grant.RefreshToken, "id_token": idToken, "scope": grant.SignIn.Scope,
	}, err
}

func (p *Provider) grant(ctx context.Context, caller *app.App, form url.Values) (*app.Grant, error) {
	switch kind := form.Get("grant_type"); {
	case kind == "authorization_code" && form.Get("code") != "":
		if !app.IsAmong(form.Get("redirect_uri"), caller.RedirectURIs) {
			return nil, app.Denial("redirect_uri is not registered")
		}
		return p.SignIns.Redeem(ctx, caller.ID, form.Get("code"), form.Get("redirect_uri"), form.Get("code_verifier"))
	case kind == "refresh_token" && form.Get("refresh_token") != "":
		return p.SignIns.Refresh(ctx, caller.ID, form.Get("refresh_token"), knownScopes(form.Get("scope")))
	case kind == "" || kind == "authorization_code" || kind == "refresh_token":
		return nil, invalidRequest("grant_type is missing, or its code or refresh_token")
	}
	return nil, &failure{"unsupported_grant_type", "only authorization_code and refresh_token are supported"}
}

// asFailure gives a denial its code.
func asFailure(err error, code string) error {
	if errors.Is(err, app.ErrWiderScope) {
		code = "invalid_scope"
	}
	if denial, isDenied := errors.AsType[app.Denial](err); isDenied {
		return &failure{code, string(denial)}
	}
	return err
}

func (p *Provider) revoke(c *call) (any, error) {
	caller, form, err := p.authenticate(c)
	if err != nil {
		return nil, err
	}
	if form.Get("token") == "" {
		return nil, invalidRequest("token is missing")
	}
	return struct{}{}, asFailure(p.SignIns.Revoke(c.Context(), caller.ID, form.Get("token")), "invalid_grant")
}

var errNoToken = invalidRequest("the access token is missing")

func (p *Provider) userInfo(c *call) (any, error) {
	var inHeader, inBody string
	if scheme, token, _ := strings.Cut(c.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		inHeader = strings.TrimSpace(token)
	}
	if form, err := readForm(c.w, c.Request); err == nil {
		inBody = form.Get("access_token")
	}
	switch {
	case inHeader == "" && inBody == "":
		return nil, errNoToken
	case inHeader != "" && inBody != "":
		return nil, invalidRequest("the access token must be either in the header or in the body")
	}
	identity, err := p.SignIns.Identify(c.Context(), cmp.Or(inHeader, inBody))
	if err != nil {
		return nil, asFailure(err, "invalid_token")
	}
	return claimsOf(identity), nil
}
