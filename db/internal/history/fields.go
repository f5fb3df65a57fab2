package history

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

// Hand-written SQL: these look into the JSON of a user's history, and send JSON, which bun does not spell safely.

// Erase blanks the users' personal values.
func Erase(ctx context.Context, db *pg.DB, userIDs []uuid.UUID) error {
	if len(userIDs) == 0 {
		return nil
	}
	personal, err := json.Marshal(account.PersonalFields())
	if err != nil {
		return err
	}
	return db.Run(ctx, "erase history", `UPDATE user_history SET fields = (
			SELECT jsonb_agg(
				CASE WHEN $2::jsonb @> (change -> 'field') THEN change || '{"before": null, "after": null}' ELSE change END ORDER BY position)
			FROM jsonb_array_elements(fields) WITH ORDINALITY AS recorded (change, position)
		) WHERE user_id = ANY ($1) AND fields <> '[]'`, userIDs, string(personal))
}

// Aftermaths takes a version for each user, and leaves out those who lack it. It reads nothing of those whom the caller does not see.
func Aftermaths(
	ctx context.Context, db *pg.DB, caller account.Caller, versions map[uuid.UUID]int32,
) (map[uuid.UUID]*account.Aftermath, error) {
	var ids []uuid.UUID
	var numbers []int32
	for id, version := range versions {
		ids, numbers = append(ids, id), append(numbers, version)
	}
	type row struct {
		UserID uuid.UUID
		account.Aftermath
	}
	lists := bind.OpaqueArray("$1", "uuid") + ", " + bind.OpaqueArray("$2", "int")
	b := db.Bind("read aftermaths", ids, numbers)
	query := db.NewSelect().ColumnExpr("h.user_id, h.action, h.fields, u.version AS user_version").
		ColumnExpr(`to_jsonb(ARRAY(
			SELECT DISTINCT CASE WHEN change ->> 'field' = 'roleIds' THEN change ELSE change - 'before' - 'after' END
			FROM user_history, jsonb_array_elements(fields) AS change WHERE user_id = h.user_id AND version > h.version
		)) AS later`).
		ColumnExpr(`(SELECT jsonb_agg(id) FROM roles WHERE deleted_at IS NOT NULL AND id = ANY (ARRAY(
			SELECT jsonb_array_elements_text(change -> 'before')::uuid FROM jsonb_array_elements(h.fields) AS change
			WHERE change ->> 'field' = 'roleIds' AND change -> 'before' <> 'null'
		))) AS deleted_roles`).
		TableExpr("unnest(" + lists + `) AS wanted (id, version),
			LATERAL (SELECT * FROM users WHERE id = wanted.id LIMIT 1) AS u,
			LATERAL (SELECT * FROM user_history WHERE user_id = wanted.id AND version = wanted.version LIMIT 1) AS h`)
	users.KeepVisible(query, b, caller)
	size := func(r *row) int { return (&Row{Fields: r.Fields}).TextSize() }
	var rows []*row
	err := db.Reading(ctx, func() (err error) {
		rows, err = pg.ScanWithin(ctx, query.Conn(b), size)
		return err
	})
	found := map[uuid.UUID]*account.Aftermath{}
	for _, r := range rows {
		found[r.UserID] = &r.Aftermath
	}
	return found, err
}
