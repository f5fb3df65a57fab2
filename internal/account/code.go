package account

import (
	"time"

	"flsusers/internal/refusal"
)

// Purpose says what the secret code in a link may be used for.
type Purpose string

// The purposes.
const (
	// Invitation confirms the address, and sets a first password.
	Invitation Purpose = "INVITATION"
	// Reset sets a password.
	Reset Purpose = "RESET"
	// HandedOver is for a link that an administrator passes on. It confirms the address and sets a password, even if the user
	// already has one, since the administrator vouches for the link's holder.
	HandedOver Purpose = "HANDED_OVER"
	// NewAddress gives the user the address that it was mailed to.
	NewAddress Purpose = "NEW_ADDRESS"
	// Spent marks a code that has already set a password. It only lets a retry of the same request succeed.
	Spent Purpose = "SPENT"
)

// Lifetime returns how long a code with this purpose stays valid.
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

// SetsPasswordOf reports whether the holder of a code with this purpose may choose the user's password.
func (p Purpose) SetsPasswordOf(user *User) bool {
	return p == Reset || p == HandedOver || p == Invitation && !user.HasPassword
}

// BadCode returns the refusal for a code that cannot be used. It is the same whether the code is unknown, used, expired, revoked,
// another user's, or for another purpose.
func BadCode() Problems {
	return Refuse(refusal.BadLink, "code")
}

// MayHandOver reports whether the administrator who made a link for the user would still be allowed to make it.
// If not, the link does not work. membersOnly says whether the link was made with a members-only token.
func MayHandOver(maker, user *User, membersOnly bool) bool {
	if maker == nil || !maker.isActive() {
		return false
	}
	caller := maker.AsCaller()
	caller.MembersOnly = membersOnly
	return caller.Manages(user)
}

// CheckOwnLink checks the caller who uses a link that needs a sign-in. It refuses anyone but the link's own user, signed in.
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
	if caller.needsOldPassword(user) {
		return Change{Problems: caller.refuseWithoutPassword("")}
	}
	if user.AccountState != Active {
		return refused(refusal.LinkNeedsActiveUser, "id")
	}
	change := unchanged(Updated, user)
	change.NewCode = HandedOver
	return change
}

// ConfirmEmail decides on confirming the user's address, for the holder of a valid code. The code stays valid afterwards.
func ConfirmEmail(user *User, purpose Purpose) Change {
	change := unchanged(Updated, user)
	change.After.EmailConfirmed = true
	change.Fields = Diff(&user.Profile, &change.After.Profile)
	change.AwaitsPassword = purpose.SetsPasswordOf(user)
	return change
}

// ConfirmNewAddress decides on giving the user a new, confirmed address, for the holder of the code that was mailed to it.
func ConfirmNewAddress(user *User, address string) Change {
	change := unchanged(Updated, user)
	change.After.NotificationEmail, change.After.EmailConfirmed = address, true
	change.Fields = Diff(&user.Profile, &change.After.Profile)
	if change.Sets(NotificationEmail) {
		change.Mail = noticeMail(AddressChangedMail, user)
	}
	if change.Mail != nil {
		// This exempts the warning from MaxCappedMails. The request for the address has counted already, and must not silence it.
		change.Mail.IsAwaited = true
	}
	return change
}

// ResetPassword decides on a new password for the holder of a valid code. Any code but a Reset also confirms the address.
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
