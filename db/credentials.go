package db

import (
	"time"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/tokens"
	"flsusers/internal/account"
	"flsusers/internal/app"
	"flsusers/internal/retry"
	"flsusers/internal/token"
)

// The prefixes of the limited API tokens.
const (
	// MembersOnlyPrefix starts a token that may manage only ordinary members, and so cannot take over a club.
	MembersOnlyPrefix = token.MembersOnlyPrefix
	// ReadOnlyPrefix starts a token that may change nothing.
	ReadOnlyPrefix = token.ReadOnlyPrefix
)

// Credentials say who makes a request, and through which door (GraphQL, the legacy routes, an import or the command line).
type Credentials struct {
	// tokenHash is nil for the operator.
	tokenHash []byte
	kind      token.Kind
	door      account.Door

	// IsHardened is copied to account.Caller.IsHardened.
	IsHardened bool
	// HeedsForcedChange makes every call but Viewer fail with ErrNeedsNewPassword if the caller must choose a new password.
	HeedsForcedChange bool
	// Policy makes every call but Viewer fail with ErrNeedsSecondFactor if the caller lacks a required second factor.
	// It also has the timeout after which an idle sign-in is rejected.
	Policy app.Policy
	// EndsTokensOfDisabled revokes a user's tokens for good when a change disables, locks or activates the user, even if the
	// change was decided without Rules.Hardened.
	EndsTokensOfDisabled bool
	// RetryKey, if not nil, is stored with a write, and keeps it from happening twice.
	RetryKey *retry.Key
}

// Bearer returns the credentials of whoever holds this token. The token is checked when the credentials are used.
func Bearer(secret string, door account.Door) Credentials {
	kind := token.KindOf(secret)
	who := Credentials{kind: kind, door: door, HeedsForcedChange: kind.IsApp}
	if kind.IsScript {
		who.tokenHash = tokens.HashOfRestrictedToken(secret)
	} else {
		who.tokenHash = pg.HashOf(secret)
	}
	return who
}

// Operator returns the credentials of whoever runs a command directly against the database. They need no token.
func Operator(door account.Door) Credentials {
	return Credentials{door: door}
}

// IsReadOnly reports whether the token is of a kind that may change nothing. It does not check that the token is valid.
func (who Credentials) IsReadOnly() bool {
	return who.kind.IsReadOnly
}

func (who Credentials) isIdle(row *tokens.CallerRow) bool {
	return who.Policy.IsIdle(time.Duration(row.IdleSeconds) * time.Second)
}

// shouldRecordUse reports whether the token's time of last use is due for an update.
// It is false for a sign-in that has passed the idle timeout, because the update would revive that sign-in.
func (who Credentials) shouldRecordUse(row *tokens.CallerRow) bool {
	return row.IsUseUnrecorded && !who.isIdle(row)
}

// caller turns a token's row into a Caller. It fails if the sign-in has been idle for too long, or if the user must first choose
// a new password or set up a second factor.
func (who Credentials) caller(row *tokens.CallerRow) (account.Caller, error) {
	switch {
	case who.isIdle(row):
		return account.Caller{}, ErrUnauthenticated
	case row.IsForced && who.HeedsForcedChange:
		return account.Caller{}, ErrNeedsNewPassword
	case who.Policy.SecondFactor.Lacks(row.CallerHasSecondFactor, row.CallerRoleIDs):
		return account.Caller{}, ErrNeedsSecondFactor
	}
	return account.Caller{
		ID: row.CallerID, ClubID: row.CallerClubID, RoleIDs: row.CallerRoleIDs,
		IsScript: who.kind.IsScript, MembersOnly: who.kind.IsMembersOnly, IsHardened: who.IsHardened,
	}, nil
}
