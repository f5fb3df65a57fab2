package db

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

// writtenHere leaves out history that came from a dump. Its transaction ids are
// another cluster's, and would come round again here as if they were new.
const writtenHere = "h.xmin = h.xid::xid"

// Horizon is the cursor that has passed every change committed so far.
func (s *Store) Horizon(ctx context.Context) (Cursor, error) {
	var row struct {
		Epoch   uint32
		Xid     uint64
		Running []int64 `bun:",array"`
	}
	// The head is a committed change and not the snapshot's own bound, because
	// after a crash PostgreSQL may hand out again the ids beyond its last commit.
	head := s.NewSelect().TableExpr("user_history AS h").ColumnExpr("h.xid").
		Where("h.xid < pg_snapshot_xmax(pg_current_snapshot()) AND " + writtenHere).
		OrderExpr("h.xid DESC").Limit(1)
	err := s.NewSelect().TableExpr("installation AS i").Join("LEFT JOIN (?) AS head ON true", head).
		ColumnExpr("i.xmin::text::bigint AS epoch, head.xid::text::bigint AS xid").
		ColumnExpr("ARRAY(SELECT x::text::bigint FROM pg_snapshot_xip(pg_current_snapshot()) AS x WHERE x < head.xid ORDER BY x) AS running").
		Conn(s.bind("read horizon")).Scan(ctx, &row)
	horizon := Cursor{epoch: row.Epoch, head: position{row.Xid, uuid.Max}}
	for _, xid := range row.Running {
		horizon.open = append(horizon.open, position{xid: uint64(xid)}) //nolint:gosec // Transaction ids are positive.
	}
	return horizon, err
}

// Event is a change, its user, and the cursor that has just passed it.
type Event struct {
	Entry *account.HistoryEntry
	// User is as it is now.
	User   *account.User
	Cursor Cursor
}

// Changes returns up to limit changes after the cursor and before the horizon, of
// one user or of all whom the caller sees. Those of one user come in order; see userLock.
func (s *Store) Changes(ctx context.Context, caller account.Caller, userID *uuid.UUID, after, horizon Cursor, limit int) ([]Event, error) {
	var rows []struct {
		historyRow `bun:",extend"`
		Xid        uint64   `bun:",scanonly"`
		U          *userRow `bun:"rel:belongs-to,join:user_id=id"`
	}
	b := s.bind("read changes").replanned()
	query := s.selectHistory(&rows).ColumnExpr("h.xid::text::bigint AS xid").Relation("U").
		Where(writtenHere).
		Where(after.notPassed(b)).
		Where(fmt.Sprintf("NOT (%s) AND h.xid <= %s", horizon.notPassed(b), xidParam(b, horizon.head.xid))).
		OrderExpr("h.xid, h.user_id").Limit(int64(limit))
	if userID != nil {
		query.Where("h.user_id = " + b.add(*userID))
	}
	if err := inSight(query, b, caller).Conn(b).Scan(ctx); err != nil {
		return nil, err
	}
	events := make([]Event, len(rows))
	for i := range rows {
		after = after.pass(position{rows[i].Xid, rows[i].UserID}, horizon)
		events[i] = Event{rows[i].entry(), rows[i].U.user(), after}
	}
	return events, nil
}

// notPassed is the condition that a history row, as h, lies after the cursor.
func (c Cursor) notPassed(b *binding) string {
	condition := fmt.Sprintf("(h.xid, h.user_id) > (%s, %s::uuid)", xidParam(b, c.head.xid), b.add(c.head.userID))
	for _, p := range c.open {
		condition += fmt.Sprintf(" OR h.xid = %s AND h.user_id > %s", xidParam(b, p.xid), b.add(p.userID))
	}
	if len(c.open) > 0 {
		// Gives the index a place to start.
		condition = fmt.Sprintf("h.xid >= %s AND (%s)", xidParam(b, c.open[0].xid), condition)
	}
	return condition
}

func xidParam(b *binding, xid uint64) string {
	return b.add(fmt.Sprint(xid)) + "::xid8"
}
