package page

// This file has the addresses to which several areas lead.

const (
	// SetUpPage sets up the viewer's second factor.
	SetUpPage = "/second-factor"
	// ProofPage helps the viewer to prove the address, on the way to an app that needs it.
	ProofPage = "/address-proof"
)

// SecurityPage shows a member's second factor and sessions.
func SecurityPage(userID string) string {
	return "/users/" + userID + "/security"
}
