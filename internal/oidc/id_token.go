package oidc

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"
	"github.com/google/uuid"

	"flsusers/internal/account"
	"flsusers/internal/app"
)

// userClaims go to every app, whatever its scope, since the apps are the operator's.
type userClaims struct {
	Subject       uuid.UUID `json:"sub"`
	Name          string    `json:"name"`
	UserName      string    `json:"preferred_username"`
	Email         string    `json:"email,omitempty"`
	EmailVerified bool      `json:"email_verified"`
	Locale        *string   `json:"locale,omitempty"`
	Club          uuid.UUID `json:"club"`
	ClubName      string    `json:"club_name"`
	Groups        []string  `json:"groups"`
	ClubGroups    []string  `json:"club_groups"`
}

func claimsOf(u app.Identity) userClaims {
	var email string
	if account.CanGetMail(u.NotificationEmail) { // The field may hold any text, but the claim only an address.
		email = strings.TrimSpace(u.NotificationEmail)
	}
	return userClaims{u.ID, u.FriendlyName, u.UserName, email, u.IsAddressProved, u.Locale, u.ClubID, u.ClubName, u.Groups, u.ClubGroups}
}

type idToken struct {
	userClaims
	Issuer    string    `json:"iss"`
	Audience  string    `json:"aud"`
	IssuedAt  int64     `json:"iat"`
	ExpiresAt int64     `json:"exp"`
	AuthTime  int64     `json:"auth_time"`
	Methods   []string  `json:"amr"`
	Nonce     string    `json:"nonce,omitempty"`
	SignInID  uuid.UUID `json:"sid"`
}

func (p *Provider) signIDToken(key app.Key, grant *app.Grant) (string, error) {
	now, signIn := time.Now(), grant.SignIn
	token := idToken{
		userClaims: claimsOf(grant.Identity), Issuer: p.Issuer, Audience: signIn.AppID.String(),
		IssuedAt: now.Unix(), ExpiresAt: now.Add(app.AccessLifetime).Unix(),
		AuthTime: signIn.AuthTime.Unix(), Methods: []string{"pwd"}, Nonce: signIn.Nonce, SignInID: signIn.ID,
	}
	if signIn.UsedSecondFactor {
		token.Methods = append(token.Methods, "otp", "mfa")
	}
	return p.sign(key, idTokenType, token)
}

func (p *Provider) publishKeys(c *call) (any, error) {
	keys, err := p.SignIns.Storage.Keys(c.Context())
	if err != nil {
		return nil, err
	}
	return p.publicKeys(slices.DeleteFunc(keys, func(key app.Key) bool { return !key.IsPublished }))
}

// readHint is nil unless the text is an ID token of ours. It may have expired.
func (p *Provider) readHint(ctx context.Context, text string) (*idToken, error) {
	keys, err := p.SignIns.Storage.Keys(ctx)
	if err != nil {
		return nil, err
	}
	set, err := p.publicKeys(keys)
	if err != nil {
		return nil, err
	}
	var hint idToken
	signed, err := jwt.ParseSigned(text, []jose.SignatureAlgorithm{jose.RS256})
	hasOurSignature := err == nil && signed.Claims(set, &hint) == nil
	if hasOurSignature && hint.Issuer == p.Issuer && signed.Headers[0].ExtraHeaders[jose.HeaderType] == idTokenType {
		return &hint, nil
	}
	return nil, nil
}
