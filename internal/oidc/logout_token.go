package oidc

import (
	"crypto/rand"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/app"
)

// logoutToken is as in OpenID Connect Back-Channel Logout 1.0, section 2.4.
type logoutToken struct {
	Issuer    string              `json:"iss"`
	Subject   uuid.UUID           `json:"sub"`
	Audience  uuid.UUID           `json:"aud"`
	IssuedAt  int64               `json:"iat"`
	ExpiresAt int64               `json:"exp"`
	ID        string              `json:"jti"`
	Events    map[string]struct{} `json:"events"`
	SignInID  uuid.UUID           `json:"sid"`
}

const (
	logoutEvent         = "http://schemas.openid.net/event/backchannel-logout"
	logoutTokenLifetime = 2 * time.Minute
)

// SignLogoutToken returns a token for one try at sending a notice. Each try has a new id, since an app may refuse one that it has seen.
func (s *Signer) SignLogoutToken(key app.Key, notice app.Notice) (string, error) {
	now := time.Now()
	return s.sign(key, logoutTokenType, logoutToken{
		Issuer: s.Issuer, Subject: notice.UserID, Audience: notice.AppID, SignInID: notice.SignInID,
		IssuedAt: now.Unix(), ExpiresAt: now.Add(logoutTokenLifetime).Unix(), ID: rand.Text(), Events: map[string]struct{}{logoutEvent: {}},
	})
}
