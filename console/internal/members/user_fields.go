package members

import (
	"cmp"
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// userField describes a field of the user form, or a value that is only displayed, such as in the history.
type userField struct {
	page.Field
	read func(*api.User) any
	// choices lists the options, for a Kind that lets people choose.
	choices *choices
}

const rolesField = "roleIds"

// userFields are in the order of the form. Their labels are in package texts.
var userFields = []userField{
	{
		Field: page.Field{Name: "friendlyName", Kind: page.NameKind, IsRequired: true},
		read:  func(u *api.User) any { return u.FriendlyName },
	},
	{
		Field: page.Field{Name: "userName", Kind: page.TextKind, IsRequired: true},
		read:  func(u *api.User) any { return u.UserName },
	},
	{
		Field: page.Field{Name: "notificationEmail", Kind: page.EmailKind, IsRequired: true},
		read:  func(u *api.User) any { return u.NotificationEmail },
	},
	{
		Field: page.Field{Name: "memberNumber", Kind: page.TextKind},
		read:  func(u *api.User) any { return u.MemberNumber },
	},
	{
		Field: page.Field{Name: "locale", Hint: "For these pages, and for mails.", Kind: page.SelectKind},
		read:  func(u *api.User) any { return u.Locale }, choices: localeChoices,
	},
	{
		Field: page.Field{Name: "languageId", Kind: page.NumberSelectKind},
		read:  func(u *api.User) any { return u.LanguageId }, choices: languageChoices,
	},
	{
		Field: page.Field{Name: "clubId", Kind: page.SelectKind},
		read:  func(u *api.User) any { return u.ClubId }, choices: clubChoices,
	},
	{
		Field: page.Field{Name: "accountState", Kind: page.NumberSelectKind},
		read:  func(u *api.User) any { return u.AccountState }, choices: stateChoices,
	},
	{
		Field: page.Field{Name: rolesField, Kind: page.SetKind},
		read:  func(u *api.User) any { return u.RoleIds }, choices: roleChoices,
	},
	{
		Field: page.Field{Name: "emailConfirmed", Kind: page.CheckboxKind},
		read:  func(u *api.User) any { return u.EmailConfirmed },
	},
	{
		Field: page.Field{Name: "forcePasswordChangeNextLogon", Kind: page.CheckboxKind},
		read:  func(u *api.User) any { return u.ForcePasswordChangeNextLogon },
	},
	{
		Field: page.Field{Name: "remarks", Hint: "The user can read these too.", Kind: page.ParagraphKind},
		read:  func(u *api.User) any { return u.Remarks },
	},
	{
		Field: page.Field{Name: "personId", Hint: "The id of the person's record in FLS, if there is one.", Kind: page.IDKind},
		read:  func(u *api.User) any { return u.PersonId },
	},
	{
		Field: page.Field{Name: "hasSecondFactor", Kind: page.CheckboxKind},
		read:  func(u *api.User) any { return u.HasSecondFactor },
	},
	{
		Field: page.Field{Name: "lastPasswordChangeOn", Kind: page.TimeKind},
		read:  func(u *api.User) any { return u.LastPasswordChangeOn },
	},
	{Field: page.Field{Name: "signInBlockedUntil", Kind: page.TimeKind}, read: onlyInHistory},
}

// labelOf returns a field's label. It falls back to the API's name for an unknown field, which a newer replica may have written.
func labelOf(l *page.Language, described userField) string {
	return cmp.Or(l.Texts.Label(described.Name), described.Name)
}

func onlyInHistory(*api.User) any { return nil }

func userFieldNamed(name string) userField {
	if i := slices.IndexFunc(userFields, func(f userField) bool { return f.Name == name }); i >= 0 {
		return userFields[i]
	}
	return userField{Field: page.Field{Name: name}, read: onlyInHistory}
}
