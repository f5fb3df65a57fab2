package history

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

// Hand-written SQL: these look into the JSON of a user's history, and send JSON, which bun does not spell safely.

// Past finds which of a change's new values the user has had before. XML cannot carry a difference in line ends, so none counts.
func Past(ctx context.Context, db *pg.DB, change *account.Change) (past account.Past, err error) {
	isUnstorable := func(field account.FieldChange) bool {
		text, _ := field.After.(string)
		return !account.Storable(text)
	}
	sent, err := json.Marshal(slices.DeleteFunc(slices.Clone(change.Fields), isUnstorable))
	if err != nil {
		return past, err
	}
	withPlainLineEnds := func(value string) string { return `replace(replace((` + value + `)::text, '\r\n', '\n'), '\r', '\n')` }
	var row struct {
		Held           []account.Field
		HasNewPassword bool
	}
	err = db.NewSelect().
		ColumnExpr(`to_json(ARRAY(
			SELECT DISTINCT sent ->> 'field'
			FROM user_history AS h, jsonb_array_elements(h.fields) AS old, jsonb_array_elements($2::jsonb) AS sent
			WHERE h.user_id = $1 AND h.version > 1 AND old -> 'field' = sent -> 'field'
				AND `+withPlainLineEnds("old -> 'before'")+` = `+withPlainLineEnds("sent -> 'after'")+`
		)) AS held`).
		ColumnExpr("(SELECT password_version > 1 FROM users WHERE id = $1) AS has_new_password").
		Conn(db.Bind("read past", change.After.ID, string(sent))).Scan(ctx, &row)
	return account.Past(row), err
}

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
