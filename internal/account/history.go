package account

import (
	"time"

	"github.com/google/uuid"
)

// Door is the interface through which a change was made.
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
	// The actor is who made the change. These fields are nil for the Operator. The names are the actor's current names.
	ActorID       *uuid.UUID
	ActorName     *string
	ActorUserName *string
	// UserFriendlyName is the changed user's current name, not the name at the time of the change.
	UserFriendlyName *string
	Fields           []FieldChange
	// UndoneVersion is the version that this change has reverted, or nil if the change is not an undo.
	UndoneVersion *int32
}

// TextSize estimates how many bytes the entry's values, before and after, take in a response. Compare Profile.TextSize.
func (e *HistoryEntry) TextSize() (bytes int) {
	for _, change := range e.Fields {
		bytes += recordedSize(change.Before) + recordedSize(change.After)
	}
	return bytes
}

func recordedSize(value any) int {
	switch value := value.(type) {
	case string:
		return encodedSize(value)
	case []any:
		return sizeOfFurtherRoles(len(value))
	}
	return 0
}

// Departure returns a redacted copy of an entry that moved a user out of the club that the caller administers.
// The copy shows that the move happened, and nothing about the new club. Departure returns nil for any other entry.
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
