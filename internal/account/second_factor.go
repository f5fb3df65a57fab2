package account

import (
	"github.com/google/uuid"

	"flsusers/internal/refusal"
)

// FactorPolicy says who must have a second factor. Such users can do almost nothing until they have set one up.
// The empty policy requires it of nobody.
type FactorPolicy string

// The policies.
const (
	FactorOfAdministrators FactorPolicy = "administrators"
	FactorOfEveryone       FactorPolicy = "everyone"
)

// Lacks reports whether the policy requires a second factor of a user with these roles, and the user has none.
func (p FactorPolicy) Lacks(hasOne bool, roleIDs []uuid.UUID) bool {
	return !hasOne && (p == FactorOfEveryone || p == FactorOfAdministrators && Caller{RoleIDs: roleIDs}.Reach() > OnlySelf)
}

// CheckRenewingCodes checks that callers may renew their own recovery codes: they must be signed in, and have a second factor.
func CheckRenewingCodes(caller Caller, user *User) Problems {
	if problems := caller.CheckSignedIn(); problems != nil || user.HasSecondFactor {
		return problems
	}
	return Refuse(refusal.NoSecondFactor, "")
}

// NeedsSecondFactor refuses a correct password that came without the second factor's code.
func NeedsSecondFactor() Problems {
	return Refuse(refusal.CodeRequired, "code")
}

// WrongCode refuses a second factor's code that is wrong, or has already been used.
func WrongCode() Problems {
	return Refuse(refusal.WrongCode, "code")
}

// SecondFactorNotBegun refuses to confirm a second factor in a session that has not begun to set one up.
func SecondFactorNotBegun() Problems {
	return Refuse(refusal.SecondFactorNotBegun, "")
}

// hasSecondFactor records in the history that a second factor was turned on or off. It is not an input.
// It is a field rather than a new Action, because released clients would not know that action.
const hasSecondFactor Field = "hasSecondFactor"

func withSecondFactor(user *User, isOn bool) Change {
	change := unchanged(Updated, user)
	change.After.HasSecondFactor = isOn
	change.Fields = []FieldChange{{Field: hasSecondFactor, Before: !isOn, After: isOn}}
	return change
}

// AddsSecondFactor reports whether the change turns on the user's second factor.
func (c *Change) AddsSecondFactor() bool {
	return c.Sets(hasSecondFactor) && c.After.HasSecondFactor
}

// TurnOnSecondFactor decides on turning on the caller's own second factor.
func TurnOnSecondFactor(caller Caller, user *User) Change {
	change := withSecondFactor(user, true)
	change.Mail = noticeMail(SecondFactorOnMail, user)
	change.Problems = caller.CheckSignedIn()
	if change.Problems == nil && user.HasSecondFactor {
		change.Problems = Refuse(refusal.SecondFactorExists, "")
	}
	return change
}

// RemoveSecondFactor decides on removing the user's second factor. The caller's password must have been checked already.
func RemoveSecondFactor(caller Caller, user *User) Change {
	switch {
	case !caller.CanUpdate(user):
		return refused(refusal.MayNotRemoveSecondFactor, "")
	case caller.isScriptOf(user):
		return Change{Problems: caller.CheckSignedIn()}
	case !user.HasSecondFactor:
		return unchanged(Updated, user)
	}
	change := withSecondFactor(user, false)
	change.Mail = noticeMail(SecondFactorOffMail, user)
	return change
}
