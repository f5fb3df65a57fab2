package account

import "time"

// Purpose is what the code in a link is good for.
type Purpose string

// The purposes.
const (
	// Invitation confirms the address.
	Invitation Purpose = "INVITATION"
	// Reset sets a password.
	Reset Purpose = "RESET"
	// HandedOver does both, since an administrator vouches for its holder.
	HandedOver Purpose = "HANDED_OVER"
)

// Lifetime is how long such a code lasts.
func (p Purpose) Lifetime() time.Duration {
	if p == Reset {
		return time.Hour
	}
	return 24 * time.Hour
}

// BadCode is the one answer for a code that is unknown, used, expired, void, another user's, or for another purpose.
func BadCode() Problems {
	return Refuse(Invalid, "code", "This link does not work. It may have expired or been used already. Ask for a new one.")
}

// MayHandOver reports whether the maker of a link could still make it. If not, the link does not work.
func MayHandOver(maker, user *User) bool {
	return maker != nil && maker.isActive() && maker.AsCaller().Manages(user)
}

// HandOverLink decides on a link that an administrator passes on to a user.
func HandOverLink(caller Caller, user *User) Change {
	if !caller.Manages(user) {
		return refused(Forbidden, "", "You may not make a password link for this user.")
	}
	if user.AccountState != Active {
		return refused(Invalid, "id", "Only an active user can get a password link.")
	}
	change := unchanged(Updated, user)
	change.NewCode = HandedOver
	return change
}

// ConfirmEmail decides for the holder of a good code.
func ConfirmEmail(user *User, purpose Purpose) Change {
	change := unchanged(Updated, user)
	change.After.EmailConfirmed = true
	change.Fields = Diff(&user.Profile, &change.After.Profile)
	switch {
	case purpose == HandedOver:
		change.KeepsCode = true // A new one would outlive its maker's right.
	case !user.HasPassword:
		change.NewCode = Reset
	}
	return change
}

// ResetPassword decides for the holder of a good code.
func ResetPassword(user *User, purpose Purpose) Change {
	change := ChangePassword(user.AsCaller(), user)
	if purpose == HandedOver {
		change.After.EmailConfirmed = true
		change.Fields = Diff(&user.Profile, &change.After.Profile)
	}
	return change
}
