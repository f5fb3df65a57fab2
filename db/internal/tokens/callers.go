package tokens

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
)

// The SQL is hand-written for speed: every request checks its token, as part of the shared read in db/read.go.

// CallerRow is the user behind one token in a batch of tokens.
type CallerRow struct {
	// Position is the token's index in the batch, starting at 1.
	Position      int
	CallerID      uuid.UUID
	CallerClubID  uuid.UUID
	CallerRoleIDs pg.IDList `bun:"caller_role_ids"`
	// IsForced is the caller's forcePasswordChangeNextLogon.
	IsForced bool
	// IsUseUnrecorded means that no use of the token was recorded in the last hour, so RecordUse should be called.
	IsUseUnrecorded bool
	// IdleSeconds is the time since the token's last recorded use. It is 0 for a token that is exempt from the idle timeout.
	IdleSeconds           int
	CallerHasSecondFactor bool
}

const (
	// useIsUnrecorded is the SQL condition that no use of a token, aliased t, was recorded in the last hour.
	useIsUnrecorded = "(t.last_used_at > now() - interval '1 hour') IS NOT TRUE"
	// IdleSeconds is the SQL for how long a token, aliased t, has been unused. It is 0 for an API token,
	// and for the demo's token, which never expires.
	IdleSeconds = "CASE WHEN t.kind = 'API_TOKEN' OR NOT isfinite(t.expires_at) THEN 0 ELSE " +
		"date_part('epoch', now() - coalesce(t.last_used_at, t.use_recorded_since))::int END"
	// SignedInAt is the SQL for when the user of a token, aliased t, signed in. It is null for an API token or an app's token.
	SignedInAt = "CASE WHEN t.kind IS DISTINCT FROM 'API_TOKEN' AND t.app_id IS NULL THEN t.created_at END"
	// CallerColumns is the select list for a CallerRow.
	CallerColumns = "asked.position, c.id AS caller_id, c.club_id AS caller_club_id, c.role_ids AS caller_role_ids, " +
		"c.force_password_change_next_logon AS is_forced, " + useIsUnrecorded + " AS is_use_unrecorded, " +
		"c.has_second_factor AS caller_has_second_factor, " + IdleSeconds + " AS idle_seconds"
	// JoinCaller joins the unexpired token with the hash asked.hash, as t, and its active user, as c.
	// Each LIMIT forces the planner to look the row up by its primary key.
	JoinCaller = `JOIN LATERAL (SELECT * FROM tokens WHERE hash = asked.hash LIMIT 1) AS t ON t.expires_at > now()
		JOIN LATERAL (SELECT * FROM users WHERE id = t.user_id LIMIT 1) AS c ON c.account_state = active_state() AND c.deleted_at IS NULL`
)

// Callers returns the caller behind each token hash, or nil for a token that is not valid. A repeated hash is looked up once.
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

// recordUse updates last_used_at without waiting: it skips locked rows, and its commit waits for neither the disk nor a standby.
const recordUse = `UPDATE tokens SET last_used_at = now()
	WHERE hash = ANY (ARRAY(SELECT hash FROM tokens AS t WHERE hash = ANY ($1) AND ` + useIsUnrecorded + ` FOR NO KEY UPDATE SKIP LOCKED))
		AND (SELECT set_config('synchronous_commit', 'off', true)) <> ''`

// RecordUse records that the tokens were just used. It does nothing inside a transaction,
// because it turns off synchronous_commit, and the transaction's commit must stay durable.
func RecordUse(ctx context.Context, db *pg.DB, hashes ...[]byte) {
	if len(hashes) > 0 && !db.InTransaction() {
		_ = db.Run(ctx, "record use", recordUse, hashes) // The next request tries again.
	}
}
