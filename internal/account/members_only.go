package account

import (
	"slices"

	"github.com/google/uuid"

	"flsusers/internal/refusal"
)

// LeadingRoles are the roles whose holder could take over a club. The SQL function leading_roles must list the same roles.
var LeadingRoles = []uuid.UUID{SystemAdministrator, WorkflowExecutor, ClubAdministrator}

// Leads reports whether the user holds one of the LeadingRoles.
func (p *Profile) Leads() bool {
	return slices.ContainsFunc(LeadingRoles, p.holds)
}

// isBarredFrom reports whether the caller has a members-only token, and the profile holds a role that such a token may not touch.
func (c Caller) isBarredFrom(p *Profile) bool {
	return c.MembersOnly && p.Leads()
}

// CheckTokenReaches refuses a members-only token any mutation on a user with one of the LeadingRoles,
// even a mutation that would change nothing.
func (c Caller) CheckTokenReaches(u *User) Problems {
	if c.isBarredFrom(&u.Profile) {
		return Refuse(refusal.MembersOnlyToken, "")
	}
	return nil
}

// SeesSessionsOf reports whether the caller may see the user's sessions. Whoever has the right to revoke them may also see them.
// It ignores MembersOnly, since that limits only what a token changes, not what it reads.
func (c Caller) SeesSessionsOf(u *User) bool {
	c.MembersOnly = false
	return c.CanUpdate(u)
}
