package members

import "flsusers/console/internal/members/api"

var notices = map[string]string{
	"undone":          "The change was undone.",
	"nothing-to-undo": "There was nothing left to undo.",
	"created":         "The user was created, and has no password yet.",
	"invite":          "The invitation is on its way.",
	"reset":           "The link for a new password is on its way.",
	"unblock":         "The block was lifted.",
	"sign-out":        "The user was signed out everywhere.",
	"disable":         "The account was disabled.",
	"enable":          "The account is active.",
	"delete":          "The user was deleted.",
	"restore":         "The user was restored, and needs a new password.",
	"erase":           "The personal data was erased.",
	"disabled-self":   "Your account is no longer active, and you are signed out.",
}

// contradicts reports whether a user is no longer as the notice says.
func contradicts(u *api.User, notice string) bool {
	status := u.Status
	switch notice {
	case "disable":
		return status != api.UserStatusDisabled
	case "enable":
		return isSuspended(status) || isDeleted(status)
	case "invite", "reset", "address":
		state := lastDelivery(u).State
		return isSuspended(status) || state != api.DeliveryStateQueued && state != api.DeliveryStateSent
	case "delete", "restore":
		return isDeleted(status) != (notice == "delete")
	}
	return false
}
