package db

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/internal/account"
)

// Hand-written SQL: concurrent updates share one prepared statement, and it takes JSON, which bun does not spell safely.

// userWrite is a decided change. Statements take it as JSON, in a bound parameter.
type userWrite struct {
	ID uuid.UUID `json:"id"`
	// Version is the one that was read.
	Version int32                 `json:"version"`
	Action  account.Action        `json:"action"`
	Door    account.Door          `json:"door"`
	ActorID uuid.NullUUID         `json:"actor_id"`
	Fields  []account.FieldChange `json:"fields"`
	Columns map[string]any        `json:"columns"`
}

// sentWrites reads a list of userWrite from $1, as w, each with its sent.position.
var sentWrites = "unnest(" + bind.OpaqueArray("$1", "jsonb") + `) WITH ORDINALITY AS sent (document, position),
	jsonb_to_record(sent.document)
		AS w (id uuid, version int, action history_action, door history_door, actor_id uuid, fields jsonb, columns jsonb)`

func newUserWrite(door account.Door, caller account.Caller, change *account.Change, passwordHash string) userWrite {
	return userWrite{
		ID: change.After.ID, Version: change.After.Version, Action: change.Action, Door: door, ActorID: actorID(caller),
		Fields: change.Fields, Columns: changedColumns(change, passwordHash),
	}
}

func (w userWrite) columnNames() []string {
	return slices.Sorted(maps.Keys(w.Columns))
}

func encodeWrites(writes []userWrite) ([]string, error) {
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

// errLostRace means that nothing was written, because the user has changed since it was read, or is being changed.
var errLostRace = errors.New("another writer has the user")

// write stores the change with its history, if the user is still as it was read.
func (s *Store) write(ctx context.Context, who Credentials, caller account.Caller, change *account.Change, passwordHash string) error {
	w := newUserWrite(who.door, caller, change, passwordHash)
	writtenAt, err := s.runWrite(ctx, w)
	if err != nil {
		return explain(err, change)
	}
	if writtenAt.IsZero() {
		return errLostRace
	}
	change.After.Version++
	change.After.UpdatedAt = writtenAt.UTC()
	return nil
}

func (s *Store) runWrite(ctx context.Context, w userWrite) (time.Time, error) {
	if s.inTransaction() {
		times, err := s.updateUsers(ctx, updateStatement(w.columnNames(), "true"), []userWrite{w})
		return times[0], err
	}
	writer := s.writerOf(w.columnNames())
	writtenAt, err := writer.do(ctx, s, w)
	if mayPassAlone(err) {
		writtenAt, err = writer.alone(ctx, s, w)
	}
	if hasClass(err, rolledBack, lockTimeout) {
		return time.Time{}, errLostRace
	}
	return writtenAt, err
}

// userWriter's result is the time of the write, or zero.
type userWriter = sharedStatement[userWrite, time.Time]

// withoutWaiting keeps one change from holding up a shared statement. It takes the user's lock only if that is free,
// and gives up on any other lock, such as that on a name which an open transaction has taken.
var withoutWaiting = "pg_try_advisory_xact_lock(" + userLock("w.id") + ") AND (SELECT set_config('lock_timeout', '20ms', true)) <> ''"

// writerOf returns the shared statement for changes to exactly these columns.
func (s *Store) writerOf(columns []string) *userWriter {
	key := strings.Join(columns, " ")
	s.shared.mu.Lock()
	defer s.shared.mu.Unlock()
	if s.shared.writes[key] == nil {
		statement := updateStatement(columns, withoutWaiting)
		s.shared.writes[key] = share(s, "write user", func(s *Store, ctx context.Context, writes []userWrite) ([]time.Time, error) {
			return s.updateUsers(ctx, statement, writes)
		})
	}
	return s.shared.writes[key]
}

// updateStatement writes rows and history at once, so that they commit together.
// With a plain u.id = w.id, the planner could read all of a small table's index to join it.
func updateStatement(columns []string, condition string) string {
	var assignments strings.Builder
	for _, column := range columns {
		assignments.WriteString(", " + column + " = new." + column)
	}
	sources := sentWrites
	if len(columns) > 0 {
		sources += ", jsonb_to_record(w.columns) AS new " + recordType(columns)
	}
	return `WITH changed AS (
		UPDATE users AS u SET version = u.version + 1, updated_at = clock_timestamp()` + assignments.String() + `
		FROM ` + sources + `
		WHERE u.id = ANY (ARRAY[w.id]) AND u.version = w.version AND ` + condition + `
		RETURNING sent.position, u.id, u.version, u.updated_at, w.action, w.door, w.actor_id, w.fields
	), recorded AS (
		INSERT INTO user_history (user_id, version, at, action, door, actor_id, fields)
		SELECT id, version, updated_at, action, door, actor_id, fields FROM changed
	)
	SELECT position, updated_at FROM changed`
}

// updateUsers returns the time of each write. It is zero for one that lost a race.
func (s *Store) updateUsers(ctx context.Context, statement string, writes []userWrite) ([]time.Time, error) {
	writtenAt := make([]time.Time, len(writes))
	documents, err := encodeWrites(writes)
	if err != nil {
		return writtenAt, err
	}
	var positions []int
	var times []time.Time
	err = s.NewRaw(statement).Conn(s.bind("write user", documents)).Scan(ctx, &positions, &times)
	for i, at := range times {
		writtenAt[positions[i]-1] = at
	}
	return writtenAt, err
}
