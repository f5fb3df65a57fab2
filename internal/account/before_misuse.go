package account

import (
	"slices"

	"github.com/google/uuid"
)

// BeforeMisuse is a user as of the time at which a misuse began. For a user who was created later, it has the first values.
type BeforeMisuse struct {
	// IsPlanted is as in Tampering.
	IsPlanted bool `json:"isPlanted"`
	// Values has the fields that have changed since, but for the remarks, which may be long.
	Values Base `json:"values"`
}

// keepClosed takes out of an undo's patch whatever would open the account further than it was before the misuse.
// A thief with two accounts could otherwise set an address with one, take it away with the other, and have us bring it back.
func (b *BeforeMisuse) keepClosed(user *User, patch Patch) Patch {
	if b == nil {
		return patch
	}
	former := b.Values.profileOf(user)
	former.EmailConfirmed = former.EmailConfirmed && !b.IsPlanted
	undone := user.Profile
	if patch.apply(&undone) != nil {
		return patch // The update refuses it.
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

// isBack reports whether a field that has changed since has its former value again.
func (b *BeforeMisuse) isBack(user *User, field Field) bool {
	if b == nil {
		return false
	}
	former, isKnown := b.Values[field]
	return isKnown && isBackAt(user, FieldChange{Field: field, Before: former})
}
