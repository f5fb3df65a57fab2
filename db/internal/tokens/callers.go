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
}

const (
	// CallerColumns are those of a CallerRow.
	CallerColumns = "asked.position, c.id AS caller_id, c.club_id AS caller_club_id, c.role_ids AS caller_role_ids, " +
		"c.force_password_change_next_logon AS is_forced"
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
