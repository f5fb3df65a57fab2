package account

import (
	"crypto/rand"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/google/uuid"

	"flsusers/internal/refusal"
	"flsusers/internal/texts"
)

// A custom role is made here. It is shared by all clubs, or belongs to one, and then no other club learns of it.

// customPrefix keeps the key of a role that is made here from being one by which the old server grants a right.
// The SQL function look_up_roles knows it too.
const customPrefix = "custom-"

// MaxClubRoles is how many roles of its own a club can have.
const MaxClubRoles = 100

// IsCustom reports whether the role was made here, and so can be renamed and deleted.
func (r *Role) IsCustom() bool {
	return strings.HasPrefix(r.Key, customPrefix)
}

// IsShared reports whether the role belongs to no club.
func (r *Role) IsShared() bool {
	return r.Club == nil
}

// IsOpenTo reports whether the club's users can hold the role, which may be nil. The SQL function is_open_to is its twin.
func (r *Role) IsOpenTo(clubID uuid.UUID) bool {
	return r != nil && !r.IsDeleted && (r.IsShared() || r.Club.ID == clubID)
}

// CheckManagesRoles checks the right to create, rename and delete the roles of a club, or the shared ones if clubID is nil.
func (c Caller) CheckManagesRoles(clubID *uuid.UUID) Problems {
	switch {
	case c.RunsInstallation():
		return nil
	case clubID == nil:
		return Refuse(refusal.MayNotManageRoles, "")
	case c.Reach() != OwnClub || c.ClubID != *clubID || c.IsScript:
		return Refuse(refusal.MayNotManageClubRoles, "")
	}
	return nil
}

// CheckRoleChange checks the right to rename or delete a role, which is nil if the caller sees none.
func CheckRoleChange(caller Caller, role *Role, ifNotCustom refusal.Reason) Problems {
	switch {
	case role == nil && caller.CheckManagesRoles(&caller.ClubID) == nil:
		return Refuse(refusal.NoSuchRole, "id")
	case role != nil && !role.IsShared():
		return caller.CheckManagesRoles(&role.Club.ID)
	case caller.RunsInstallation() && !role.IsCustom():
		return Refuse(ifNotCustom, "id")
	}
	return caller.CheckManagesRoles(nil)
}

// NewRole checks a new role, and gives it a key. Its neighbours are the shared roles, and those of its own club.
// For a shared role they include the deleted ones, whose keys an app may still trust.
func NewRole(role Role, neighbours []*Role) (Role, Problems) {
	if problems := CheckRoleName(&Role{ID: role.ID}, role.Name, neighbours); problems != nil {
		return Role{}, problems
	}
	if role.IsShared() {
		role.Key = freeKey(neighbours, role.Name)
		return role, nil
	}
	if own := slices.DeleteFunc(slices.Clone(neighbours), (*Role).IsShared); len(own) >= MaxClubRoles {
		return Role{}, RefuseAt(refusal.TooManyClubRoles, "", MaxClubRoles)
	}
	const randomLetters = 12 // A number in their place would tell that another club has the name.
	role.Key = keyFor(role.Name) + "-" + strings.ToLower(rand.Text()[:randomLetters])
	return role, nil
}

// CheckRoleName checks a role's new name. It may respell its present one, also if a shared role has since taken the same.
func CheckRoleName(role *Role, name string, neighbours []*Role) Problems {
	if problems := checkUserName(Rules{}, "name", name); problems != nil {
		return problems
	}
	isNamesake := func(other *Role) bool { return other.ID != role.ID && !other.IsDeleted && other.isCalled(name) }
	if !role.isCalled(name) && slices.ContainsFunc(neighbours, isNamesake) {
		return Refuse(refusal.RoleNameTaken, "name")
	}
	return nil
}

// isCalled also knows the names under which pages show a built-in role.
func (r *Role) isCalled(name string) bool {
	names := []string{r.Name}
	for _, language := range texts.All {
		names = append(names, language.RoleName(r.Key, r.Name))
	}
	return slices.ContainsFunc(names, func(known string) bool { return NameIdentity(known) == NameIdentity(name) })
}

// keyFor makes custom-tow-pilot of "Tow pilot".
func keyFor(name string) string {
	const longest = 40
	withoutAccents := strings.Join(strings.FieldsFunc(Fold(name), func(r rune) bool { return unicode.Is(unicode.Mn, r) }), "")
	words := strings.FieldsFunc(withoutAccents, func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	slug := strings.Join(words, "-")
	if slug == "" {
		slug = "role"
	}
	return customPrefix + strings.TrimSuffix(slug[:min(len(slug), longest)], "-")
}

// freeKey is keyFor, with a number if one of the roles has that key.
func freeKey(taken []*Role, name string) string {
	plain := keyFor(name)
	key := plain
	for number := 2; slices.ContainsFunc(taken, func(role *Role) bool { return strings.EqualFold(role.Key, key) }); number++ {
		key = plain + "-" + strconv.Itoa(number)
	}
	return key
}

// MeetClosedRoles is for a change whose user would hold roles that are not open to the user's club.
// A move takes away those that the user had. Any other is refused, in the same words as a role that does not exist.
func (c *Change) MeetClosedRoles(closed []uuid.UUID) {
	if c.Before != nil && c.Before.ClubID != c.After.ClubID {
		leftBehind := slices.DeleteFunc(slices.Clone(closed), func(role uuid.UUID) bool { return !c.Before.holds(role) })
		closed = rolesWithout(closed, leftBehind)
		c.After.RoleIDs = rolesWithout(c.After.RoleIDs, leftBehind)
		c.diffAgain()
	}
	if len(closed) > 0 && c.Sets(RoleIDs) {
		c.Problems = append(c.Problems, c.NoSuchRole()...)
	}
}
