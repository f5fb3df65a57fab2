package rest

import (
	"slices"
	"strings"

	"flsusers/rest/wire"
)

// fieldMapping ties a member of a legacy body to an input of a mutation.
type fieldMapping struct {
	member, field string
	// keptIfMissing leaves the input out. Otherwise a missing member is null, which clears or is REQUIRED.
	keptIfMissing bool
}

var fieldMappings = []fieldMapping{
	{"ClubId", "clubId", false},
	{"FriendlyName", "friendlyName", false},
	{"NotificationEmail", "notificationEmail", false},
	{"PersonId", "personId", false},
	{"Remarks", "remarks", false},
	{"UserName", "userName", false},
	{"UserRoleIds", "roleIds", false},
	{"AccountState", "accountState", true},
	{"LastPasswordChangeOn", "lastPasswordChangeOn", true},
	{"ForcePasswordChangeNextLogon", "forcePasswordChangeNextLogon", false},
	{"EmailConfirmed", "emailConfirmed", true},
	{"LanguageId", "languageId", true},
	{"OldPassword", "oldPassword", false},
	{"NewPassword", "newPassword", false},
	{"PasswordResetCode", "code", false},
	{"UsernameOrNotificationEmailAddress", "nameOrEmail", false},
}

// memberOf is the legacy name of an input, or "" if it has none.
func memberOf(field string) string {
	for _, mapping := range fieldMappings {
		if mapping.field == field {
			return mapping.member
		}
	}
	return ""
}

// userInput translates the members that the body's type has. One that could not
// be read is left out, so that it is not reported twice.
func userInput(t *wire.Type, body wire.Body) map[string]any {
	input := make(map[string]any, len(fieldMappings))
	for _, m := range fieldMappings {
		value, sent := body.Record[m.member]
		mistaken := slices.ContainsFunc(body.Mistakes, func(mistake wire.Mistake) bool {
			member, _, _ := strings.Cut(mistake.Path, "[")
			return strings.EqualFold(member, m.member)
		})
		if !mistaken && (sent || !m.keptIfMissing && t.Has(m.member)) {
			input[m.field] = value
		}
	}
	// A C# object that was never filled carries these two defaults, and the old server read neither.
	if input["languageId"] == int32(0) {
		delete(input, "languageId")
		delete(input, "emailConfirmed")
	}
	return input
}

// textOf is "" for a member that is missing.
func textOf(record wire.Record, member string) string {
	text, _ := record[member].(string)
	return text
}
