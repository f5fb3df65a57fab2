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
)

// Hand-written SQL: the best way through the history depends on how many users the caller sees.

// Recent returns the history of all whom the caller sees, newest first, after a cursor from Cursor if it is not empty.
func Recent(
	ctx context.Context, db *pg.DB, caller account.Caller, after string, limit int, parts EntryParts,
) (entries []*account.HistoryEntry, more bool, err error) {
	err = db.Scanning(ctx, func(tx *pg.DB) (err error) {
		entries, more, err = readRecent(ctx, tx, caller, after, limit, parts)
		return err
	})
	return entries, more, err
}

func readRecent(
	ctx context.Context, db *pg.DB, caller account.Caller, after string, limit int, parts EntryParts,
) (entries []*account.HistoryEntry, more bool, err error) {
	b := db.Bind("list changes").Replanned()
	isOlder := "true"
	if after != "" {
		last, err := parseCursor(after)
		if err != nil {
			return nil, false, err
		}
		isOlder = fmt.Sprintf("(h.at, h.user_id, h.version) < (%s, %s, %s)", b.Add(last.At), b.Add(last.UserID), b.Add(last.Version))
	}
	few, areFew, err := fewVisibleUsers(ctx, db, caller)
	if err != nil {
		return nil, false, err
	}

	q := Select(db, parts).OrderExpr("h.at DESC, h.user_id DESC, h.version DESC").Limit(int64(limit) + 1)
	if areFew {
		// Going back through everyone's changes could take long to reach those of a quiet club.
		q.ModelTableExpr("unnest(" + b.Add(few) + `::uuid[]) AS seen (id), LATERAL (
			SELECT * FROM user_history AS h WHERE h.user_id = seen.id AND ` + isOlder + `
			ORDER BY h.version DESC LIMIT ` + b.Add(limit+1) + `
		) AS h`)
	} else {
		keepVisibleHistory(q.Where(isOlder), b, caller)
	}
	rows, err := pg.ScanWithin(ctx, q.Conn(b), (*Row).TextSize)
	return entriesOf(rows[:min(len(rows), limit)]), len(rows) > limit, err
}

// fewUsers is the most whose changes are looked up one by one.
const fewUsers = 3000

// fewVisibleUsers lists all whom the caller sees, deleted or not, if they are few.
func fewVisibleUsers(ctx context.Context, db *pg.DB, caller account.Caller) (ids []uuid.UUID, areFew bool, err error) {
	if caller.Reach() == account.Everyone {
		return nil, false, nil
	}
	b := db.Bind("list visible users").Replanned()
	q := db.NewSelect().TableExpr("users AS u").ColumnExpr("u.id").Where(deletedOrNot).Limit(fewUsers + 1)
	users.KeepVisible(q, b, caller)
	err = q.Conn(b).Scan(ctx, &ids)
	return ids, len(ids) <= fewUsers, err
}

// deletedOrNot is always true, but lets the planner combine the indexes on the two kinds of user.
const deletedOrNot = "u.deleted_at IS NULL OR u.deleted_at IS NOT NULL"

func keepVisibleHistory(q *bun.SelectQuery, b *bind.Binding, caller account.Caller) {
	if caller.Reach() != account.Everyone {
		users.KeepVisible(q.Join(JoinUser).Where(deletedOrNot), b, caller)
	}
}

// Count counts what Recent lists.
func Count(ctx context.Context, db *pg.DB, caller account.Caller) (count int32, err error) {
	err = db.Scanning(ctx, func(tx *pg.DB) error {
		b := tx.Bind("count changes").Replanned()
		q := tx.NewSelect().TableExpr("user_history AS h").ColumnExpr("count(*)")
		keepVisibleHistory(q, b, caller)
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
