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

// The SQL is hand-written because the best way to read the history depends on how many users the caller sees.

// List is the history entries that match Filter, of all users whom Caller may see.
//
// No index supports the filter, since every update would have to maintain that index. The filter's times do narrow what is read.
type List struct {
	DB     *pg.DB
	Caller account.Caller
	Filter security.Filter
}

// Recent returns a page of entries, newest first. after is a cursor from Cursor, or empty for the first page.
func (l List) Recent(
	ctx context.Context, after string, limit int, parts EntryParts,
) (entries []*account.HistoryEntry, more bool, err error) {
	err = l.DB.InTxAllowingScans(ctx, func(tx *pg.DB) (err error) {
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
		// Look up each user's entries. Going back through everyone's changes could take long to reach those of a quiet club.
		q.ModelTableExpr("unnest(" + b.Add(few) + `::uuid[]) AS seen (id), LATERAL (
			SELECT * FROM user_history AS h WHERE h.user_id = seen.id AND ` + isWanted + `
			ORDER BY h.version DESC LIMIT ` + b.Add(limit+1) + `
		) AS h`)
	} else {
		l.filterEntriesByUser(q.Where(isWanted), b)
	}
	rows, err := pg.ScanWithinAllowance(ctx, q.Conn(b), (*Row).TextSize)
	return entriesOf(rows[:min(len(rows), limit)]), len(rows) > limit, err
}

// conditions returns the SQL for the filter's conditions on the history entry h. filterUsers adds the conditions on the user.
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

// maxUsersLookedUp is the largest number of users whose changes are looked up user by user.
const maxUsersLookedUp = 3000

// fewUsers returns the ids of the users whom the list covers, including deleted users. The ids are complete only if areFew is
// true, which means that the list is not of everyone and covers at most maxUsersLookedUp users.
func (l List) fewUsers(ctx context.Context, db *pg.DB) (ids []uuid.UUID, areFew bool, err error) {
	if l.isOfEveryone() {
		return nil, false, nil
	}
	b := db.Bind("list visible users").Replanned()
	q := db.NewSelect().TableExpr("users AS u").ColumnExpr("u.id").Limit(maxUsersLookedUp + 1)
	l.filterUsers(q, b)
	err = q.Conn(b).Scan(ctx, &ids)
	return ids, len(ids) <= maxUsersLookedUp, err
}

func (l List) isOfEveryone() bool {
	return l.Caller.Reach() == account.Everyone && l.Filter.ClubID == nil
}

// deletedOrNot is always true, but lets the planner combine the partial indexes on deleted and undeleted users.
const deletedOrNot = "u.deleted_at IS NULL OR u.deleted_at IS NOT NULL"

// filterUsers limits a query on users, as u, to the users whom the caller may see and who are in the filter's club, if it has one.
func (l List) filterUsers(q *bun.SelectQuery, b *bind.Binding) {
	users.KeepVisible(q.Where(deletedOrNot), b, l.Caller)
	if l.Filter.ClubID != nil {
		q.Where("u.club_id = " + b.Add(*l.Filter.ClubID))
	}
}

// filterEntriesByUser applies filterUsers to a query on history entries, as h. It joins users only if necessary.
func (l List) filterEntriesByUser(q *bun.SelectQuery, b *bind.Binding) {
	if !l.isOfEveryone() {
		l.filterUsers(q.Join(JoinUser), b)
	}
}

// Count counts the entries on all pages.
func (l List) Count(ctx context.Context) (count int32, err error) {
	err = l.DB.InTxAllowingScans(ctx, func(tx *pg.DB) error {
		b := tx.Bind("count changes").Replanned()
		q := tx.NewSelect().TableExpr("user_history AS h").ColumnExpr("count(*)").Where(l.conditions(b))
		l.filterEntriesByUser(q, b)
		return q.Conn(b).Scan(ctx, &count)
	})
	return count, err
}

// Cursor returns the cursor with which Recent continues after this entry.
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
