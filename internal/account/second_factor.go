package account

// NeedsSecondFactor answers a right password that came without a code.
func NeedsSecondFactor() Problems {
	return Refuse(SecondFactorRequired, "code",
		"This account also needs the code from its authenticator app. If there is no field for it, type it straight after the password.")
}

// WrongCode is also the answer for one that has been used.
func WrongCode() Problems {
	return Refuse(Invalid, "code", "This code is wrong or has been used. Try the next one that your app shows.")
}

// SecondFactorNotBegun refuses a confirmation from another session than the one that began it.
func SecondFactorNotBegun() Problems {
	return Refuse(Invalid, "", "No second factor is being set up in this session. Start again.")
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
		change.Problems = Refuse(Invalid, "", "Your account has a second factor already. Remove that first.")
	}
	return change
}

// RemoveSecondFactor decides for a caller whose password has been checked.
func RemoveSecondFactor(caller Caller, user *User) Change {
	switch {
	case !caller.CanUpdate(user):
		return refused(Forbidden, "", "You may not remove this user's second factor.")
	case caller.isScriptOf(user):
		return Change{Problems: caller.CheckSignedIn()}
	case !user.HasSecondFactor:
		return unchanged(Updated, user)
	}
	change := withSecondFactor(user, false)
	change.Mail = notice(SecondFactorOffMail, user)
	return change
}
