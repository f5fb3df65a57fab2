package app

import (
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

// How long each part of a sign-in lasts.
const (
	CodeLifetime   = time.Minute
	AccessLifetime = 10 * time.Minute
	SignInLifetime = 14 * 24 * time.Hour
)

// The prefixes of access tokens say what they open. They are hashed with the rest, so nobody can change that.
const (
	// administeringPrefix works like an API token.
	administeringPrefix = "fls_app_"
	// membersOnlyPrefix starts like an API token for members only, and so is held to the same limits everywhere.
	membersOnlyPrefix = "fls_members_app_"
	// identityPrefix is no token to the API.
	identityPrefix = "fls_id_"
)

// IsForTheAPI reports whether the text looks like an app's access token that works there.
func IsForTheAPI(token string) bool {
	return strings.HasPrefix(token, administeringPrefix) || strings.HasPrefix(token, membersOnlyPrefix)
}

// NewAccessToken has the prefix that fits the app's rights.
func (a *App) NewAccessToken() string {
	switch {
	case a.MayAdminister:
		return newSecret(administeringPrefix)
	case a.MayUseAPI:
		return newSecret(membersOnlyPrefix)
	}
	return newSecret(identityPrefix)
}

// What keeps a user from being signed in at an app.
var (
	ErrNeedsSignIn       = errors.New("the user must sign in")
	ErrNeedsNewPassword  = errors.New("the user must choose a new password")
	ErrNeedsSecondFactor = errors.New("the user must set up a second factor")
	ErrNotAdmitted       = errors.New("the user lacks the app's club or role")
)

// Policy is what the operator demands of all sign-ins.
type Policy struct {
	SecondFactor account.FactorPolicy
	// IdleTimeout is 0 for none.
	IdleTimeout time.Duration
}

// IsIdle takes the time since a sign-in's last use.
func (p Policy) IsIdle(idle time.Duration) bool {
	return p.IdleTimeout > 0 && idle > p.IdleTimeout
}

// CheckUser is asked when a sign-in begins, and for each of its tokens.
func (p Policy) CheckUser(a *App, user *account.User) error {
	switch {
	case user.DeletedAt != nil || user.CheckSignIn() != nil:
		return ErrNeedsSignIn
	case user.ForcePasswordChangeNextLogon:
		return ErrNeedsNewPassword
	case p.SecondFactor.Lacks(user.HasSecondFactor, user.RoleIDs):
		return ErrNeedsSecondFactor
	case !a.Admits(user):
		return ErrNotAdmitted
	}
	return nil
}

// Session is a user's sign-in here, from which those at apps begin.
type Session struct {
	UserID uuid.UUID
	// Now is the database's, like AuthTime.
	AuthTime, Now time.Time
}

// Binding ties a code to the request that it answers.
type Binding struct {
	RedirectURI, Scope, Nonce string
	// Challenge is empty if the app has sent none.
	Challenge string
}

// Denial is why a code or a refresh token gets nothing. It is for the app's developer.
type Denial string

func (d Denial) Error() string { return string(d) }

// The denials that need no detail.
const (
	ErrUnknownGrant Denial = "the code or token is unknown, has ended, or is another app's"
	ErrUsedTwice    Denial = "the code or token has been used before, so its sign-in has ended"
	ErrWiderScope   Denial = "the scope is wider than that of the sign-in"
)

// CheckProof takes what comes with a code.
func (b Binding) CheckProof(redirectURI, verifier string) error {
	const shortest, longest = 43, 128
	hash := sha256.Sum256([]byte(verifier))
	fits := len(verifier) >= shortest && len(verifier) <= longest && base64.RawURLEncoding.EncodeToString(hash[:]) == b.Challenge
	switch {
	case redirectURI != b.RedirectURI:
		return Denial("redirect_uri is not that of the request")
	case b.Challenge == "" && verifier != "": // Or a thief could strip the challenge from a request.
		return Denial("the request had no code_challenge")
	case b.Challenge != "" && !fits:
		return Denial("code_verifier does not fit the code_challenge")
	}
	return nil
}

// Covers reports whether a scope asks for nothing that the request did not.
func (b Binding) Covers(scope string) bool {
	granted := strings.Fields(b.Scope)
	return !slices.ContainsFunc(strings.Fields(scope), func(asked string) bool { return !slices.Contains(granted, asked) })
}

// SignIn is one user's at one app.
type SignIn struct {
	ID, AppID, UserID uuid.UUID
	Binding
	// AuthTime is when the user typed the password.
	AuthTime         time.Time
	UsedSecondFactor bool
	// Chain is empty until the code has been used.
	Chain Chain
	// Idle is the time since its last tokens, and Now is the database's.
	Idle time.Duration
	Now  time.Time
}

// Identity is what an app is told about a user.
type Identity struct {
	*account.User
	IsAddressProved bool
	// Groups are the keys of the roles that the app can rely on.
	Groups []string
}

// Grant is what a code or a refresh token is exchanged for.
type Grant struct {
	SignIn                    *SignIn
	Identity                  Identity
	AccessToken, RefreshToken string
}
