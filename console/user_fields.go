package console

import (
	"slices"

	"flsusers/console/internal/api"
)

// userField is one of a user's inputs, or something else that the history records.
type userField struct {
	field
	read func(*api.User) any
	// choices goes with the kinds that have options.
	choices *choices
}

// userFields are in the order of the form.
var userFields = []userField{
	{
		field: field{Name: "friendlyName", Label: "Name", Kind: nameKind, IsRequired: true},
		read:  func(u *api.User) any { return u.FriendlyName },
	},
	{
		field: field{Name: "userName", Label: "User name", Kind: textKind, IsRequired: true},
		read:  func(u *api.User) any { return u.UserName },
	},
	{
		field: field{Name: "notificationEmail", Label: "Email", Kind: emailKind, IsRequired: true},
		read:  func(u *api.User) any { return u.NotificationEmail },
	},
	{
		field: field{Name: "locale", Label: "Language", Hint: "For these pages, and for mails.", Kind: selectKind},
		read:  func(u *api.User) any { return u.Locale }, choices: localeChoices,
	},
	{
		field: field{Name: "languageId", Label: "Language in the flight log", Kind: numberSelectKind},
		read:  func(u *api.User) any { return u.LanguageId }, choices: languageChoices,
	},
	{
		field: field{Name: "clubId", Label: "Club", Kind: selectKind},
		read:  func(u *api.User) any { return u.ClubId }, choices: clubChoices,
	},
	{
		field: field{Name: "accountState", Label: "State", Kind: numberSelectKind},
		read:  func(u *api.User) any { return u.AccountState }, choices: stateChoices,
	},
	{
		field: field{Name: "roleIds", Label: "Roles", Kind: setKind},
		read:  func(u *api.User) any { return u.RoleIds }, choices: roleChoices,
	},
	{
		field: field{Name: "emailConfirmed", Label: "The email is confirmed", Kind: checkboxKind},
		read:  func(u *api.User) any { return u.EmailConfirmed },
	},
	{
		field: field{Name: "forcePasswordChangeNextLogon", Label: "Must choose a new password", Kind: checkboxKind},
		read:  func(u *api.User) any { return u.ForcePasswordChangeNextLogon },
	},
	{
		field: field{Name: "remarks", Label: "Remarks", Hint: "The user can read these too.", Kind: paragraphKind},
		read:  func(u *api.User) any { return u.Remarks },
	},
	{
		field: field{Name: "personId", Label: "Person", Hint: "The id of the person's record in FLS, if there is one.", Kind: idKind},
		read:  func(u *api.User) any { return u.PersonId },
	},
	{
		field: field{Name: "hasSecondFactor", Label: "Second factor", Kind: checkboxKind},
		read:  func(u *api.User) any { return u.HasSecondFactor },
	},
	{
		field: field{Name: "lastPasswordChangeOn", Label: "Password last set", Kind: timeKind},
		read:  func(u *api.User) any { return u.LastPasswordChangeOn },
	},
	{field: field{Name: "signInBlockedUntil", Label: "Blocked until", Kind: timeKind}, read: onlyInHistory},
}

func onlyInHistory(*api.User) any { return nil }

// userFieldNamed makes do with the bare name for a field that a newer replica has written into the history.
func userFieldNamed(name string) userField {
	if i := slices.IndexFunc(userFields, func(f userField) bool { return f.Name == name }); i >= 0 {
		return userFields[i]
	}
	return userField{field: field{Name: name, Label: name}, read: onlyInHistory}
}
