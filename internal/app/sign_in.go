package app

import (
	"crypto/sha256"
	"encoding/base64"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
)

// How long each part of a sign-in lasts.
const (
	CodeLifetime   = time.Minute
	AccessLifetime = 10 * time.Minute
	SignInLifetime = 14 * 24 * time.Hour
)

// Binding ties a code to the request that it answers.
type Binding struct {
	RedirectURI, Scope, Nonce string
	// Challenge is empty if the app has sent none.
	Challenge string
	// Request is the whole of it, as one text. A user's confirmation is for one such text. It is not kept with the sign-in.
	Request string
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

// Grant is what a code or a refresh token is exchanged for.
type Grant struct {
	SignIn                    *SignIn
	Identity                  Identity
	AccessToken, RefreshToken string
}
