package account

import (
	"slices"

	"flsusers/internal/refusal"

	"github.com/google/uuid"
)

// Caller is who asks for something, with the rights held at this moment.
type Caller struct {
	ID      uuid.UUID
	ClubID  uuid.UUID
	RoleIDs []uuid.UUID
	// IsScript marks one who came with an API token, or with an app's.
	IsScript bool
	// MembersOnly marks an API token that neither grants the LeadingRoles nor changes their holders.
	MembersOnly bool
	// IsHardened is set under Rules.Hardened, and for the console.
	IsHardened bool
}

// needsPasswordFor reports whether the user's password and address are the caller's own, and change only with the present password.
func (c Caller) needsPasswordFor(u *User) bool {
	return c.ID == u.ID && (c.IsScript || c.IsHardened)
}

// needsPasswordToReplaceIt adds a user with a second factor, which a new password would be enough to remove.
func (c Caller) needsPasswordToReplaceIt(u *User) bool {
	return c.needsPasswordFor(u) || c.ID == u.ID && u.HasSecondFactor
}

// isScriptOf reports whether an API token acts on its own user. It must not lift a block, or it could guess at the second factor for ever.
func (c Caller) isScriptOf(u *User) bool {
	return c.IsScript && c.ID == u.ID
}

// withoutPassword is the refusal of such a change.
func (c Caller) withoutPassword(field Field) Problems {
	if c.IsScript {
		return Refuse(refusal.NeedsSignIn, field)
	}
	return Refuse(refusal.NeedsPresentPassword, field)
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

// Sees reports whether the user is one whom the caller may see.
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
	return u.DeletedAt == nil && c.outranks(u)
}

// CanRestore reports whether the caller may restore the user, and so also erase it.
func (c Caller) CanRestore(u *User) bool {
	return u.DeletedAt != nil && u.ErasedAt == nil && c.outranks(u)
}

// outranks is Manages for a user who may be deleted.
func (c Caller) outranks(u *User) bool {
	reach := c.Reach()
	hasRank := reach == Everyone || reach == OwnClub && u.ClubID == c.ClubID && !u.privileged()
	return hasRank && !c.isBarredFrom(&u.Profile)
}

// CanUpdate reports whether the caller may change at least one of the user's fields.
func (c Caller) CanUpdate(u *User) bool {
	return c.Manages(u) || u.ID == c.ID && !c.isBarredFrom(&u.Profile)
}

// EditableFields lists the fields to which the caller may give another value.
func (c Caller) EditableFields(u *User) []Field {
	editable := []Field{}
	for _, field := range fields {
		if c.mayEdit(field.name, u) {
			editable = append(editable, field.name)
		}
	}
	return editable
}

func (c Caller) mayEdit(field Field, u *User) bool {
	if field == NotificationEmail && c.needsPasswordFor(u) {
		return false
	}
	switch specOf(field).editors {
	case systemAdministrators:
		return c.Manages(u) && c.Reach() == Everyone
	case ownerToo:
		return c.CanUpdate(u)
	}
	return c.Manages(u)
}

func (f Field) isIgnoredFromOwner() bool {
	spec := specOf(f)
	return spec != nil && spec.editors == ignoredFromOwner
}

// CanGrant reports whether the caller may give the role to those whom the caller manages.
func (c Caller) CanGrant(role uuid.UUID) bool {
	holder := Profile{RoleIDs: []uuid.UUID{role}}
	hasRank := c.Reach() == Everyone || c.Reach() == OwnClub && !holder.privileged()
	return hasRank && !c.isBarredFrom(&holder)
}

// PrivilegedRoles put their holders beyond a club administrator. The SQL function privileged_roles is their twin.
var PrivilegedRoles = []uuid.UUID{SystemAdministrator, WorkflowExecutor}

func (p *Profile) privileged() bool {
	return slices.ContainsFunc(PrivilegedRoles, p.holds)
}

// permit checks the right to give one field of the user its value in after.
func (c Caller) permit(field Field, user *User, after *Profile) Problems {
	switch {
	case field == NotificationEmail && c.needsPasswordFor(user):
		return c.withoutPassword(field)
	case field == UserName && c.isScriptOf(user): // A block belongs to the name.
		return Refuse(refusal.MayNotChangeField, field)
	case field == RoleIDs && c.isBarredFrom(after):
		return Refuse(refusal.MembersOnlyToken, field)
	case c.Reach() == Everyone:
		return nil
	case field == ClubID && c.Manages(user) && after.ClubID == c.ClubID: // A new user of the caller's own club.
		return nil
	case field == ClubID && c.Manages(user):
		return Refuse(refusal.MayNotChooseClub, field)
	case !c.mayEdit(field, user):
		return Refuse(refusal.MayNotChangeField, field)
	case field == RoleIDs && after.privileged():
		return Refuse(refusal.MayNotGrantRole, field)
	}
	return nil
}
