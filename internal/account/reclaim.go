package account

import (
	"flsusers/internal/refusal"
)

// Tampering is what has happened to the ways into an account since some date.
type Tampering struct {
	// FormerAddress is nil unless the address has changed since. WasConfirmed goes with it.
	FormerAddress *string
	WasConfirmed  *bool
	// IsPlanted means that another user has created the account since, and so has chosen its first address.
	IsPlanted bool
	// HasNewFactor means that a second factor was set up since.
	HasNewFactor bool
}

// CheckReclaiming refuses a caller who may not take the account back.
func (c Caller) CheckReclaiming(user *User) Problems {
	if c.IsScript || !c.Manages(user) && !c.CanRestore(user) {
		return Refuse(refusal.MayNotReclaim, "")
	}
	return nil
}

// Reclaim decides on taking a misused account back. It gets a new password, which ends its tokens and links.
// It also loses an address and a second factor that the thief may have given it, in the same commit, so the thief has no gap to use.
// A deleted account gets no password. Taking it back makes it safe to restore.
func Reclaim(caller Caller, user *User, since Tampering) Change {
	if problems := caller.CheckReclaiming(user); problems != nil {
		return Change{Problems: problems}
	}
	change := unchanged(Updated, user)
	if user.DeletedAt == nil {
		change = ChangePassword(caller, user)
	}
	after := &change.After
	if since.FormerAddress != nil && *since.FormerAddress != user.NotificationEmail {
		after.NotificationEmail = *since.FormerAddress
		if since.WasConfirmed != nil {
			after.EmailConfirmed = *since.WasConfirmed
		}
	}
	if since.IsPlanted { // Otherwise the reader of that address could ask for a new password.
		after.EmailConfirmed = false
	}
	if caller.ID == user.ID { // Or the caller could not sign in again.
		after.EmailConfirmed = user.EmailConfirmed
	}
	change.Fields = Diff(&user.Profile, &after.Profile)
	if since.HasNewFactor && user.HasSecondFactor {
		after.HasSecondFactor = false
		change.Fields = append(change.Fields, FieldChange{Field: hasSecondFactor, Before: true, After: false})
	}
	if user.DeletedAt == nil {
		change.Mail = notice(PasswordChangedMail, after)
	}
	return change
}
