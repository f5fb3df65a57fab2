package account

import (
	"github.com/google/uuid"

	"flsusers/internal/refusal"
)

// FactorPolicy says who can do next to nothing without a second factor. The empty one names nobody.
type FactorPolicy string

// The policies.
const (
	FactorOfAdministrators FactorPolicy = "administrators"
	FactorOfEveryone       FactorPolicy = "everyone"
)

// Lacks reports whether a user with these roles must set one up first.
func (p FactorPolicy) Lacks(hasOne bool, roleIDs []uuid.UUID) bool {
	return !hasOne && (p == FactorOfEveryone || p == FactorOfAdministrators && Caller{RoleIDs: roleIDs}.Reach() > OnlySelf)
}

// CheckRenewingCodes is about the caller's own recovery codes.
func CheckRenewingCodes(caller Caller, user *User) Problems {
	if problems := caller.CheckSignedIn(); problems != nil || user.HasSecondFactor {
		return problems
	}
	return Refuse(refusal.NoSecondFactor, "")
}

// NeedsSecondFactor answers a right password that came without a code.
func NeedsSecondFactor() Problems {
	return Refuse(refusal.CodeRequired, "code")
}

// WrongCode is also the answer for one that has been used.
func WrongCode() Problems {
	return Refuse(refusal.WrongCode, "code")
}

// SecondFactorNotBegun refuses a confirmation from another session than the one that began it.
func SecondFactorNotBegun() Problems {
	return Refuse(refusal.SecondFactorNotBegun, "")
}

// hasSecondFactor is a field in the history, though no input. A new Action would be a value that released clients do not know.
const hasSecondFactor Field = "hasSecondFactor"

func withSecondFactor(user *User, isOn bool) Change {
	change := unchanged(Updated, user)
	change.After.HasSecondFactor = isOn
	change.Fields = []FieldChange{{Field: hasSecondFactor, Before: !isOn, After: isOn}}
	return change
}

// AddsSecondFactor reports whether the change turns it on.
func (c *Change) AddsSecondFactor() bool {
	return c.Sets(hasSecondFactor) && c.After.HasSecondFactor
}

// TurnOnSecondFactor decides on the caller's own.
func TurnOnSecondFactor(caller Caller, user *User) Change {
	change := withSecondFactor(user, true)
	change.Mail = notice(SecondFactorOnMail, user)
	change.Problems = caller.CheckSignedIn()
	if change.Problems == nil && user.HasSecondFactor {
		change.Problems = Refuse(refusal.SecondFactorExists, "")
	}
	return change
}

// RemoveSecondFactor decides for a caller whose password has been checked.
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
	change.Mail = notice(SecondFactorOffMail, user)
	return change
}
