package texts

import "cmp"

// labels maps the API's fields and arguments to their English labels. Fields that no form shows, such as ids, have no entry.
var labels = map[string]string{ //nolint:gosec // These are labels, and no passwords.
	// A user's fields, and what else the history records.
	"friendlyName":                 "Name",
	"userName":                     "User name",
	"notificationEmail":            "Email",
	"memberNumber":                 "Member number",
	"locale":                       "Language",
	"languageId":                   "Language in the flight log",
	"clubId":                       "Club",
	"accountState":                 "State",
	"roleIds":                      "Roles",
	"emailConfirmed":               "The email is confirmed",
	"forcePasswordChangeNextLogon": "Must choose a new password",
	"remarks":                      "Remarks",
	"personId":                     "Person",
	"hasSecondFactor":              "Second factor",
	"lastPasswordChangeOn":         "Password last set",
	"signInBlockedUntil":           "Blocked until",

	"addRoleIds":    "Roles",
	"removeRoleIds": "Roles",
	"state":         "State",
	"name":          "Name",
	"nameOrEmail":   "User name or email",
	"newAddress":    "New email",
	"password":      "Present password",
	"oldPassword":   "Present password",
	"newPassword":   "New password",
	"url":           "URL",
	"redirectUris":  "Addresses after signing in",
	"signedOutUris": "Addresses after signing out",
	"isPublic":      "It runs in the browser, and cannot keep a secret",
	"mayUseApi":     "It may read and change members, with its user's rights",
	"mayAdminister": "It may also change and appoint administrators",
	"roleId":        "Role",
	"expiresAt":     "Valid until",
	"since":         "Misused since",

	"backchannelLogoutUri": "Address for sign-out notices",
	"homeUrl":              "Start page",
	"confirmsAccount":      "Confirm the account",
	"needsProvedAddress":   "Require a proved email address",
}

// Label is empty for a field that has none.
func (l *Language) Label(field string) string {
	return l.T(labels[field])
}

// builtInRoles maps a role's key to its English name. Only one name is stored for a role, so RoleName translates these.
var builtInRoles = map[string]string{
	"SystemAdministrator": "System Administrator", "ClubAdministrator": "Club Administrator",
	"FlightOperator": "Flight Operator", "WorkflowExecutor": "Workflow Executor",
}

// RoleName translates a built-in role. Any other keeps its name.
func (l *Language) RoleName(key, name string) string {
	return cmp.Or(l.T(builtInRoles[key]), name)
}
