package account

import (
	"flsusers/internal/refusal"
)

// Tampering describes how the means of access to an account have changed since a given time, when a misuse may have begun.
type Tampering struct {
	// FormerAddress is the address at that time, or nil if it has not changed since.
	// WasConfirmed says whether it was confirmed then.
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

// Reclaim decides on taking a misused account back from a thief. The account gets a new password, which revokes its tokens and
// links. The same commit removes an address and a second factor that the thief may have set, so the thief has no gap to use. A
// deleted account gets no password. Reclaiming it makes it safe to restore.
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
	if since.IsPlanted { // The thief may have chosen the address, and could otherwise reset the password through it.
		after.EmailConfirmed = false
	}
	if caller.ID == user.ID { // Callers who lost their own confirmation could not sign in again.
		after.EmailConfirmed = user.EmailConfirmed
	}
	change.Fields = Diff(&user.Profile, &after.Profile)
	if since.HasNewFactor && user.HasSecondFactor {
		after.HasSecondFactor = false
		change.Fields = append(change.Fields, FieldChange{Field: hasSecondFactor, Before: true, After: false})
	}
	if user.DeletedAt == nil {
		change.Mail = noticeMail(PasswordChangedMail, after)
	}
	return change
}
