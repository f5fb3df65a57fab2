package rest

import "flsusers/rest/wire"

// The examples in the API description. They run on the demo's data, with the token of its administrator.
const (
	exampleUser = "aedd15db-c7a6-4337-9053-ee4145bb55aa"
	exampleClub = "8e290e99-b267-430c-a98d-9f61a5a99cad"
	exampleCode = "the code from the demo's mailbox"
)

var parameterExamples = object{
	"userId": exampleUser, "clubId": exampleClub, "name": "pilot", "start": 0, "size": 100, "code": exampleCode,
}

var bodyExamples = map[*wire.Type]object{
	tokenRequest: {"grant_type": "password", "username": "admin", "password": "demo-password"},
	userDetails: {
		"ClubId": exampleClub, "FriendlyName": "sample string 3", "NotificationEmail": "sample string 4", "UserName": "sample string 6",
		"Remarks": "Winch only", "UserRoleIds": []string{"187a8729-92bc-2932-ac83-15f14724019b"},
	},
	userRegistration:    {"FriendlyName": "Student Pilot", "NotificationEmail": "student@example.org", "UserName": "student"},
	pageRequest:         {"Sorting": object{"FriendlyName": "asc"}, "SearchFilter": object{"UserName": "admin"}},
	passwordChange:      {"OldPassword": "demo-password", "NewPassword": "demo-password"},
	resendRequest:       {"UserId": zeroGUID, "UserName": "student"},
	lostPasswordRequest: {"UsernameOrNotificationEmailAddress": "pilot"},
	resetRequest:        {"UserId": "de000000-0000-4000-8000-000000000003", "PasswordResetCode": exampleCode, "NewPassword": "a new password"},
}
