// Package feed reads the history in the order of its commits, for subscribers.
package feed

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/history"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

// The SQL is hand-written, because the feed compares transaction ids and snapshots. The comment on Cursor explains how.

// writtenHere is the SQL condition that a history row, aliased h, was written in this database and not restored from a dump.
// Restored rows have another cluster's transaction ids, and would be delivered as new when this cluster reaches those ids.
const writtenHere = "(h.xmin = h.xid::xid OR h.edited_in = (SELECT feed_epoch()))"

// ReadHorizons reads the horizon, the cursor that has passed every change committed so far. It returns a copy for each request.
func ReadHorizons(ctx context.Context, db *pg.DB, requests []struct{}) ([]Cursor, error) {
	var row struct {
		Epoch   uint32
		Xid     uint64
		Running []int64 `bun:",array"`
	}
	// The head is the last committed change, not the snapshot's upper bound, because
	// after a crash PostgreSQL may reuse the ids beyond its last commit.
	head := db.NewSelect().TableExpr("user_history AS h").ColumnExpr("h.xid").
		Where("h.xid < pg_snapshot_xmax(pg_current_snapshot()) AND " + writtenHere).
		OrderExpr("h.xid DESC").Limit(1)
	err := db.NewSelect().TableExpr("feed_epoch() AS epoch").Join("LEFT JOIN (?) AS head ON true", head).
		ColumnExpr("epoch::text::bigint AS epoch, head.xid::text::bigint AS xid").
		ColumnExpr(`ARRAY(
			SELECT x::text::bigint FROM pg_snapshot_xip(pg_current_snapshot()) AS x WHERE x < head.xid ORDER BY x
		) AS running`).
		Conn(db.Bind("read horizon")).Scan(ctx, &row)
	horizon := Cursor{epoch: row.Epoch, head: position{row.Xid, uuid.Max}}
	for _, xid := range row.Running {
		horizon.open = append(horizon.open, position{xid: uint64(xid)}) //nolint:gosec // Transaction ids are positive.
	}
	return slices.Repeat([]Cursor{horizon}, len(requests)), err
}

// maxStepChanges is roughly how many changes one read of the feed scans.
const maxStepChanges = 50_000

// StepToward returns the horizon, or an earlier horizon if more than maxStepChanges changes lie between the cursor and the horizon.
// Otherwise an audience that is far behind and has few changes of its own would time out while scanning the changes of others,
// and its cursor would never move.
func StepToward(ctx context.Context, db *pg.DB, after, horizon Cursor) (Cursor, error) {
	const fewTransactions = 25 // Even if each changes a whole list of users, this many fit in one step.
	if horizon.head.xid <= after.head.xid+fewTransactions {
		return horizon, nil
	}
	var xid uint64
	b := db.Bind("find step")
	err := db.NewSelect().TableExpr("user_history AS h").ColumnExpr("h.xid::text::bigint").
		Where("h.xid > "+xidParam(b, after.head.xid)).Where("h.xid < "+xidParam(b, horizon.head.xid)).
		OrderExpr("h.xid").Offset(maxStepChanges).Limit(1).Conn(b).Scan(ctx, &xid)
	if err != nil {
		return horizon, pg.NoRowsMeans(err, nil)
	}
	return horizon.cutAt(xid), nil
}

// Event is a change, its user, and the cursor that has just passed it.
type Event struct {
	Entry *account.HistoryEntry
	// User is the user's current state, not the state just after the change.
	// SeenBy makes it nil if the user has left the caller's club.
	User   *account.User
	Cursor Cursor
}

// SeenBy returns the part of the event that the caller may see, and false if the caller may see nothing of it.
func (e Event) SeenBy(caller account.Caller) (Event, bool) {
	if caller.Sees(e.User) {
		return e, true
	}
	departure := caller.Departure(e.Entry)
	return Event{Entry: departure, Cursor: e.Cursor}, departure != nil
}

// Audience is the set of users whose changes a group of subscribers wants.
type Audience struct {
	everyone         bool
	clubIDs, userIDs []uuid.UUID
}

// Add adds the given user to the audience. If userID is nil, it adds all users whom the caller may see.
func (a *Audience) Add(caller account.Caller, userID *uuid.UUID) {
	switch {
	case userID != nil:
		a.userIDs = append(a.userIDs, *userID)
	case caller.Reach() == account.Everyone:
		a.everyone = true
	case caller.Reach() == account.OwnClub:
		a.clubIDs = append(a.clubIDs, caller.ClubID)
	default:
		a.userIDs = append(a.userIDs, caller.ID)
	}
}

