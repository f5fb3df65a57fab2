package console

import (
	"cmp"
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

// userFields are in the order of the form. Their labels are in package texts.
var userFields = []userField{
	{
		field: field{Name: "friendlyName", Kind: nameKind, IsRequired: true},
		read:  func(u *api.User) any { return u.FriendlyName },
	},
	{
		field: field{Name: "userName", Kind: textKind, IsRequired: true},
		read:  func(u *api.User) any { return u.UserName },
	},
	{
		field: field{Name: "notificationEmail", Kind: emailKind, IsRequired: true},
		read:  func(u *api.User) any { return u.NotificationEmail },
	},
	{
		field: field{Name: "memberNumber", Kind: textKind},
		read:  func(u *api.User) any { return u.MemberNumber },
	},
	{
		field: field{Name: "locale", Hint: "For these pages, and for mails.", Kind: selectKind},
		read:  func(u *api.User) any { return u.Locale }, choices: localeChoices,
	},
	{
		field: field{Name: "languageId", Kind: numberSelectKind},
		read:  func(u *api.User) any { return u.LanguageId }, choices: languageChoices,
	},
	{
		field: field{Name: "clubId", Kind: selectKind},
		read:  func(u *api.User) any { return u.ClubId }, choices: clubChoices,
	},
	{
		field: field{Name: "accountState", Kind: numberSelectKind},
		read:  func(u *api.User) any { return u.AccountState }, choices: stateChoices,
	},
	{
		field: field{Name: "roleIds", Kind: setKind},
		read:  func(u *api.User) any { return u.RoleIds }, choices: roleChoices,
	},
	{
		field: field{Name: "emailConfirmed", Kind: checkboxKind},
		read:  func(u *api.User) any { return u.EmailConfirmed },
	},
	{
		field: field{Name: "forcePasswordChangeNextLogon", Kind: checkboxKind},
		read:  func(u *api.User) any { return u.ForcePasswordChangeNextLogon },
	},
	{
		field: field{Name: "remarks", Hint: "The user can read these too.", Kind: paragraphKind},
		read:  func(u *api.User) any { return u.Remarks },
	},
	{
		field: field{Name: "personId", Hint: "The id of the person's record in FLS, if there is one.", Kind: idKind},
		read:  func(u *api.User) any { return u.PersonId },
	},
	{
		field: field{Name: "hasSecondFactor", Kind: checkboxKind},
		read:  func(u *api.User) any { return u.HasSecondFactor },
	},
	{
		field: field{Name: "lastPasswordChangeOn", Kind: timeKind},
		read:  func(u *api.User) any { return u.LastPasswordChangeOn },
	},
	{field: field{Name: "signInBlockedUntil", Kind: timeKind}, read: onlyInHistory},
}

// labelOf makes do with the bare name for a field that a newer replica has written into the history.
func (l *language) labelOf(described userField) string {
	return cmp.Or(l.texts.Label(described.Name), described.Name)
}

func onlyInHistory(*api.User) any { return nil }

func userFieldNamed(name string) userField {
	if i := slices.IndexFunc(userFields, func(f userField) bool { return f.Name == name }); i >= 0 {
		return userFields[i]
	}
	return userField{field: field{Name: name}, read: onlyInHistory}
}
