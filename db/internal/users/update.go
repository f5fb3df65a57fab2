package users

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/retries"
)

// The SQL is hand-written so that one prepared statement makes any number of updates. It takes JSON, which bun cannot inline safely.

// update stores the writes. It fails with a LostRaceError if one of their users has changed since it was read.
func update(ctx context.Context, tx *pg.DB, writes []Write) error {
	times, err := runUpdate(ctx, tx, updateStatement(writes, "true"), writes)
	if err != nil {
		return err
	}
	for i, w := range writes {
		if err := w.applyResult(times[i]); err != nil {
			return err
		}
	}
	return nil
}

// applyResult gives the change's user its new version and update time.
// A zero writtenAt means that the statement skipped the row, and gives a LostRaceError.
func (w Write) applyResult(writtenAt time.Time) error {
	if writtenAt.IsZero() {
		return &LostRaceError{w.ID}
	}
	w.change.After.Version++
	w.change.After.UpdatedAt = writtenAt.UTC()
	return nil
}

// updateStatement builds an UPDATE for the columns that the given writes set. A write that omits one of those columns leaves it
// unchanged. A row is updated only if the version still matches and the condition holds. One statement writes rows, history and
// retry keys, so that they commit together. The join uses ANY, because with a plain u.id = w.id the planner could read all of a
// small table's index.
func updateStatement(samples []Write, condition string) string {
	writers := map[string]int{}
	for _, sample := range samples {
		for column := range sample.Columns {
			writers[column]++
		}
	}
	columns := slices.Sorted(maps.Keys(writers))
	var assignments strings.Builder
	for _, column := range columns {
		assignment := ", %[1]s = new.%[1]s"
		if writers[column] < len(samples) {
			assignment = ", %[1]s = CASE WHEN jsonb_exists(w.columns, '%[1]s') THEN new.%[1]s ELSE u.%[1]s END"
		}
		fmt.Fprintf(&assignments, assignment, column)
	}
	sources := sentWrites
	if len(columns) > 0 {
		sources += ", jsonb_to_record(w.columns) AS new " + recordType(columns)
	}
	var keys string
	if samples[0].RetryKey != nil {
		keys = ", keyed AS (" + retries.AddFromChanged + ")"
	}
	return `WITH changed AS (
		UPDATE users AS u SET version = u.version + 1, updated_at = clock_timestamp()` + assignments.String() + `
		FROM ` + sources + `
		WHERE u.id = ANY (ARRAY[w.id]) AND u.version = w.version AND ` + condition + `
		RETURNING sent.position, u.id, u.version, u.updated_at, w.action, w.door, w.actor_id, w.fields, w.undone_version, w.retry_key
	), recorded AS (
		INSERT INTO user_history (user_id, version, at, action, door, actor_id, fields, undone_version)
		SELECT id, version, updated_at, action, door, actor_id, fields, undone_version FROM changed
	)` + keys + `
	SELECT position, updated_at FROM changed`
}

// runUpdate runs a statement from updateStatement, and returns the time of each write. The time is zero for a skipped write.
func runUpdate(ctx context.Context, db *pg.DB, statement string, writes []Write) ([]time.Time, error) {
	writtenAt := make([]time.Time, len(writes))
	documents, err := encode(writes)
	if err != nil {
		return writtenAt, err
	}
	var positions []int
	var times []time.Time
	err = db.NewRaw(statement).Conn(db.Bind("write user", documents)).Scan(ctx, &positions, &times)
	for i, at := range times {
		writtenAt[positions[i]-1] = at
	}
	return writtenAt, err
}
