package members

import (
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// userForm shows a user, with a control for the fields that are editable.
func userForm(v *page.Visit, c *page.Catalog, u *api.User, editable []string) *page.Form {
	f := &page.Form{}
	c = withRolesFor(c, u)
	for _, described := range userFields {
		shown, value := described.Field, page.AsText(described.read(u))
		shown.Label, shown.Hint, shown.Autocomplete = labelOf(v.Language, described), v.T(shown.Hint), "off"
		switch {
		case !shown.IsFixed() && slices.Contains(editable, shown.Name):
			fillControl(v, c, described, &shown, value)
			shown.Base = u.Version
		case value == "" || shown.Kind == page.CheckboxKind && value == "false":
			continue
		default:
			shown.Kind, shown.Value, shown.At = page.FixedKind, inWords(v, c, described, value), described.timeIn(value)
		}
		f.Fields = append(f.Fields, &shown)
	}
	return f
}

// withRolesFor returns a catalog whose grantable roles are those of the user's club, and the shared ones.
// They include what the user holds, since a form that lacked such a box would take the role away.
func withRolesFor(c *page.Catalog, u *api.User) *page.Catalog {
	isHeld := func(role page.Role) bool { return slices.Contains(u.RoleIds, role.Id) }
	narrowed := *c
	narrowed.GrantableRoles = append(slices.DeleteFunc(rolesOfClub(c.GrantableRoles, u.ClubId), isHeld), u.Roles...)
	return &narrowed
}

// rolesOfClub returns a copy without other clubs' own roles. For no club, it leaves none out.
func rolesOfClub(roles []page.Role, clubID string) []page.Role {
	isForeign := func(role page.Role) bool { return clubID != "" && role.Club != nil && role.Club.Id != clubID }
	return slices.DeleteFunc(slices.Clone(roles), isForeign)
}

// fillControl fills a control with its value and its choices.
func fillControl(v *page.Visit, c *page.Catalog, described userField, control *page.Field, value string) {
	control.Value = control.Normal(value)
	control.Was = page.Fingerprint(control.Value)
	switch {
	case control.Kind == page.SetKind:
		control.Options = v.RoleOptions(c.GrantableRoles)
	case described.choices != nil:
		control.Options = described.choices.listed(v, c)
		if !slices.ContainsFunc(control.Options, func(o page.Option) bool { return o.Value == value }) {
			control.Options = append(control.Options, page.Option{Value: value, Label: inWords(v, c, described, value)})
		}
	}
}
