package account

import (
	"time"

	"github.com/google/uuid"
)

// Door is the way by which a change came in.
type Door string

// The doors.
const (
	GraphQL     Door = "GRAPHQL"
	REST        Door = "REST"
	Import      Door = "IMPORT"
	CommandLine Door = "COMMAND_LINE"
)

// HistoryEntry is the record of the change that gave a user one version.
type HistoryEntry struct {
	UserID  uuid.UUID
	Version int32
	Action  Action
	At      time.Time
	Door    Door
	// These are nil for the Operator. The names are the present ones.
	ActorID       *uuid.UUID
	ActorName     *string
	ActorUserName *string
	// UserFriendlyName is the present one.
	UserFriendlyName *string
	Fields           []FieldChange
	// UndoneVersion is nil unless the change is an undo.
	UndoneVersion *int32
}

// TextSize is Profile.TextSize for the values before and after.
func (e *HistoryEntry) TextSize() (bytes int) {
	for _, change := range e.Fields {
		bytes += recordedSize(change.Before) + recordedSize(change.After)
	}
	return bytes
}

func recordedSize(value any) int {
	switch value := value.(type) {
	case string:
		return writtenSize(value)
	case []any:
		return sizeOfFurtherRoles(len(value))
	}
	return 0
}

// Departure is all that a club's administrator learns of the change that moved a user out of the club:
// that it happened, and nothing of the new club. It is nil for any other change.
func (c Caller) Departure(entry *HistoryEntry) *HistoryEntry {
	for _, change := range entry.Fields {
		if c.Reach() == OwnClub && change.Field == ClubID && change.Before == c.ClubID.String() {
			departure := *entry
			departure.Fields = []FieldChange{{Field: ClubID, Before: change.Before}}
			departure.UserFriendlyName, departure.UndoneVersion = nil, nil
			return &departure
		}
	}
	return nil
}
