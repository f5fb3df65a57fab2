package security

import (
	"time"

	"github.com/google/uuid"
)

// Misuse is the time during which an account may have been in a thief's hands.
type Misuse struct {
	ActorID uuid.UUID
	Since   time.Time
	// Until is nil if it may not be over.
	Until *time.Time
}

// Includes reports whether the thief may have done what the entry records.
func (m Misuse) Includes(e *Entry) bool {
	isActors := e.ActorID != nil && *e.ActorID == m.ActorID
	return isActors && !e.At.Before(m.Since) && (m.Until == nil || e.At.Before(*m.Until))
}

// The exposures are the ways in which one user may have got into the account of another.
const (
	Created       = "CREATED"
	Promoted      = "PROMOTED"
	GivenPassword = "PASSWORD"
	GivenLink     = "LINK"
	GivenAddress  = "ADDRESS"
	LostFactor    = "SECOND_FACTOR"
)

// Exposed is a user whom another one has exposed.
type Exposed struct {
	UserID    uuid.UUID
	Exposures []string `bun:"type:json"`
	// IsReclaimed is set if the account has been taken back since the last of them.
	IsReclaimed bool
}
