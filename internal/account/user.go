// Package account holds the rules about users: what a valid one looks like and
// who may change what. It knows no transport and no SQL.
package account

import (
	"slices"
	"time"

	"flsusers/internal/refusal"

	"github.com/google/uuid"
)

// User is a stored account, without its password.
type User struct {
	ID uuid.UUID
	Profile
	Version   int32
	CreatedAt time.Time
	UpdatedAt time.Time
	DeletedAt *time.Time
	ErasedAt  *time.Time

	HasSecondFactor bool
	LastSignInAt    *time.Time
	HasPassword     bool
	// SignInBlockedUntil is set while wrong passwords block the user's name.
	SignInBlockedUntil *time.Time
}

// AsCaller returns the user as the Caller of a request.
func (u *User) AsCaller() Caller {
	return Caller{ID: u.ID, ClubID: u.ClubID, RoleIDs: u.RoleIDs}
}

// IsAdministrator reports whether the user administers a club or the system.
func (p *Profile) IsAdministrator() bool {
	return p.holds(SystemAdministrator) || p.holds(ClubAdministrator)
}

func (p *Profile) holds(role uuid.UUID) bool {
	return slices.Contains(p.RoleIDs, role)
}

func (u *User) isActive() bool {
	return u.DeletedAt == nil && u.AccountState == Active
}

// IsSystemAdministrator reports whether the user holds the role SystemAdministrator, whether or not the account is active.
func (u *User) IsSystemAdministrator() bool {
	return u.holds(SystemAdministrator)
}

// IsActiveSystemAdministrator reports whether the user is a system administrator whose account is active and not deleted.
// The SQL view active_system_administrators must apply the same rule.
func (u *User) IsActiveSystemAdministrator() bool {
	return u.isActive() && u.IsSystemAdministrator()
}

// CheckSignIn says what keeps a user who knows the password from signing in.
func (u *User) CheckSignIn() Problems {
	switch {
	case u.AccountState != Active:
		return Refuse(refusal.AccountNotActive, "")
	case !u.EmailConfirmed:
		return Refuse(refusal.AddressNotConfirmed, "")
	}
	return nil
}

// TextSize estimates how many bytes the remarks, and the role ids beyond the first UsualRoles, take in a response.
// The other fields are short, and are not counted.
func (p *Profile) TextSize() int {
	return encodedSize(orZero(p.Remarks)) + sizeOfFurtherRoles(len(p.RoleIDs))
}

func sizeOfFurtherRoles(count int) int {
	const quotedID = 39
	return max(count-UsualRoles, 0) * quotedID
}
