package account

import (
	"slices"

	"github.com/google/uuid"

	"flsusers/internal/refusal"
)

// LeadingRoles are those with which a club could be taken over. The SQL function leading_roles is their twin.
var LeadingRoles = []uuid.UUID{SystemAdministrator, WorkflowExecutor, ClubAdministrator}

// Leads reports whether the user has one of them.
func (p *Profile) Leads() bool {
	return slices.ContainsFunc(LeadingRoles, p.holds)
}

func (c Caller) isBarredFrom(p *Profile) bool {
	return c.MembersOnly && p.Leads()
}

// CheckTokenReaches refuses any mutation on a user who is beyond the caller's token, also one that would change nothing.
func (c Caller) CheckTokenReaches(u *User) Problems {
	if c.isBarredFrom(&u.Profile) {
		return Refuse(refusal.MembersOnlyToken, "")
	}
	return nil
}

// SeesSessionsOf holds for those who could end them. A token's limits are only on what it changes.
func (c Caller) SeesSessionsOf(u *User) bool {
	c.MembersOnly = false
	return c.CanUpdate(u)
}
