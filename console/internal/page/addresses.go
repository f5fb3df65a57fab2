package page

// SetUpPage sets up the viewer's second factor.
const SetUpPage = "/second-factor"

// This file has the addresses to which several areas lead.

// SecurityPage shows a member's second factor and sessions.
func SecurityPage(userID string) string {
	return "/users/" + userID + "/security"
}
