package console

import (
	"slices"

	"flsusers/console/internal/api"
)

// userForm shows a user, with a control for the fields that are editable.
func (v *visit) userForm(c *catalog, u *api.User, editable []string) *form {
	f := &form{}
	if u.Id != "" { // A new member's club is chosen in the same form.
		c = withRolesOfClub(c, u.ClubId)
	}
	for _, described := range userFields {
		shown, value := described.field, asText(described.read(u))
		shown.Label, shown.Hint, shown.Autocomplete = v.labelOf(described), v.t(shown.Hint), "off"
		switch {
		case !shown.isFixed() && slices.Contains(editable, shown.Name):
			v.offer(c, described, &shown, value)
		case value == "" || shown.Kind == checkboxKind && value == "false":
			continue
		default:
			shown.Kind, shown.Value, shown.At = fixedKind, v.inWords(c, described, value), described.timeIn(value)
		}
		f.Fields = append(f.Fields, &shown)
	}
	return f
}

// withRolesOfClub returns a catalog in which no other club's role can be granted.
func withRolesOfClub(c *catalog, clubID string) *catalog {
	isForeign := func(role api.Role) bool { return role.Club != nil && role.Club.Id != clubID }
	narrowed := *c
	narrowed.GrantableRoles = slices.DeleteFunc(slices.Clone(c.GrantableRoles), isForeign)
	return &narrowed
}

// offer fills a control with its value and its choices.
func (v *visit) offer(c *catalog, described userField, control *field, value string) {
	control.Value = control.normal(value)
	control.Was = fingerprint(control.Value)
	switch {
	case control.Kind == setKind:
		control.Options, control.Had = v.roleOptions(c.GrantableRoles), value
	case described.choices != nil:
		control.Options = described.choices.listed(v, c)
		if !slices.ContainsFunc(control.Options, func(o option) bool { return o.Value == value }) {
			control.Options = append(control.Options, option{value, v.inWords(c, described, value)})
		}
	}
}
