package console

import (
	"net/http"
	"strings"

	"flsusers/console/internal/api"
)

// notices are named in the address after a redirect. They are keys, so that nobody can put words into our pages.
var notices = map[string]string{
	"saved":             "Saved.",
	"unchanged":         "Nothing was changed.",
	"undone":            "The change was undone.",
	"partly-undone":     "The change was undone, but for what a later change has touched.",
	"codes-saved":       "Your recovery codes are no longer shown.",
	"link-waits":        "Sign in first, so that we know that the new address is yours.",
	"address-confirmed": "Your address is confirmed.",
	"created":           "The user was created, and has no password yet.",
	"invite":            "The invitation is on its way.",
	"reset":             "The link for a new password is on its way.",
	"address":           "A link is on its way to your new address. Open it to make the change.",
	"address-stays":     "Your address stays as it is. No link to another one works any more.",
	"ended":             "The session has ended.",
	"removed":           "The second factor was removed.",
	"unblock":           "The block was lifted.",
	"sign-out":          "The user was signed out everywhere.",
	"disable":           "The account was disabled.",
	"enable":            "The account is active.",
	"delete":            "The user was deleted.",
	"restore":           "The user was restored, and needs a new password.",
	"erase":             "The personal data was erased.",
	"password":          "Your password was changed.",
	"chosen":            "Your password is set. Sign in with it.",
	"confirmed":         "Your address is confirmed. Sign in with your password.",
	"signed-out":        "You are signed out.",
	"disabled-self":     "Your account is no longer active, and you are signed out.",
	"requested":         "If there is such an account, a mail with a link is on its way.",
}

// notice says what the last form has done.
func (v *visit) notice() string {
	var said []string
	if v.hasSaved || v.query("saved") != "" {
		said = append(said, v.t(notices["saved"]))
	}
	if v.r.Method != http.MethodPost {
		said = append(said, v.t(notices[v.query("done")]))
	}
	return strings.TrimSpace(strings.Join(said, " "))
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
