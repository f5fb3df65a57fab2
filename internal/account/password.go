package account

import (
	"time"

	"flsusers/internal/refusal"

	"github.com/google/uuid"
	"golang.org/x/text/unicode/norm"
)

// The inputs that hold passwords.
const (
	OldPassword Field = "oldPassword"
	NewPassword Field = "newPassword"
)

const (
	minPassword = 8
	maxPassword = 255
)

// CheckPassword checks a new password.
func CheckPassword(field Field, password string) Problems {
	password = norm.NFC.String(password) // Measure the password in the form in which it is hashed.
	problems := CheckText(field, password, maxPassword)
	if problems == nil && utf16Length(password) < minPassword {
		return RefuseAt(refusal.PasswordTooShort, field, minPassword)
	}
	return problems
}

// CheckPasswordChange checks a caller's change of their own password, except for comparing the old password with the stored hash.
func CheckPasswordChange(caller Caller, userID *uuid.UUID, oldPassword, newPassword string) Problems {
	if userID != nil && *userID != caller.ID {
		return Refuse(refusal.NotOwnPassword, "id")
	}
	if caller.IsScript {
		return caller.CheckSignedIn()
	}
	return append(RequirePassword(OldPassword, oldPassword), CheckPassword(NewPassword, newPassword)...)
}

// RequirePassword refuses a request that leaves the current password empty, so that the omission does not count as a wrong guess.
func RequirePassword(field Field, password string) Problems {
	if password == "" {
		return required(field)
	}
	return nil
}

// SetPassword decides on a password that an administrator sets without knowing the old one.
func SetPassword(caller Caller, user *User, newPassword string) Change {
	if !caller.Manages(user) {
		return refused(refusal.MayNotSetPassword, "")
	}
	if caller.needsOldPassword(user) {
		return Change{Problems: caller.refuseWithoutPassword("")}
	}
	change := ChangePassword(caller, user)
	change.Problems = CheckPassword(NewPassword, newPassword)
	return change
}

// ChangeKnownPassword is ChangePassword for a user who has given the correct old password. The user's API tokens stay valid.
func ChangeKnownPassword(caller Caller, user *User) Change {
	change := ChangePassword(caller, user)
	KeepAPITokens(&change)
	return change
}

// ImportPassword marks an update as also bringing a new password from the old server.
// It changes no field, since the update already holds what the old server knows about that password.
func ImportPassword(update *Change) {
	update.Action, update.cause = PasswordChanged, importedPassword
}

// KeepAPITokens marks a password change as made with the old password, so that it does not revoke the user's API tokens.
func KeepAPITokens(change *Change) {
	change.cause = ownPassword
}

// SamePassword refuses a new password that equals the current one, where it must differ: in a forced change, or in a reclaim.
func SamePassword() Problems {
	return Refuse(refusal.PasswordUnchanged, NewPassword)
}

// ChangePassword returns the change that records a new password. It checks no rights.
// Only a user's own change clears ForcePasswordChangeNextLogon, with which an administrator may have demanded it.
func ChangePassword(caller Caller, user *User) Change {
	change := unchanged(PasswordChanged, user)
	if user.HasPassword {
		change.Mail = noticeMail(PasswordChangedMail, user)
	}
	change.After.HasPassword = true
	change.After.SignInBlockedUntil = nil
	change.After.LastPasswordChangeOn = new(time.Now().UTC().Truncate(time.Microsecond))
	if caller.ID == user.ID {
		change.After.ForcePasswordChangeNextLogon = false
	}
	change.Fields = Diff(&user.Profile, &change.After.Profile)
	return change
}
