package account

import (
	"slices"

	"github.com/google/uuid"
)

// Caller is who asks for something, with the rights held at this moment.
type Caller struct {
	ID      uuid.UUID
	ClubID  uuid.UUID
	RoleIDs []uuid.UUID
}

// Operator is whoever runs a command against the database: all rights, and no account.
var Operator = Caller{RoleIDs: []uuid.UUID{SystemAdministrator}}

// Reach is how far a caller sees.
type Reach int

// The reaches, narrowest first.
const (
	OnlySelf Reach = iota
	OwnClub
	Everyone
)

// Reach follows from the caller's roles.
func (c Caller) Reach() Reach {
	switch {
	case slices.Contains(c.RoleIDs, SystemAdministrator):
		return Everyone
	case slices.Contains(c.RoleIDs, ClubAdministrator):
		return OwnClub
	}
	return OnlySelf
}

// Sees reports whether the user is in the caller's sight.
func (c Caller) Sees(u *User) bool {
	reach := c.Reach()
	return reach == Everyone || reach == OwnClub && u.ClubID == c.ClubID || u.ID == c.ID
}

// SeesAllOf reports whether the caller still sees everyone that an earlier self saw.
func (c Caller) SeesAllOf(earlier Caller) bool {
	if c.Reach() == OwnClub && earlier.Reach() == OwnClub {
		return c.ClubID == earlier.ClubID
	}
	return c.Reach() >= earlier.Reach()
}

// Manages reports whether the caller has an administrator's rights over the user.
func (c Caller) Manages(u *User) bool {
	if u.DeletedAt != nil {
		return false
	}
	reach := c.Reach()
	return reach == Everyone || reach == OwnClub && u.ClubID == c.ClubID && !u.privileged()
}

// CanUpdate reports whether the caller may change at least one of the user's fields.
func (c Caller) CanUpdate(u *User) bool {
	return c.Manages(u) || u.ID == c.ID
}

// privileged users are beyond a club administrator.
func (p *Profile) privileged() bool {
	return p.holds(SystemAdministrator) || p.holds(WorkflowExecutor)
}

// permit checks the right to give one field of the user its value in after.
func (c Caller) permit(field Field, user *User, after *Profile) Problems {
	switch {
	case c.Reach() == Everyone:
		return nil
	case !c.Manages(user):
		if user.ID == c.ID && (field == FriendlyName || field == NotificationEmail || field == LanguageID) {
			return nil
		}
		return Refuse(Forbidden, field, "You may not change the %s field of this user.", field)
	case field == ClubID && after.ClubID != c.ClubID:
		return Refuse(Forbidden, field, "Only a system administrator may set the %s field to another club.", field)
	case field == RoleIDs && after.privileged():
		return Refuse(Forbidden, field, "Only a system administrator may grant SystemAdministrator or WorkflowExecutor.")
	}
	return nil
}
