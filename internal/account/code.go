package account

import (
	"time"

	"flsusers/internal/refusal"
)

// Purpose is what the code in a link is good for.
type Purpose string

// The purposes.
const (
	// Invitation confirms the address, and sets a first password.
	Invitation Purpose = "INVITATION"
	// Reset sets a password.
	Reset Purpose = "RESET"
	// HandedOver confirms the address and sets any password, since an administrator vouches for its holder.
	HandedOver Purpose = "HANDED_OVER"
	// NewAddress gives the user the address that it was mailed to.
	NewAddress Purpose = "NEW_ADDRESS"
	// Spent has set a password. It only lets the same request succeed again.
	Spent Purpose = "SPENT"
)

// Lifetime is how long such a code lasts.
func (p Purpose) Lifetime() time.Duration {
	switch p {
	case Invitation:
		return 7 * 24 * time.Hour
	case Reset:
		return time.Hour
	case Spent:
		return 5 * time.Minute
	}
	return 24 * time.Hour
}

// SetsPasswordOf reports whether the holder of such a code may choose the user's password.
func (p Purpose) SetsPasswordOf(user *User) bool {
	return p == Reset || p == HandedOver || p == Invitation && !user.HasPassword
}

// BadCode is the one answer for a code that is unknown, used, expired, void, another user's, or for another purpose.
func BadCode() Problems {
	return Refuse(refusal.BadLink, "code")
}

// MayHandOver reports whether the maker of a link could still make it, with a token like the one that did. If not, the link does not work.
func MayHandOver(maker, user *User, membersOnly bool) bool {
	if maker == nil || !maker.isActive() {
		return false
	}
	caller := maker.AsCaller()
	caller.MembersOnly = membersOnly
	return caller.Manages(user)
}

// CheckOwnLink refuses a link that needs its user's sign-in to anyone else.
func (c Caller) CheckOwnLink(user *User) Problems {
	if c.ID != user.ID || c.IsScript {
		return Refuse(refusal.LinkNeedsSignIn, "")
	}
	return nil
}

// HandOverLink decides on a link that an administrator passes on to a user.
func HandOverLink(caller Caller, user *User) Change {
	if !caller.Manages(user) {
		return refused(refusal.MayNotHandOverLink, "")
	}
	if caller.needsPasswordToReplaceIt(user) {
		return Change{Problems: caller.withoutPassword("")}
	}
	if user.AccountState != Active {
		return refused(refusal.LinkNeedsActiveUser, "id")
	}
	change := unchanged(Updated, user)
	change.NewCode = HandedOver
	return change
}

// ConfirmEmail decides for the holder of a good code, which stays good.
func ConfirmEmail(user *User, purpose Purpose) Change {
	change := unchanged(Updated, user)
	change.After.EmailConfirmed = true
	change.Fields = Diff(&user.Profile, &change.After.Profile)
	change.AwaitsPassword = purpose.SetsPasswordOf(user)
	return change
}

// ConfirmNewAddress decides for the holder of the code that was mailed to the address.
func ConfirmNewAddress(user *User, address string) Change {
	change := unchanged(Updated, user)
	change.After.NotificationEmail, change.After.EmailConfirmed = address, true
	change.Fields = Diff(&user.Profile, &change.After.Profile)
	if change.Sets(NotificationEmail) {
		change.Mail = notice(AddressChangedMail, user)
	}
	if change.Mail != nil {
		change.Mail.IsAwaited = true // Its request has counted against the cap, which must not silence the warning.
	}
	return change
}

// ResetPassword decides for the holder of a good code.
func ResetPassword(user *User, purpose Purpose) Change {
	if !purpose.SetsPasswordOf(user) {
		return Change{Problems: BadCode()}
	}
	change := ChangePassword(user.AsCaller(), user)
	change.cause = resetPassword
	if purpose != Reset {
		change.After.EmailConfirmed = true
		change.Fields = Diff(&user.Profile, &change.After.Profile)
	}
	return change
}
