package db

import (
	"context"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
	"flsusers/internal/account"
)

// Hand-written SQL: every request checks its token, as part of the shared read in users_read.go.

// Caller checks the token, and reads its user's rights as they are now.
func (s *Store) Caller(ctx context.Context, who Credentials) (account.Caller, error) {
	caller, _, err := s.User(ctx, who, uuid.Nil)
	return caller, err
}

// callerRow is the caller behind one of several tokens.
type callerRow struct {
	// Position is the token's, from 1.
	Position      int
	CallerID      uuid.UUID
	CallerClubID  uuid.UUID
	CallerRoleIDs idList `bun:"caller_role_ids"`
	// IsForced is the caller's forcePasswordChangeNextLogon.
	IsForced bool
}

func (r *callerRow) caller(who Credentials) (account.Caller, error) {
	if r.IsForced && who.HeedsForcedChange {
		return account.Caller{}, ErrNeedsNewPassword
	}
	return account.Caller{
		ID: r.CallerID, ClubID: r.CallerClubID, RoleIDs: r.CallerRoleIDs, IsScript: who.isScript, IsHardened: who.IsHardened,
	}, nil
}

const (
	callerColumns = "asked.position, c.id AS caller_id, c.club_id AS caller_club_id, c.role_ids AS caller_role_ids, " +
		"c.force_password_change_next_logon AS is_forced"
	// joinCaller finds the user, as c, of the good token asked.hash. Each LIMIT leaves the planner only the primary key.
	joinCaller = `JOIN LATERAL (SELECT * FROM tokens WHERE hash = asked.hash LIMIT 1) AS t ON t.expires_at > now()
		JOIN LATERAL (SELECT * FROM users WHERE id = t.user_id LIMIT 1) AS c ON c.account_state = active_state() AND c.deleted_at IS NULL`
)

// Callers is Caller for many bearers, in one statement. One who is refused gets nil.
func (s *Store) Callers(ctx context.Context, bearers []Credentials) ([]*account.Caller, error) {
	var hashes [][]byte
	indexOf := map[string]int{}
	for _, who := range bearers {
		if _, known := indexOf[string(who.tokenHash)]; !known {
			indexOf[string(who.tokenHash)] = len(hashes)
			hashes = append(hashes, who.tokenHash)
		}
	}
	var rows []callerRow
	err := s.NewSelect().ColumnExpr(callerColumns).
		TableExpr("unnest("+bind.OpaqueArray("$1", "bytea")+") WITH ORDINALITY AS asked (hash, position)").
		Join(joinCaller).
		Conn(s.bind("read callers", hashes)).Scan(ctx, &rows)
	found := make([]*callerRow, len(hashes))
	for i := range rows {
		found[rows[i].Position-1] = &rows[i]
	}
	callers := make([]*account.Caller, len(bearers))
	for i, who := range bearers {
		if row := found[indexOf[string(who.tokenHash)]]; row != nil {
			if caller, err := row.caller(who); err == nil {
				callers[i] = &caller
			}
		}
	}
	return callers, err
}

// keepVisible limits a query on users, as u, to those whom the caller sees.
func keepVisible(q *bun.SelectQuery, b *bind.Binding, caller account.Caller) {
	switch caller.Reach() {
	case account.OwnClub:
		q.Where("u.club_id = " + b.Add(caller.ClubID))
	case account.OnlySelf:
		q.Where("u.id = " + b.Add(caller.ID))
	}
}
