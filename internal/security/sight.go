package security

import (
	"slices"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

// Filter chooses events, or changes in the history. A condition that is nil keeps all.
type Filter struct {
	ActorID, UserID *uuid.UUID
	// InvolvedID keeps what was done by this user, or is about this user.
	InvolvedID *uuid.UUID
	ClubID     *uuid.UUID
	Kinds      []Kind
	// Since is included, and Until is not.
	Since, Until *time.Time
}

// KindsFor returns those of the filter's kinds that the caller may see.
// The caller's reach then decides whose events those are; db/internal/securitylog has that in SQL.
func (f Filter) KindsFor(caller account.Caller) (kinds []Kind) {
	for _, kind := range Kinds {
		isWanted := f.Kinds == nil || slices.Contains(f.Kinds, kind)
		isSeen := caller.Reach() == account.Everyone || !kind.has(restricted)
		if isWanted && isSeen {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}
