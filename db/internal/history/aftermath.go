package history

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

// The SQL is hand-written because it looks into the history's JSON, so that later values of long texts stay in the database.

// These SQL fragments refer to the history entry that is to be undone, with the alias h.
const (
	laterEntries = "(SELECT * FROM user_history WHERE user_id = h.user_id AND version > h.version)"

	// laterChanges selects a JSON list of account.LaterChange. Only an undo and the change that it reverted include their
	// versions, so that DISTINCT collapses the many other changes of one field into one item.
	laterChanges = `to_jsonb(ARRAY(
		SELECT DISTINCT CASE WHEN change ->> 'field' = 'roleIds' THEN change ELSE change - 'before' - 'after' END ||
			CASE WHEN later.undone_version IS NOT NULL OR later.version IN (
				SELECT undone_version FROM ` + laterEntries + ` AS undo WHERE undone_version IS NOT NULL
			) THEN jsonb_build_object('version', later.version, 'undoneVersion', later.undone_version) ELSE '{}' END
		FROM ` + laterEntries + ` AS later, jsonb_array_elements(later.fields) AS change
	))`

	hasOtherActions = "EXISTS (SELECT FROM " + laterEntries + " AS later WHERE action <> '" + string(account.Updated) + "' OFFSET 0)"

	deletedRoles = `(SELECT jsonb_agg(id) FROM roles WHERE deleted_at IS NOT NULL AND id = ANY (ARRAY(
		SELECT jsonb_array_elements_text(change -> 'before')::uuid FROM jsonb_array_elements(h.fields) AS change
		WHERE change ->> 'field' = 'roleIds' AND change -> 'before' <> 'null'
	)))`

	// beforeMisuse selects an account.BeforeMisuse as JSON, for a misuse that began at the time $3.
	beforeMisuse = `jsonb_build_object(
		'isPlanted', (SELECT at >= $3 AND actor_id IS NOT NULL FROM user_history WHERE user_id = h.user_id AND version = 1),
		'values', (SELECT jsonb_object_agg(field, before) FROM (
			SELECT DISTINCT ON (change ->> 'field') change ->> 'field' AS field, change -> 'before' AS before
			FROM user_history AS since, jsonb_array_elements(since.fields) AS change
			WHERE since.user_id = h.user_id AND since.at >= $3 AND since.version > 1 AND change ->> 'field' <> 'remarks'
			ORDER BY change ->> 'field', since.version
		) AS first))`
)

// Aftermaths reads what an undo needs: each user's history entry with the given version, and what has happened since.
// It leaves out users who have no such version, and users whom the caller may not see.
// If misusedSince is not nil, it also reads each user's values at that time.
func Aftermaths(
	ctx context.Context, db *pg.DB, caller account.Caller, versions map[uuid.UUID]int32, misusedSince *time.Time,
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
	query := db.NewSelect().ColumnExpr("h.user_id, h.version, h.action, h.fields, u.version AS user_version").
		ColumnExpr(laterChanges + " AS later").
		ColumnExpr(hasOtherActions + " AS has_other_actions").
		ColumnExpr(deletedRoles + " AS deleted_roles").
		TableExpr("unnest(" + lists + `) AS wanted (id, version),
			LATERAL (SELECT * FROM users WHERE id = wanted.id LIMIT 1) AS u,
			LATERAL (SELECT * FROM user_history WHERE user_id = wanted.id AND version = wanted.version LIMIT 1) AS h`)
	if misusedSince != nil {
		b.Add(*misusedSince)
		query.ColumnExpr(beforeMisuse + " AS before_misuse")
	}
	users.KeepVisible(query, b, caller)
	var rows []*row
	err := db.WithLongReadSlot(ctx, func() (err error) {
		rows, err = pg.ScanWithinAllowance(ctx, query.Conn(b), (*row).TextSize)
		return err
	})
	found := map[uuid.UUID]*account.Aftermath{}
	for _, r := range rows {
		found[r.UserID] = &r.Aftermath
	}
	return found, err
}
