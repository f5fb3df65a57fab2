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
	// MembersOnlyPrefix starts one that cannot take over a club.
	MembersOnlyPrefix = token.MembersOnlyPrefix
	// ReadOnlyPrefix starts a token that may change nothing.
	ReadOnlyPrefix = token.ReadOnlyPrefix
)

// Credentials say who asks, and through which door.
type Credentials struct {
	// tokenHash is nil for the operator.
	tokenHash []byte
	kind      token.Kind
	door      account.Door

	// IsHardened becomes the account.Caller's.
	IsHardened bool
	// HeedsForcedChange refuses all but Viewer to a caller who must choose a new password, with ErrNeedsNewPassword.
	HeedsForcedChange bool
	// Policy does the same to one who lacks a second factor, with ErrNeedsSecondFactor. It also ends idle sign-ins.
	Policy app.Policy
	// EndsTokensOfDisabled has a change of state end its user's tokens for good, also if it was decided without Rules.Hardened.
	EndsTokensOfDisabled bool
	// RetryKey, if not nil, is stored with a write, and keeps it from happening twice.
	RetryKey *retry.Key
}

// Bearer stands for whoever holds the token.
func Bearer(secret string, door account.Door) Credentials {
	kind := token.KindOf(secret)
	who := Credentials{kind: kind, door: door, HeedsForcedChange: kind.IsApp}
	if kind.IsScript {
		who.tokenHash = tokens.HashOfLimited(secret)
	} else {
		who.tokenHash = pg.HashOf(secret)
	}
	return who
}

// Operator stands for whoever runs a command against the database.
func Operator(door account.Door) Credentials {
	return Credentials{door: door}
}

// IsReadOnly reports whether the token, if it is good at all, may change nothing.
func (who Credentials) IsReadOnly() bool {
	return who.kind.IsReadOnly
}

func (who Credentials) isIdle(row *tokens.CallerRow) bool {
	return who.Policy.IsIdle(time.Duration(row.IdleSeconds) * time.Second)
}

// needsRecord is false for a sign-in that has ended by being idle, which a record would bring back.
func (who Credentials) needsRecord(row *tokens.CallerRow) bool {
	return row.IsUseUnrecorded && !who.isIdle(row)
}

// caller applies the credentials' limits to the user behind their token.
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
