package account

import (
	"slices"

	"flsusers/internal/refusal"

	"github.com/google/uuid"
)

// Caller is the user who makes a request, with the rights that the user holds at this moment.
type Caller struct {
	ID      uuid.UUID
	ClubID  uuid.UUID
	RoleIDs []uuid.UUID
	// IsScript marks a caller who uses an API token or an app's token, rather than a sign-in with a password.
	IsScript bool
	// MembersOnly marks an API token that may neither grant the LeadingRoles nor change the users who hold them.
	MembersOnly bool
	// IsHardened is set under Rules.Hardened, and for every request from the console.
	IsHardened bool
}

// needsPasswordFor reports whether the user is the caller, and cannot change their own password or address with the token alone.
// A hardened caller must also give the current password, and a script is refused.
func (c Caller) needsPasswordFor(u *User) bool {
	return c.ID == u.ID && (c.IsScript || c.IsHardened)
}

// needsOldPassword reports whether the user is the caller, and may replace their password only by giving the old one.
// Besides the cases of needsPasswordFor, that applies to a user with a second factor, since a password
// is enough to remove the factor.
func (c Caller) needsOldPassword(u *User) bool {
	return c.needsPasswordFor(u) || c.ID == u.ID && u.HasSecondFactor
}

// isScriptOf reports whether the caller is a script that acts on its own user. Such a script must not lift a block,
// or it could keep guessing the second factor's code for ever.
func (c Caller) isScriptOf(u *User) bool {
	return c.IsScript && c.ID == u.ID
}

// refuseWithoutPassword returns the refusal for a change to the caller's own password or address that needs the current password.
func (c Caller) refuseWithoutPassword(field Field) Problems {
	if c.IsScript {
		return Refuse(refusal.NeedsSignIn, field)
	}
	return Refuse(refusal.NeedsPresentPassword, field)
}

// Operator is the caller for commands that run directly against the database. It has all rights, and no account.
var Operator = Caller{RoleIDs: []uuid.UUID{SystemAdministrator}}

// Reach says which users a caller can see.
type Reach int

// The reaches, narrowest first.
const (
	OnlySelf Reach = iota
	OwnClub
	Everyone
)

// Reach returns which users the caller can see, which depends on the caller's roles.
func (c Caller) Reach() Reach {
	switch {
	case slices.Contains(c.RoleIDs, SystemAdministrator):
		return Everyone
	case slices.Contains(c.RoleIDs, ClubAdministrator):
		return OwnClub
	}
	return OnlySelf
}

// Sees reports whether the caller may see the user.
func (c Caller) Sees(u *User) bool {
	reach := c.Reach()
	return reach == Everyone || reach == OwnClub && u.ClubID == c.ClubID || u.ID == c.ID
}

// SeesAllOf reports whether the caller still sees every user that the same caller saw with the earlier roles and club.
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

// outranks is like Manages, but can also be true for a deleted user.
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

// CanGrant reports whether the caller may give the role to the users whom the caller manages.
func (c Caller) CanGrant(role uuid.UUID) bool {
	holder := Profile{RoleIDs: []uuid.UUID{role}}
	hasRank := c.Reach() == Everyone || c.Reach() == OwnClub && !holder.privileged()
	return hasRank && !c.isBarredFrom(&holder)
}

// PrivilegedRoles are the roles that a club administrator cannot grant, and whose holders a club administrator cannot manage.
// The SQL function privileged_roles must list the same roles.
var PrivilegedRoles = []uuid.UUID{SystemAdministrator, WorkflowExecutor}

func (p *Profile) privileged() bool {
	return slices.ContainsFunc(PrivilegedRoles, p.holds)
}

// checkFieldRight checks the caller's right to change one field of the user to the value that it has in after.
func (c Caller) checkFieldRight(field Field, user *User, after *Profile) Problems {
	switch {
	case field == NotificationEmail && c.needsPasswordFor(user):
		return c.refuseWithoutPassword(field)
	case field == UserName && c.isScriptOf(user): // A block is tied to the name, so a new name would lift it.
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
