package history

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
	"flsusers/internal/security"
)

// Hand-written SQL: the best way through the history depends on how many users the caller sees.

// List is the history of all whom the caller sees, as far as the filter keeps it.
//
// The filter has no index of its own, since each update would have to write that. Its times narrow what is read.
type List struct {
	DB     *pg.DB
	Caller account.Caller
	Filter security.Filter
}

// Recent returns a page, newest first, after a cursor from Cursor if it is not empty.
func (l List) Recent(
	ctx context.Context, after string, limit int, parts EntryParts,
) (entries []*account.HistoryEntry, more bool, err error) {
	err = l.DB.Scanning(ctx, func(tx *pg.DB) (err error) {
		entries, more, err = l.readRecent(ctx, tx, after, limit, parts)
		return err
	})
	return entries, more, err
}

func (l List) readRecent(
	ctx context.Context, db *pg.DB, after string, limit int, parts EntryParts,
) (entries []*account.HistoryEntry, more bool, err error) {
	b := db.Bind("list changes").Replanned()
	isWanted := l.conditions(b)
	if after != "" {
		last, err := parseCursor(after)
		if err != nil {
			return nil, false, err
		}
		isWanted += fmt.Sprintf(" AND (h.at, h.user_id, h.version) < (%s, %s, %s)", b.Add(last.At), b.Add(last.UserID), b.Add(last.Version))
	}
	few, areFew, err := l.fewUsers(ctx, db)
	if err != nil {
		return nil, false, err
	}

	q := Select(db, parts).OrderExpr("h.at DESC, h.user_id DESC, h.version DESC").Limit(int64(limit) + 1)
	if areFew {
		// Going back through everyone's changes could take long to reach those of a quiet club.
		q.ModelTableExpr("unnest(" + b.Add(few) + `::uuid[]) AS seen (id), LATERAL (
			SELECT * FROM user_history AS h WHERE h.user_id = seen.id AND ` + isWanted + `
			ORDER BY h.version DESC LIMIT ` + b.Add(limit+1) + `
		) AS h`)
	} else {
		l.keepHistory(q.Where(isWanted), b)
	}
	rows, err := pg.ScanWithin(ctx, q.Conn(b), (*Row).TextSize)
	return entriesOf(rows[:min(len(rows), limit)]), len(rows) > limit, err
}

// conditions returns those of the filter that are about an entry, as h.
func (l List) conditions(b *bind.Binding) string {
	all := "true"
	if id := l.Filter.ActorID; id != nil {
		all += " AND h.actor_id = " + b.Add(*id)
	}
	if id := l.Filter.InvolvedID; id != nil {
		all += " AND " + b.Add(*id) + " IN (h.actor_id, h.user_id)"
	}
	if since := l.Filter.Since; since != nil {
		all += " AND h.at >= " + b.Add(*since)
	}
	if until := l.Filter.Until; until != nil {
		all += " AND h.at < " + b.Add(*until)
	}
	return all
}

// mostLookedUp is the most users whose changes are looked up one by one.
const mostLookedUp = 3000

// fewUsers lists all whose history the list holds, deleted or not, if they are few.
func (l List) fewUsers(ctx context.Context, db *pg.DB) (ids []uuid.UUID, areFew bool, err error) {
	if l.isOfEveryone() {
		return nil, false, nil
	}
	b := db.Bind("list visible users").Replanned()
	q := db.NewSelect().TableExpr("users AS u").ColumnExpr("u.id").Limit(mostLookedUp + 1)
	l.keepUsers(q, b)
	err = q.Conn(b).Scan(ctx, &ids)
	return ids, len(ids) <= mostLookedUp, err
}

func (l List) isOfEveryone() bool {
	return l.Caller.Reach() == account.Everyone && l.Filter.ClubID == nil
}

// deletedOrNot is always true, but lets the planner combine the indexes on the two kinds of user.
const deletedOrNot = "u.deleted_at IS NULL OR u.deleted_at IS NOT NULL"

func (l List) keepUsers(q *bun.SelectQuery, b *bind.Binding) {
	users.KeepVisible(q.Where(deletedOrNot), b, l.Caller)
	if l.Filter.ClubID != nil {
		q.Where("u.club_id = " + b.Add(*l.Filter.ClubID))
	}
}

func (l List) keepHistory(q *bun.SelectQuery, b *bind.Binding) {
	if !l.isOfEveryone() {
		l.keepUsers(q.Join(JoinUser), b)
	}
}

// Count counts the entries on all pages.
func (l List) Count(ctx context.Context) (count int32, err error) {
	err = l.DB.Scanning(ctx, func(tx *pg.DB) error {
		b := tx.Bind("count changes").Replanned()
		q := tx.NewSelect().TableExpr("user_history AS h").ColumnExpr("count(*)").Where(l.conditions(b))
		l.keepHistory(q, b)
		return q.Conn(b).Scan(ctx, &count)
	})
	return count, err
}

// Cursor names an entry's place for Recent.
func Cursor(entry *account.HistoryEntry) string {
	text := fmt.Sprint(entry.At.UTC().Format(pg.CursorTime), " ", entry.UserID, " ", entry.Version)
	return base64.RawURLEncoding.EncodeToString([]byte(text))
}

func parseCursor(cursor string) (entry account.HistoryEntry, err error) {
	text, decodeErr := base64.RawURLEncoding.DecodeString(cursor)
	var at, id string
	_, scanErr := fmt.Sscan(string(text), &at, &id, &entry.Version)
	var timeErr, idErr error
	entry.At, timeErr = time.Parse(pg.CursorTime, at)
	entry.UserID, idErr = uuid.Parse(id)
	if errors.Join(decodeErr, scanErr, timeErr, idErr) != nil {
		return entry, pg.ErrCursor
	}
	return entry, nil
}
