package security

import (
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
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

// Reclaiming returns the event for an account that is taken back. It keeps the date, within the years that any reader can parse.
func Reclaiming(userID uuid.UUID, since time.Time) Event {
	if epoch := time.Unix(0, 0); since.Before(epoch) {
		since = epoch
	}
	if now := time.Now(); since.After(now) {
		since = now
	}
	event := AccountReclaimed.About(userID)
	event.Fields = []account.FieldChange{{Field: "since", After: since.UTC().Truncate(time.Microsecond).Format(time.RFC3339Nano)}}
	return event
}

// The exposures are the ways in which one user may have got into the account of another.
const (
	Created   = "CREATED"
	Promoted  = "PROMOTED"
	Activated = "ACTIVATED"
	Restored  = "RESTORED"
	// Deleted is only for an account that someone had exposed before, and CaughtAtApp for an administrator's sign-in at the thief's app.
	Deleted       = "DELETED"
	CaughtAtApp   = "APP"
	GivenPassword = "PASSWORD"
	GivenLink     = "LINK"
	GivenAddress  = "ADDRESS"
	LostFactor    = "SECOND_FACTOR"
)

// Exposed is a user whom another one has exposed.
type Exposed struct {
	UserID    uuid.UUID
	Exposures []string `bun:"type:json"`
	// IsReclaimed is set if the reader has taken the account back, and nobody has exposed it since.
	IsReclaimed bool
}
