package account

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/google/uuid"

	"flsusers/internal/refusal"
	"flsusers/internal/texts"
)

// customPrefix keeps the key of a role that is made here from being one by which the old server grants a right.
const customPrefix = "custom-"

// IsCustom reports whether the role was made here, and so can be renamed.
func (r *Role) IsCustom() bool {
	return strings.HasPrefix(r.Key, customPrefix)
}

// NameRole decides on a new role, which has a new id, or on a new name for one of the present roles.
func NameRole(caller Caller, present []*Role, id uuid.UUID, name string, isNew bool) (Role, Problems) {
	at := slices.IndexFunc(present, func(role *Role) bool { return role.ID == id })
	isNamesake := func(other *Role) bool { return other.ID != id && other.isCalled(name) }
	switch {
	case !caller.RunsInstallation():
		return Role{}, Refuse(refusal.MayNotManageRoles, "")
	case !isNew && at < 0:
		return Role{}, Refuse(refusal.NoSuchRole, "id")
	case !isNew && !present[at].IsCustom():
		return Role{}, Refuse(refusal.RoleNotCustom, "id")
	case slices.ContainsFunc(present, isNamesake):
		return Role{}, Refuse(refusal.RoleNameTaken, "name")
	case isNew:
		return Role{ID: id, Key: freeKey(present, name), Name: name}, checkUserName(Rules{}, "name", name)
	}
	return Role{ID: id, Key: present[at].Key, Name: name}, checkUserName(Rules{}, "name", name)
}

// isCalled also knows the names under which pages show a built-in role.
func (r *Role) isCalled(name string) bool {
	names := []string{r.Name}
	for _, language := range texts.All {
		names = append(names, language.RoleName(r.Key, r.Name))
	}
	return slices.ContainsFunc(names, func(known string) bool { return NameIdentity(known) == NameIdentity(name) })
}

// freeKey makes custom-tow-pilot of "Tow pilot".
func freeKey(present []*Role, name string) string {
	const longest = 40
	withoutAccents := strings.Join(strings.FieldsFunc(Fold(name), func(r rune) bool { return unicode.Is(unicode.Mn, r) }), "")
	words := strings.FieldsFunc(withoutAccents, func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	slug := strings.Join(words, "-")
	if slug == "" {
		slug = "role"
	}
	plain := customPrefix + strings.TrimSuffix(slug[:min(len(slug), longest)], "-")
	key := plain
	for number := 2; slices.ContainsFunc(present, func(role *Role) bool { return strings.EqualFold(role.Key, key) }); number++ {
		key = plain + "-" + strconv.Itoa(number)
	}
	return key
}
