package account

// Status is the first thing that keeps a user from signing in.
type Status string

// The statuses, in the order in which they count.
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

// Status has a twin in SQL, for filtering: see db/internal/list/filter.go.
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

// Status is that of a user in this state whom nothing else keeps from signing in.
func (s State) Status() Status {
	switch s.ID {
	case Active:
		return StatusActive
	case locked:
		return StatusLocked
	}
	return StatusDisabled
}
