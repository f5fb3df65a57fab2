package console

import (
	"slices"

	"flsusers/console/internal/api"
)

// userField is one of a user's inputs.
type userField struct {
	field
	read func(*api.User) any
}

// userFields are in the order of the form.
var userFields = []userField{
	{field{Name: "friendlyName", Label: "Name", Kind: textKind, IsRequired: true}, func(u *api.User) any { return u.FriendlyName }},
	{field{Name: "userName", Label: "User name", Kind: textKind, IsRequired: true}, func(u *api.User) any { return u.UserName }},
	{field{Name: "notificationEmail", Label: "Email", Kind: textKind, IsRequired: true}, func(u *api.User) any { return u.NotificationEmail }},
	{field{Name: "locale", Label: "Language", Hint: "For these pages, and for mails.", Kind: selectKind}, func(u *api.User) any { return u.Locale }},
	{field{Name: "languageId", Label: "Language in the flight log", Kind: selectKind}, func(u *api.User) any { return u.LanguageId }},
	{field{Name: "clubId", Label: "Club", Kind: selectKind}, func(u *api.User) any { return u.ClubId }},
	{field{Name: "accountState", Label: "State", Kind: selectKind}, func(u *api.User) any { return u.AccountState }},
	{field{Name: "roleIds", Label: "Roles", Kind: setKind}, func(u *api.User) any { return u.RoleIds }},
	{field{Name: "emailConfirmed", Label: "The email is confirmed", Kind: checkboxKind}, func(u *api.User) any { return u.EmailConfirmed }},
	{
		field{Name: "forcePasswordChangeNextLogon", Label: "Must choose a new password", Kind: checkboxKind},
		func(u *api.User) any { return u.ForcePasswordChangeNextLogon },
	},
	{
		field{Name: "remarks", Label: "Remarks", Hint: "The user can read these too.", Kind: paragraphKind},
		func(u *api.User) any { return u.Remarks },
	},
	{
		field{Name: "personId", Label: "Person", Hint: "The id of the person's record in FLS, if there is one.", Kind: textKind},
		func(u *api.User) any { return u.PersonId },
	},
	{field{Name: "hasSecondFactor", Label: "Second factor", Kind: checkboxKind}, func(u *api.User) any { return u.HasSecondFactor }},
	{field{Name: "lastPasswordChangeOn", Label: "Password last set", Kind: fixedKind}, func(u *api.User) any { return u.LastPasswordChangeOn }},
}

// userFieldNamed makes do with the bare name for a field that a newer replica has written into the history.
func userFieldNamed(name string) userField {
	if i := slices.IndexFunc(userFields, func(f userField) bool { return f.Name == name }); i >= 0 {
		return userFields[i]
	}
	return userField{field{Name: name, Label: name}, func(*api.User) any { return nil }}
}

// userForm shows a user, with a control for the fields that are editable.
func (v *visit) userForm(c *catalog, u *api.User, editable []string) *form {
	f := &form{}
	for _, described := range userFields {
		shown, value := described.field, asText(described.read(u))
		shown.Label, shown.Hint, shown.Autocomplete = v.t(shown.Label), v.t(shown.Hint), "off"
		switch {
		case shown.Kind != fixedKind && slices.Contains(editable, shown.Name):
			v.offer(c, &shown, value)
		case value == "" || shown.Kind == checkboxKind && value == "false":
			continue
		default:
			shown.Kind, shown.Value, shown.At = fixedKind, v.inWords(c, shown.Name, value), timeIn(shown.Name, value)
		}
		f.Fields = append(f.Fields, &shown)
	}
	return f
}

// offer fills a control with its value and its choices.
func (v *visit) offer(c *catalog, control *field, value string) {
	control.Value = control.normal(value)
	control.Was = fingerprint(control.Value)
	control.Options = v.choices(c, control.Name)
	if control.Kind == setKind {
		control.Options, control.Had = roleOptions(c.GrantableRoles), value
	}
	isListed := slices.ContainsFunc(control.Options, func(o option) bool { return o.Value == value })
	if control.Kind == selectKind && !isListed {
		control.Options = append(control.Options, option{value, v.inWords(c, control.Name, value)})
	}
}
