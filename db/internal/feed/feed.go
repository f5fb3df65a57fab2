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

// Hand-written SQL: the feed compares transaction ids and snapshots. Cursor explains how.

// writtenHere leaves out history that came from a dump. Its transaction ids are
// another cluster's, and would come round again here as if they were new.
const writtenHere = "(h.xmin = h.xid::xid OR h.edited_in = (SELECT feed_epoch()))"

// ReadHorizons gives each request the cursor that has passed every change committed so far.
func ReadHorizons(ctx context.Context, db *pg.DB, requests []struct{}) ([]Cursor, error) {
	var row struct {
		Epoch   uint32
		Xid     uint64
		Running []int64 `bun:",array"`
	}
	// The head is a committed change and not the snapshot's own bound, because
	// after a crash PostgreSQL may hand out again the ids beyond its last commit.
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

// longestStep is about how many changes one reading looks through.
const longestStep = 50_000

// StepToward returns the horizon, or an earlier one if more than longestStep changes lie before it.
// Without that, a quiet audience far behind would time out on the changes of others, and its cursor would never move.
func StepToward(ctx context.Context, db *pg.DB, after, horizon Cursor) (Cursor, error) {
	const fewTransactions = 25 // Even if each is a whole list, they stay within one step.
	if horizon.head.xid <= after.head.xid+fewTransactions {
		return horizon, nil
	}
	var xid uint64
	b := db.Bind("find step")
	err := db.NewSelect().TableExpr("user_history AS h").ColumnExpr("h.xid::text::bigint").
		Where("h.xid > "+xidParam(b, after.head.xid)).Where("h.xid < "+xidParam(b, horizon.head.xid)).
		OrderExpr("h.xid").Offset(longestStep).Limit(1).Conn(b).Scan(ctx, &xid)
	if err != nil {
		return horizon, pg.NoRowsMeans(err, nil)
	}
	return horizon.cutAt(xid), nil
}

// Event is a change, its user, and the cursor that has just passed it.
type Event struct {
	Entry *account.HistoryEntry
	// User is as it is now. It is nil for one who has left the caller's club.
	User   *account.User
	Cursor Cursor
}

// SeenBy returns as much of the event as the caller may know, if that is anything.
func (e Event) SeenBy(caller account.Caller) (Event, bool) {
	if caller.Sees(e.User) {
		return e, true
	}
	departure := caller.Departure(e.Entry)
	return Event{Entry: departure, Cursor: e.Cursor}, departure != nil
}

// Audience is whose changes some subscribers want.
type Audience struct {
	everyone         bool
	clubIDs, userIDs []uuid.UUID
}

// Add adds one user, or else all whom the caller sees.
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

// condition is about a history row, as h, and its user, as u. A club also hears of those who leave it.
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

// eventBytes ends a batch of events early, since remarks may be long.
const eventBytes = 2 << 20

type eventRow struct {
	history.Row `bun:",extend"`

	Xid uint64    `bun:",scanonly"`
	U   users.Row `bun:"embed:u__"`
}

func (r *eventRow) TextSize() int {
	return r.Row.TextSize() + r.U.TextSize()
}

// Read reads changes once for a whole audience, and says whether more may follow. It checks nobody's rights.
// The changes of one user come in order; see lockKey in package users.
func Read(ctx context.Context, db *pg.DB, audience Audience, after, horizon Cursor, limit int) ([]Event, bool, error) {
	var rows []*eventRow
	// The changes of one user are found best by that user's key, and then sorted.
	err := db.Scanning(ctx, func(tx *pg.DB) (err error) {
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
	return pg.ScanWithin(pg.WithAllowance(ctx, &pg.Allowance{Limit: eventBytes}), query.Conn(b), (*eventRow).TextSize)
}

// notPassed is the condition that a history row, as h, lies after the cursor.
func (c Cursor) notPassed(b *bind.Binding) string {
	condition := fmt.Sprintf("(h.xid, h.user_id) > (%s, %s::uuid)", xidParam(b, c.head.xid), b.Add(c.head.userID))
	for _, p := range c.open {
		condition += fmt.Sprintf(" OR h.xid = %s AND h.user_id > %s", xidParam(b, p.xid), b.Add(p.userID))
	}
	if len(c.open) > 0 {
		// Gives the index a place to start.
		condition = fmt.Sprintf("h.xid >= %s AND (%s)", xidParam(b, c.open[0].xid), condition)
	}
	return condition
}

func xidParam(b *bind.Binding, xid uint64) string {
	return b.Add(fmt.Sprint(xid)) + "::xid8"
}
