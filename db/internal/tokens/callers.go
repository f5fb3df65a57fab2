package tokens

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
)

// Hand-written SQL: every request checks its token, as part of the shared read in db/read.go.

// CallerRow is the caller behind one of several tokens.
type CallerRow struct {
	// Position is the token's, from 1.
	Position      int
	CallerID      uuid.UUID
	CallerClubID  uuid.UUID
	CallerRoleIDs pg.IDList `bun:"caller_role_ids"`
	// IsForced is the caller's forcePasswordChangeNextLogon.
	IsForced bool
	// IsUseUnrecorded asks for RecordUse.
	IsUseUnrecorded bool
	// IdleSeconds is 0 for a token that no idle timeout ends.
	IdleSeconds           int
	CallerHasSecondFactor bool
}

const (
	// useIsUnrecorded is about a token, as t.
	useIsUnrecorded = "(t.last_used_at > now() - interval '1 hour') IS NOT TRUE"
	// IdleSeconds is about a token too. The demo's never ends.
	IdleSeconds = "CASE WHEN t.kind = 'API_TOKEN' OR NOT isfinite(t.expires_at) THEN 0 ELSE " +
		"date_part('epoch', now() - coalesce(t.last_used_at, t.use_recorded_since))::int END"
	// SignedInAt is about a token too. It is null for a script's or an app's.
	SignedInAt = "CASE WHEN t.kind IS DISTINCT FROM 'API_TOKEN' AND t.app_id IS NULL THEN t.created_at END"
	// CallerColumns are those of a CallerRow.
	CallerColumns = "asked.position, c.id AS caller_id, c.club_id AS caller_club_id, c.role_ids AS caller_role_ids, " +
		"c.force_password_change_next_logon AS is_forced, " + useIsUnrecorded + " AS is_use_unrecorded, " +
		"c.has_second_factor AS caller_has_second_factor, " + IdleSeconds + " AS idle_seconds"
	// JoinCaller finds the user, as c, of the good token asked.hash. Each LIMIT leaves the planner only the primary key.
	JoinCaller = `JOIN LATERAL (SELECT * FROM tokens WHERE hash = asked.hash LIMIT 1) AS t ON t.expires_at > now()
		JOIN LATERAL (SELECT * FROM users WHERE id = t.user_id LIMIT 1) AS c ON c.account_state = active_state() AND c.deleted_at IS NULL`
)

// Callers finds the caller behind each hash that is good. A hash that is repeated is looked up once.
func Callers(ctx context.Context, db *pg.DB, hashes [][]byte) (map[string]*CallerRow, error) {
	found := map[string]*CallerRow{}
	var distinct [][]byte
	for _, hash := range hashes {
		if _, isKnown := found[string(hash)]; !isKnown {
			found[string(hash)] = nil
			distinct = append(distinct, hash)
		}
	}
	var rows []CallerRow
	err := db.NewSelect().ColumnExpr(CallerColumns).
		TableExpr("unnest("+bind.OpaqueArray("$1", "bytea")+") WITH ORDINALITY AS asked (hash, position)").
		Join(JoinCaller).
		Conn(db.Bind("read callers", distinct)).Scan(ctx, &rows)
	for i := range rows {
		found[string(distinct[rows[i].Position-1])] = &rows[i]
	}
	return found, err
}

// recordUse waits neither for a lock, nor for the disk or a standby.
const recordUse = `UPDATE tokens SET last_used_at = now()
	WHERE hash = ANY (ARRAY(SELECT hash FROM tokens AS t WHERE hash = ANY ($1) AND ` + useIsUnrecorded + ` FOR NO KEY UPDATE SKIP LOCKED))
		AND (SELECT set_config('synchronous_commit', 'off', true)) <> ''`

// RecordUse notes that the tokens are in use. It does nothing in a transaction, whose commit must stay durable.
func RecordUse(ctx context.Context, db *pg.DB, hashes ...[]byte) {
	if len(hashes) > 0 && !db.InTransaction() {
		_ = db.Run(ctx, "record use", recordUse, hashes) // The next request tries again.
	}
}
