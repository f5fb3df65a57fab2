package security

import (
	"flsusers/internal/account"
	"flsusers/internal/refusal"
)

var causeOfReason = map[refusal.Reason]Cause{
	refusal.WrongNameOrPassword: WrongPassword,
	refusal.WrongPassword:       WrongPassword,
	refusal.WrongCode:           WrongCode,
	refusal.CodeRequired:        NoCode,
	refusal.NameBlocked:         NameBlocked,
	refusal.AccountNotActive:    NotActive,
	refusal.AddressNotConfirmed: NotConfirmed,
}

// RefusedTry is a try at a password that did not get in.
type RefusedTry struct {
	// User is nil if the name means nobody.
	User   *account.User
	Reason refusal.Reason
	Door   account.Door
	// IsLast is set if no further wrong try is allowed.
	IsLast bool
}

// Events returns what the log records of the try. An unknown name is not recorded, since it may be a password in the wrong field.
func (t RefusedTry) Events() []Event {
	cause, isKnown := causeOfReason[t.Reason]
	switch {
	case t.User == nil || !isKnown:
		return nil
	case cause == NoCode && t.Door != account.REST: // Other clients go on to ask for the code.
		return nil
	case cause == WrongPassword && !t.User.HasPassword:
		cause = NoPassword
	}
	event := cause.About(t.User.ID)
	if t.IsLast && event.Kind == SignInFailed {
		return []Event{event, SignInBlocked.About(t.User.ID)}
	}
	return []Event{event}
}
