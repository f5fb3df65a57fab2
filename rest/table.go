package rest

import "net/http"

// routes lists the legacy routes. They are tried in order, so fixed paths must come before paths with a parameter.
var routes = []route{
	{
		id: "signIn", method: http.MethodPost, paths: []string{tokenPath}, summary: "Sign in.",
		serve: signIn, public: true, body: tokenRequest, answer: tokenAnswer,
	},
	{
		id: "listUsers", method: http.MethodGet, paths: []string{"users", "users/overview"},
		summary: "List the users whom an administrator sees.", serve: listUsers, answer: userOverview, list: true,
	},
	{
		id: "listOwnClubUsers", method: http.MethodGet, paths: []string{"users/club", "users/club/overview", "users/overview/club"},
		summary: "List the users of the administrator's own club.", serve: listOwnClub, answer: userOverview, list: true,
	},
	{
		id: "listClubUsers", method: http.MethodGet, paths: []string{"users/club/{clubId}", "users/club/overview/{clubId}"},
		summary: "List the users of a club.", serve: listClub, answer: userOverview, list: true,
	},
	{
		id: "pageUsers", method: http.MethodPost, paths: []string{"users/page", "users/page/{start}", "users/page/{start}/{size}"},
		summary: "Search users: from row 0 and 100 rows by default, at most 500.",
		serve:   pageUsers, body: pageRequest, parameter: "pageableSearchFilter", answer: userPage,
	},
	{
		id: "createUser", method: http.MethodPost, paths: []string{"users"},
		summary: "Create a user in the caller's club, and mail an invitation if that is possible.",
		serve:   createUser, heedsRetryKey: true, body: userRegistration, parameter: "userRegistrationDetails", answer: userDetails,
	},
	{
		id: "resendInvitation", method: http.MethodPost, paths: []string{"users/resendemailtoken"}, summary: "Mail the invitation again.",
		serve: resendInvitation, heedsRetryKey: true, body: resendRequest, parameter: "emailTokenResendRequest", answer: userDetails,
	},
	{
		id: "confirmEmail", method: http.MethodGet, paths: []string{"users/ConfirmEmail"}, query: []string{"userId", "code"},
		summary: "Confirm an address with the code of an invitation.", serve: confirmEmail, public: true, answer: confirmationResult,
	},
	{
		id: "requestPasswordReset", method: http.MethodPost, paths: []string{"users/lostpassword"}, summary: "Mail a link for a lost password.",
		serve: requestReset, public: true, body: lostPasswordRequest, parameter: "passwordResetRequest",
	},
	{
		id: "resetPassword", method: http.MethodPost, paths: []string{"users/resetpassword"}, summary: "Set a password with a code.",
		serve: resetPassword, public: true, body: resetRequest, parameter: "passwordResetRequest",
	},
	{
		id: "changePassword", method: http.MethodPut, paths: []string{"users/changepassword"}, summary: "Change the caller's password.",
		serve: changePassword, body: passwordChange, parameter: "passwordChangeRequest",
	},
	{
		id: "getOwnUser", method: http.MethodGet, paths: []string{"users/my"}, summary: "Read the caller's user.",
		serve: getViewer, versioned: true, answer: userDetails,
	},
	{
		id: "getUserByName", method: http.MethodGet, paths: []string{"users/name/{name}"}, summary: "Find a user by name.",
		serve: getUserByName, versioned: true, answer: userDetails,
	},
	{
		id: "getUser", method: http.MethodGet, paths: []string{"users/{userId}"}, summary: "Read a user.",
		serve: getUser, versioned: true, answer: userDetails,
	},
	{
		id: "updateUser", method: http.MethodPut, paths: []string{"users/{userId}"}, summary: "Update a user.",
		serve: putUser, heedsRetryKey: true, versioned: true, body: userDetails, parameter: "userDetails", answer: userDetails,
	},
	{
		id: "deleteUser", method: http.MethodDelete, paths: []string{"users/{userId}"}, summary: "Delete a user.",
		serve: deleteUser, heedsRetryKey: true, versioned: true,
	},
	{
		id: "listAuditLogs", method: http.MethodGet, paths: []string{"auditlogs/User/{userId}", "auditlogs/overview/User/{userId}"},
		summary: "Read a user's history, newest first.", serve: listAuditLogs, answer: auditLog, list: true,
	},
	{
		id: "listAllAuditLogs", method: http.MethodGet, paths: []string{"auditlogs/User", "auditlogs/overview/User"},
		summary: "Read the history of all whom the caller sees, newest first.", serve: listAllAuditLogs, answer: auditLog, list: true,
	},
	{
		id: "listRoles", method: http.MethodGet, paths: []string{"userroles", "userroles/overview"}, summary: "List the roles.",
		serve: listRoles, answer: roleOverview, list: true,
	},
	{
		id: "listAccountStates", method: http.MethodGet, paths: []string{"useraccountstates", "useraccountstates/listitems"},
		summary: "List the account states.",
		serve:   listAccountStates, answer: accountStateItem, list: true,
	},
	{
		id: "listLanguages", method: http.MethodGet, paths: []string{"languages", "languages/listitems"}, summary: "List the languages.",
		serve: listLanguages, public: true, answer: languageItem, list: true,
	},
	{
		id: "listClubs", method: http.MethodGet, paths: []string{"clubs"}, summary: "List the clubs that the caller sees.",
		serve: listClubs, answer: clubOverview, list: true,
	},
	{
		id: "getOwnClub", method: http.MethodGet, paths: []string{"clubs/my"}, summary: "Read the caller's club.",
		serve: getOwnClub, answer: clubDetails,
	},
	{
		id: "listPersons", method: http.MethodGet, paths: []string{"persons/listitems"},
		summary: "Always empty: persons are kept elsewhere, but the web client's user form waits for this list.",
		serve:   listNoPersons, answer: personItem, list: true,
	},
	{
		id: "getOwnPerson", method: http.MethodGet, paths: []string{"persons/my"},
		summary: "Always null: persons are kept elsewhere, but the web client's profile page asks.",
		serve:   getNoPerson, answer: personDetails,
	},
}
