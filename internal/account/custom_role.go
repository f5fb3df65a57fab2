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

// A custom role is one that was created in this service, rather than built in or imported. It is either shared by all clubs,
// or belongs to one club and is hidden from the others.

// customPrefix starts the key of every custom role, so that the key cannot match one for which the old server grants a right.
// The SQL function look_up_roles uses the same prefix.
const customPrefix = "custom-"

// MaxClubRoles is how many roles of its own a club can have.
const MaxClubRoles = 100

// IsCustom reports whether the role was created in this service, and so can be renamed and deleted.
func (r *Role) IsCustom() bool {
	return strings.HasPrefix(r.Key, customPrefix)
}

// IsShared reports whether the role belongs to no club.
func (r *Role) IsShared() bool {
	return r.Club == nil
}

// IsOpenTo reports whether the club's users can hold the role. It is false for a nil role.
// The SQL function is_open_to must apply the same rule.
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

// CheckRoleChange checks the caller's right to rename or delete a role. role is nil if it does not exist, or the caller cannot
// see it. ifNotCustom is the reason to give if the role is not a custom one.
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

// NewRole validates a new role, and gives it a key. neighbours are the shared roles and the roles of the new role's club.
// For a new shared role they include deleted roles, since an app may still trust their keys.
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
	const randomLetters = 12 // A counter instead of random letters would reveal that another club uses the same name.
	role.Key = keyFor(role.Name) + "-" + strings.ToLower(rand.Text()[:randomLetters])
	return role, nil
}

// CheckRoleName validates a role's new name, which none of its neighbours may have. Respelling the role's current name is allowed,
// even if a shared role has since taken the same name.
func CheckRoleName(role *Role, name string, neighbours []*Role) Problems {
	if problems := checkUserName(Rules{}, "name", name); problems != nil {
		return problems
	}
	isNamesake := func(other *Role) bool { return other.ID != role.ID && !other.IsDeleted && other.hasName(name) }
	if !role.hasName(name) && slices.ContainsFunc(neighbours, isNamesake) {
		return Refuse(refusal.RoleNameTaken, "name")
	}
	return nil
}

// hasName reports whether the role goes by this name, in any spelling. The translated names of a built-in role count too.
func (r *Role) hasName(name string) bool {
	names := []string{r.Name}
	for _, language := range texts.All {
		names = append(names, language.RoleName(r.Key, r.Name))
	}
	return slices.ContainsFunc(names, func(known string) bool { return NameIdentity(known) == NameIdentity(name) })
}

// keyFor derives a key from a role's name: "Tow pilot" becomes custom-tow-pilot.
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

// freeKey returns keyFor(name), with a number appended if one of the taken roles already has that key.
func freeKey(taken []*Role, name string) string {
	plain := keyFor(name)
	key := plain
	for number := 2; slices.ContainsFunc(taken, func(role *Role) bool { return strings.EqualFold(role.Key, key) }); number++ {
		key = plain + "-" + strconv.Itoa(number)
	}
	return key
}

// HandleClosedRoles handles a change that would leave the user with roles that are not open to the user's club.
// A move to another club drops the closed roles that the user held before. If the change sets the roles and a closed role remains,
// it is refused, in the same words as for a role that does not exist.
func (c *Change) HandleClosedRoles(closed []uuid.UUID) {
	if c.Before != nil && c.Before.ClubID != c.After.ClubID {
		leftBehind := slices.DeleteFunc(slices.Clone(closed), func(role uuid.UUID) bool { return !c.Before.holds(role) })
		closed = rolesWithout(closed, leftBehind)
		c.After.RoleIDs = rolesWithout(c.After.RoleIDs, leftBehind)
		c.recomputeFields()
	}
	if len(closed) > 0 && c.Sets(RoleIDs) {
		c.Problems = append(c.Problems, c.NoSuchRole()...)
	}
}
