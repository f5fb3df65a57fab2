package rest

import (
	"slices"
	"strings"

	"flsusers/rest/wire"
)

// fieldMapping ties a member of a legacy body to an input of a mutation.
type fieldMapping struct {
	member, field string
	// keptIfMissing omits the input if the body lacks the member, so the stored value is kept. Otherwise a missing member
	// is sent as null, which clears the field or is refused as REQUIRED.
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

// memberOf returns the legacy name of a mutation's input, or "" if it has none.
func memberOf(field string) string {
	for _, mapping := range fieldMappings {
		if mapping.field == field {
			return mapping.member
		}
	}
	return ""
}

// userInput translates a legacy body of type t into a mutation's input. A member that could not be
// decoded is left out, so that the mutation does not report it a second time.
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
	// LanguageId 0 marks a C# object that was never filled, so its EmailConfirmed is only a default too.
	// The old server read neither member, so neither default may overwrite a stored value.
	if input["languageId"] == int32(0) {
		delete(input, "languageId")
		delete(input, "emailConfirmed")
	}
	return input
}

// textOf returns a text member of the record, or "" if the member is missing or null.
func textOf(record wire.Record, member string) string {
	text, _ := record[member].(string)
	return text
}
