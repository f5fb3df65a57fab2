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
	// ActorID and ActorName are nil for the Operator.
	ActorID   *uuid.UUID
	ActorName *string
	Fields    []FieldChange
}
