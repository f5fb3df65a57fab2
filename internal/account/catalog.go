package account

import (
	"slices"

	"github.com/google/uuid"
)

// Club is the gliding club that a user belongs to.
type Club struct {
	ID        uuid.UUID
	Name      string
	IsDeleted bool
}

// Role is a named set of rights, here or in other parts of FLS.
type Role struct {
	ID   uuid.UUID
	Key  string
	Name string
	// Club is nil for a role that all clubs share.
	Club      *Club
	IsDeleted bool
}

// IDsOf lists the roles' ids.
func IDsOf(roles []*Role) []uuid.UUID {
	ids := make([]uuid.UUID, len(roles))
	for i, role := range roles {
		ids[i] = role.ID
	}
	return ids
}

// Choice filters a list of clubs or roles. The zero value selects all that are not deleted.
type Choice struct {
	// IDs, if not nil, selects only the clubs or roles with these ids, deleted or not.
	IDs []uuid.UUID
	// ClubID, if not nil, leaves out the roles of other clubs.
	ClubID *uuid.UUID
	// WithDeleted also selects deleted clubs or roles.
	WithDeleted bool
}

// Catalog holds clubs and roles by id, deleted or not.
type Catalog struct {
	Clubs map[uuid.UUID]*Club
	Roles map[uuid.UUID]*Role
}

// HasClub reports whether the club exists, and is not deleted.
func (c Catalog) HasClub(id uuid.UUID) bool {
	return c.Clubs[id] != nil && !c.Clubs[id].IsDeleted
}

// UsualRoles is how many roles per user the cost estimate of a request assumes. Further roles are counted by size, like long text.
const UsualRoles = 4

// TextSize estimates how many bytes the role takes in a response.
func (r *Role) TextSize() int {
	const idsAndKey = 200
	return idsAndKey + 2*len(r.Name) // The name appears twice: as name and as label.
}

// TextSize estimates how many bytes the users' roles take in a response, not counting the first UsualRoles of each user.
func (c Catalog) TextSize(users ...*User) (bytes int) {
	for _, user := range users {
		for _, id := range user.RoleIDs[min(len(user.RoleIDs), UsualRoles):] {
			bytes += c.Roles[id].TextSize()
		}
	}
	return bytes
}

// IsAdministrator reports whether the role's holders administer a club or the system.
func (r *Role) IsAdministrator() bool {
	holder := Profile{RoleIDs: []uuid.UUID{r.ID}}
	return holder.IsAdministrator()
}

// IsBuiltIn reports whether every installation has the role. The old server may know it under another id.
func (r *Role) IsBuiltIn() bool {
	return slices.Contains([]uuid.UUID{SystemAdministrator, ClubAdministrator, WorkflowExecutor, flightOperator}, r.ID)
}

// The ids of the built-in roles. flightOperator grants no right in this service.
var (
	SystemAdministrator = uuid.MustParse("56352545-2454-3453-2343-c74244653451")
	ClubAdministrator   = uuid.MustParse("92750a21-9bcd-ffff-2343-23b44724019b")
	WorkflowExecutor    = uuid.MustParse("7b1ea495-c1c2-49ec-8859-93c5817704a8")
	flightOperator      = uuid.MustParse("187a8729-92bc-2932-ac83-15f14724019b")
)

// State is one of the account states that States lists.
type State struct {
	ID   int32
	Name string
}

// Active is the only state in which a user can sign in or use a token. The SQL function active_state must return the same value.
const Active int32 = 1

const locked int32 = 2

// Disabled is the listed state for a disabled account. Any state that is not listed also counts as disabled.
const Disabled int32 = 10

// States lists the known account states, sorted by name.
var States = []State{{Active, "Aktiv"}, {Disabled, "Deaktiviert"}, {locked, "Gesperrt"}}

// AccountStateName returns the name of the user's account state, or nil if States does not list that state.
func (p *Profile) AccountStateName() *string {
	return stateName(p.AccountState)
}

// StatusName is like AccountStateName, but reports an active user as locked while wrong passwords block the user's name.
func (u *User) StatusName() *string {
	if u.AccountState == Active && u.SignInBlockedUntil != nil {
		return stateName(locked)
	}
	return u.AccountStateName()
}

func stateName(state int32) *string {
	for i := range States {
		if States[i].ID == state {
			return &States[i].Name
		}
	}
	return nil
}

// Language is a listed user-interface language.
type Language struct {
	ID   int32
	Key  string
	Name string
}

// German is the default language.
const German int32 = 1

// Languages lists the languages.
var Languages = []Language{{German, "DE", "Deutsch"}}