// condition returns the SQL condition that a history row, aliased h, with its user, aliased u, concerns the audience.
// A club also gets the change that moves a user out of the club.
func (a Audience) condition(b *bind.Binding) string {
	if a.everyone {
		return "true"
	}
	condition := "h.user_id = ANY (" + b.Add(account.WithoutRepeats(a.userIDs)) + "::uuid[])"
	if len(a.clubIDs) > 0 {
		clubs := b.Add(account.WithoutRepeats(a.clubIDs)) + "::uuid[]"
		departures := "SELECT user_id, version FROM departures WHERE club_id = ANY (" + clubs + ")"
		condition += " OR u.club_id = ANY (" + clubs + ") OR (h.user_id, h.version) IN (" + departures + ")"
	}
	return condition
}

// maxBatchBytes limits the text in one batch of events, since remarks may be long. A batch that exceeds it ends early.
const maxBatchBytes = 2 << 20

type eventRow struct {
	history.Row `bun:",extend"`

	Xid uint64    `bun:",scanonly"`
	U   users.Row `bun:"embed:u__"`
}

func (r *eventRow) TextSize() int {
	return r.Row.TextSize() + r.U.TextSize()
}

// Read reads up to limit changes between the cursor and the horizon, once for a whole audience, and reports whether more may follow.
// It does not check rights; Event.SeenBy does. The changes of one user come in order; see lockKey in package users.
func Read(ctx context.Context, db *pg.DB, audience Audience, after, horizon Cursor, limit int) ([]Event, bool, error) {
	var rows []*eventRow
	// Allow sorting: the fastest plan for one user's changes finds them by the user's key, and then sorts them.
	err := db.InTxAllowingScans(ctx, func(tx *pg.DB) (err error) {
		rows, err = readEvents(ctx, tx, audience, after, horizon, limit)
		return err
	})
	isCutShort := errors.Is(err, pg.ErrTooLarge)
	if err != nil && !isCutShort {
		return nil, false, err
	}
	events := make([]Event, len(rows))
	for i := range rows {
		if err := pg.Charge(ctx, rows[i].TextSize()); err != nil {
			return nil, false, err
		}
		after = after.pass(position{rows[i].Xid, rows[i].UserID}, horizon)
		events[i] = Event{Entry: rows[i].Entry(), User: rows[i].U.User(), Cursor: after}
	}
	return events, isCutShort || len(rows) == limit, nil
}

func readEvents(ctx context.Context, db *pg.DB, audience Audience, after, horizon Cursor, limit int) ([]*eventRow, error) {
	b := db.Bind("read changes").Replanned()
	query := history.Select(db, history.WholeEntries).ColumnExpr("h.xid::text::bigint AS xid").ColumnExpr(users.Select("u__")).
		Join(history.JoinUser).
		Where(writtenHere).
		Where(after.notPassed(b)).
		Where(fmt.Sprintf("NOT (%s) AND h.xid <= %s", horizon.notPassed(b), xidParam(b, horizon.head.xid))).
		Where(audience.condition(b)).
		OrderExpr("h.xid, h.user_id").Limit(int64(limit))
	return pg.ScanWithinAllowance(pg.WithAllowance(ctx, &pg.Allowance{Limit: maxBatchBytes}), query.Conn(b), (*eventRow).TextSize)
}

// notPassed returns the SQL condition that a history row, aliased h, lies after the cursor.
func (c Cursor) notPassed(b *bind.Binding) string {
	condition := fmt.Sprintf("(h.xid, h.user_id) > (%s, %s::uuid)", xidParam(b, c.head.xid), b.Add(c.head.userID))
	for _, p := range c.open {
		condition += fmt.Sprintf(" OR h.xid = %s AND h.user_id > %s", xidParam(b, p.xid), b.Add(p.userID))
	}
	if len(c.open) > 0 {
		// This redundant lower bound gives the index scan a place to start.
		condition = fmt.Sprintf("h.xid >= %s AND (%s)", xidParam(b, c.open[0].xid), condition)
	}
	return condition
}

func xidParam(b *bind.Binding, xid uint64) string {
	return b.Add(fmt.Sprint(xid)) + "::xid8"
}
