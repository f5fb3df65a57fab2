package account

// Status names the first thing that keeps a user from signing in, or is StatusActive if nothing does.
type Status string

// The statuses, in order of precedence.
const (
	StatusErased      Status = "ERASED"
	StatusDeleted     Status = "DELETED"
	StatusDisabled    Status = "DISABLED"
	StatusLocked      Status = "LOCKED"
	StatusBlocked     Status = "BLOCKED"
	StatusNoPassword  Status = "NO_PASSWORD"
	StatusUnconfirmed Status = "UNCONFIRMED"
	StatusActive      Status = "ACTIVE"
)

// Status returns the user's status. The SQL in db/internal/list/filter.go, which filters by status, must apply the same rules.
func (u *User) Status() Status {
	switch {
	case u.ErasedAt != nil:
		return StatusErased
	case u.DeletedAt != nil:
		return StatusDeleted
	case u.AccountState != Active:
		return u.State()
	case u.SignInBlockedUntil != nil:
		return StatusBlocked
	case !u.HasPassword:
		return StatusNoPassword
	case !u.EmailConfirmed:
		return StatusUnconfirmed
	}
	return StatusActive
}

// Status returns the status of a user in this state, provided that nothing else keeps the user from signing in.
func (s State) Status() Status {
	switch s.ID {
	case Active:
		return StatusActive
	case locked:
		return StatusLocked
	}
	return StatusDisabled
}
