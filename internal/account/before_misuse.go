package account

import (
	"slices"

	"github.com/google/uuid"
)

// BeforeMisuse is a user's state at the time when a misuse began. For a user who was created later, it has the initial values.
type BeforeMisuse struct {
	// IsPlanted means that another user has created the account since the misuse began, and so has chosen its first address.
	IsPlanted bool `json:"isPlanted"`
	// Values has the former values of the fields that have changed since. The remarks are left out, since they may be long.
	Values Base `json:"values"`
}

// withoutRegainedAccess removes from an undo's patch whatever would give more access to the account than there was before the
// misuse: another address, a confirmation, an activation or one of the LeadingRoles. Otherwise a thief with two accounts could
// set an address with the first account, replace it with the second, and have the undo of that replacement bring it back.
func (b *BeforeMisuse) withoutRegainedAccess(user *User, patch Patch) Patch {
	if b == nil {
		return patch
	}
	former := b.Values.profileOf(user)
	former.EmailConfirmed = former.EmailConfirmed && !b.IsPlanted
	undone := user.Profile
	if patch.apply(&undone) != nil {
		return patch // The patch is invalid, and Update will refuse it.
	}
	if undone.NotificationEmail != former.NotificationEmail {
		delete(patch, NotificationEmail)
	}
	if undone.EmailConfirmed && (!former.EmailConfirmed || undone.NotificationEmail != former.NotificationEmail) {
		delete(patch, EmailConfirmed)
	}
	if undone.AccountState == Active && former.AccountState != Active {
		delete(patch, AccountState)
	}
	isUnearned := func(role uuid.UUID) bool {
		return slices.Contains(LeadingRoles, role) && !former.holds(role) && !user.holds(role)
	}
	if slices.ContainsFunc(undone.RoleIDs, isUnearned) {
		delete(patch, AddRoleIDs)
		delete(patch, RemoveRoleIDs)
		patch[RoleIDs] = slices.DeleteFunc(slices.Clone(undone.RoleIDs), isUnearned)
	}
	return patch
}

// hasValueAgain reports whether a field that has changed since the misuse began is back at its value from before the misuse.
func (b *BeforeMisuse) hasValueAgain(user *User, field Field) bool {
	if b == nil {
		return false
	}
	former, isKnown := b.Values[field]
	return isKnown && hasFormerValue(user, FieldChange{Field: field, Before: former})
}
