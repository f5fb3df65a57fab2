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
	password = norm.NFC.String(password) // As it is hashed.
	problems := CheckText(field, password, maxPassword)
	if problems == nil && length(password) < minPassword {
		return RefuseAt(refusal.PasswordTooShort, field, minPassword)
	}
	return problems
}

// CheckPasswordChange checks a caller's change of their own password, as far as that needs no hash.
func CheckPasswordChange(caller Caller, userID *uuid.UUID, oldPassword, newPassword string) Problems {
	if userID != nil && *userID != caller.ID {
		return Refuse(refusal.NotOwnPassword, "id")
	}
	if caller.IsScript {
		return caller.CheckSignedIn()
	}
	return append(CheckSent(OldPassword, oldPassword), CheckPassword(NewPassword, newPassword)...)
}

// CheckSent refuses a present password that is missing, so that this does not count as a wrong guess.
func CheckSent(field Field, password string) Problems {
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
	if caller.needsPasswordToReplaceIt(user) {
		return Change{Problems: caller.withoutPassword("")}
	}
	change := ChangePassword(caller, user)
	change.Problems = CheckPassword(NewPassword, newPassword)
	return change
}

// ChangeKnownPassword is ChangePassword for a user who has shown the old one.
func ChangeKnownPassword(caller Caller, user *User) Change {
	change := ChangePassword(caller, user)
	KeepAPITokens(&change)
	return change
}

// ImportPassword has an update also bring the password from the old server. What is known about that is in the update.
func ImportPassword(update *Change) {
	update.Action, update.cause = PasswordChanged, importedPassword
}

// KeepAPITokens has a new password count as typed together with the old one.
func KeepAPITokens(change *Change) {
	change.cause = ownPassword
}

// SamePassword refuses the present password where a new one is demanded.
func SamePassword() Problems {
	return Refuse(refusal.PasswordUnchanged, NewPassword)
}

// ChangePassword records a new password. A user's own change is the one that an administrator may have forced.
func ChangePassword(caller Caller, user *User) Change {
	change := unchanged(PasswordChanged, user)
	if user.HasPassword {
		change.Mail = notice(PasswordChangedMail, user)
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
