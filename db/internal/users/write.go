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
	// Version is the version that was read. An update applies only if the user still has it.
	Version int32                 `json:"version"`
	Action  account.Action        `json:"action"`
	Door    account.Door          `json:"door"`
	ActorID uuid.NullUUID         `json:"actor_id"`
	Fields  []account.FieldChange `json:"fields"`
	Columns map[string]any        `json:"columns"`
	// UndoneVersion is the version that an undo reverts. It is nil for any other change.
	UndoneVersion *int32 `json:"undone_version,omitempty"`
	// RetryKey, if not nil, is stored by the same statement. Only the Shortcut uses it; a transaction calls retries.Add.
	RetryKey *retries.Key `json:"retry_key,omitempty"`

	// change gets the user's new version and update time once an update is stored.
	change *account.Change
}

// sentWrites is the FROM clause that unpacks $1, an array of Write as JSON, into rows named w. sent.position counts them from 1.
var sentWrites = "unnest(" + bind.OpaqueArray("$1", "jsonb") + `) WITH ORDINALITY AS sent (document, position),
	jsonb_to_record(sent.document)
		AS w (id uuid, version int, action history_action, door history_door, actor_id uuid, fields jsonb, columns jsonb,
			undone_version int, retry_key jsonb)`

// NewWrite turns a decided change into a Write. passwordHash is empty unless the change sets a password.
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

// Store writes the users and their history, with one statement for each kind of write. The kinds run in order of first appearance.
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

// freeingNumbersFirst moves the writes that free a member number to the front, so that a number can pass from one user to
// another. The order matters because the unique index on numbers checks each row immediately.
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

// kind returns a key that is equal for writes that can share a statement.
// The removal of a system administrator is a kind of its own, so that it can run after the promotion of a successor.
func (w Write) kind() string {
	return fmt.Sprint(w.Action, w.change.RemovesSystemAdministrator(), w.change.FreesNumber())
}

// explain turns a constraint violation, caused by a race, into the problem that Verify would have reported.
// A duplicate retry key becomes a LostRaceError. Any other error is returned unchanged.
func explain(err error, change *account.Change) error {
	switch pg.ViolatedConstraint(err) {
	case "users_name_free", "users_name_key_free":
		return change.NameTaken()
	case "users_number_free":
		return account.NumberTaken()
	case retries.Constraint: // The stored key may have expired, which only the retry in a transaction can tell.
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
