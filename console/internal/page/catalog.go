package page

import (
	"slices"
	"strings"

	"flsusers/console/internal/page/api"
	"flsusers/internal/texts"
)

// Catalog holds what ids stand for.
type Catalog = api.ReadCatalogResponse

// Club is one of the Catalog's clubs.
type Club = api.Club

// Role is one of the Catalog's roles.
type Role = api.Role

// ReadCatalog reads the clubs and roles that the viewer sees.
func (v *Visit) ReadCatalog() (*Catalog, error) {
	return api.ReadCatalog(v)
}

// ClubOptions offers the clubs in a select.
func ClubOptions(clubs []Club) (options []Option) {
	for _, club := range clubs {
		options = append(options, Option{club.Id, club.Name})
	}
	return options
}

// RoleName is a role's name in this language. Only the built-in roles are translated.
func (l *Language) RoleName(role Role) string {
	return l.Texts.RoleName(role.Key, role.Name)
}

// RoleNames joins the names with commas.
func (l *Language) RoleNames(roles []Role) string {
	var names []string
	for _, role := range roles {
		names = append(names, l.RoleName(role))
	}
	slices.SortFunc(names, CompareNames)
	return strings.Join(names, ", ")
}

// RoleOptions adds the club to the name of its own role, if the name alone could mean another:
// for someone who sees several clubs, and beside a shared role of the same name.
func (v *Visit) RoleOptions(roles []Role) (options []Option) {
	isSharedName := map[string]bool{}
	for _, role := range roles {
		if role.Club == nil {
			isSharedName[strings.ToLower(role.Name)] = true
		}
	}
	for _, role := range roles {
		label := v.RoleName(role)
		if role.Club != nil && (v.Viewer.ManagesClubs() || isSharedName[strings.ToLower(role.Name)]) {
			label += " (" + role.Club.Name + ")"
		}
		options = append(options, Option{role.Id, label})
	}
	slices.SortFunc(options, func(a, b Option) int { return CompareNames(a.Label, b.Label) })
	return options
}

// LocaleOptions offers the languages of these pages, and none.
func (v *Visit) LocaleOptions() []Option {
	options := []Option{{"", v.T("Not chosen")}}
	for _, language := range texts.All {
		options = append(options, Option{language.Tag, language.Name})
	}
	return options
}
