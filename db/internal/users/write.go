package users

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/retries"
	"flsusers/internal/account"
)

// Write is a decided change to one user's row, with its entry in the history. Statements take it as JSON, in a bound parameter.
type Write struct {
	ID uuid.UUID `json:"id"`
	// Version is the one that was read.
	Version int32                 `json:"version"`
	Action  account.Action        `json:"action"`
	Door    account.Door          `json:"door"`
	ActorID uuid.NullUUID         `json:"actor_id"`
	Fields  []account.FieldChange `json:"fields"`
	Columns map[string]any        `json:"columns"`
	// UndoneVersion is only for an undo.
	UndoneVersion *int32 `json:"undone_version,omitempty"`
	// RetryKey is only for the Shortcut.
	RetryKey *retries.Key `json:"retry_key,omitempty"`

	// change gets the new version and time.
	change *account.Change
}

// sentWrites reads a list of Write from $1, as w, each with its sent.position.
var sentWrites = "unnest(" + bind.OpaqueArray("$1", "jsonb") + `) WITH ORDINALITY AS sent (document, position),
	jsonb_to_record(sent.document)
		AS w (id uuid, version int, action history_action, door history_door, actor_id uuid, fields jsonb, columns jsonb,
			undone_version int, retry_key jsonb)`

// NewWrite takes an empty hash for a password that stays.
func NewWrite(change *account.Change, passwordHash string, door account.Door, actorID uuid.NullUUID) Write {
	return Write{
		ID: change.After.ID, Version: change.After.Version, Action: change.Action, Door: door, ActorID: actorID,
		Fields: change.Fields, Columns: changedColumns(change, passwordHash), UndoneVersion: change.UndoneVersion, change: change,
	}
}

func (w Write) columnNames() []string {
	return slices.Sorted(maps.Keys(w.Columns))
}

func encode(writes []Write) ([]string, error) {
	documents := make([]string, len(writes))
	for i := range writes {
		document, err := json.Marshal(&writes[i])
		if err != nil {
			return nil, err
		}
		documents[i] = string(document)
	}
	return documents, nil
}

// LostRaceError means that a user has changed since it was read, or is being changed.
type LostRaceError struct{ UserID uuid.UUID }

func (e *LostRaceError) Error() string {
	return fmt.Sprintf("the user %s was changed meanwhile: try again", e.UserID)
}

// IsLostRace reports whether the error is a LostRaceError.
func IsLostRace(err error) bool {
	_, isLost := errors.AsType[*LostRaceError](err)
	return isLost
}

// Store writes the users with their history, with one statement for each kind of write. The kinds go in the order in which they first come.
// If a constraint catches a race, the error is of type account.Problems.
func Store(ctx context.Context, tx *pg.DB, writes []Write) error {
	var kinds []string
	alike := map[string][]Write{}
	for _, w := range freeingNumbersFirst(writes) {
		kind := w.kind()
		if alike[kind] == nil {
			kinds = append(kinds, kind)
		}
		alike[kind] = append(alike[kind], w)
	}
	for _, kind := range kinds {
		first, store := alike[kind][0], update
		if first.Action == account.Created {
			store = insert
		}
		if err := store(ctx, tx, alike[kind]); err != nil {
			return explain(err, first.change)
		}
	}
	return nil
}

// freeingNumbersFirst orders the writes so that a number can pass from one user to another. The index on numbers checks each row at once.
func freeingNumbersFirst(writes []Write) []Write {
	if !slices.ContainsFunc(writes, func(w Write) bool { return w.change.TakesNumber() }) {
		return writes
	}
	var freeing, others []Write
	for _, w := range writes {
		if w.change.FreesNumber() {
			freeing = append(freeing, w)
		} else {
			others = append(others, w)
		}
	}
	return append(freeing, others...)
}

// kind is equal for writes that can be one statement. The removal of a system administrator keeps apart, so that it can follow a promotion.
func (w Write) kind() string {
	return fmt.Sprint(w.Action, w.change.RemovesSystemAdministrator(), w.change.FreesNumber())
}

// explain turns a constraint that caught a race into the problem that checking first would have found.
func explain(err error, change *account.Change) error {
	switch pg.ViolatedConstraint(err) {
	case "users_name_free", "users_name_key_free":
		return change.NameTaken()
	case "users_number_free":
		return account.NumberTaken()
	case retries.Constraint: // It may have expired, which only the long way can tell.
		return &LostRaceError{change.After.ID}
	case "users_club_exists":
		return change.NoSuchClub()
	case "users_roles_exist":
		return change.NoSuchRole()
	case "users_keep_system_administrator":
		return change.LastSystemAdministrator()
	}
	return err
}
