package users

import (
	"context"
	"slices"
	"strings"

	"flsusers/db/internal/pg"
)

// The SQL is hand-written so that one statement inserts any number of users and their history. It takes JSON, as in update.go.

// insertStatement inserts users and their first history entries. It takes the values from Write.Columns, except for the columns
// in withDefault, which get their own treatment or the table's default.
var insertStatement = func() string {
	withDefault := []string{"id", "created_at", "updated_at", "version", "password_version", "has_second_factor"}
	var columns []string
	for _, field := range userTable.Fields {
		if !slices.Contains(withDefault, field.Name) && derivedColumns[field.Name] == "" {
			columns = append(columns, field.Name)
		}
	}
	list := strings.Join(columns, ", ")
	return `WITH given AS MATERIALIZED (
		SELECT w.*, clock_timestamp() AS at FROM ` + sentWrites + `
	), created AS (
		INSERT INTO users (id, created_at, updated_at, ` + list + `)
		SELECT given.id, coalesce(created_at, given.at), given.at, ` + list + `
		FROM given, jsonb_to_record(given.columns) AS new ` + recordType(append(columns, "created_at")) + `
	)
	INSERT INTO user_history (user_id, version, at, action, door, actor_id, fields)
	SELECT id, 1, at, action, door, actor_id, fields FROM given`
}()

func insert(ctx context.Context, tx *pg.DB, writes []Write) error {
	documents, err := encode(writes)
	if err != nil {
		return err
	}
	return tx.Run(ctx, "insert users", insertStatement, documents)
}
