package db

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
	"flsusers/internal/account"
)

// Hand-written SQL: the best way through the history depends on how many users the caller sees.

// RecentChanges returns the history of all whom the caller sees, newest first, after a cursor from ChangeCursor if it is not empty.
func (s *Store) RecentChanges(
	ctx context.Context, caller account.Caller, after string, limit int, parts EntryParts,
) (entries []*account.HistoryEntry, more bool, err error) {
	err = s.scanning(ctx, func(tx *Store) (err error) {
		entries, more, err = tx.readRecentChanges(ctx, caller, after, limit, parts)
		return err
	})
	return entries, more, err
}

func (s *Store) readRecentChanges(
	ctx context.Context, caller account.Caller, after string, limit int, parts EntryParts,
) (entries []*account.HistoryEntry, more bool, err error) {
	b := s.bind("list changes").Replanned()
	isOlder := "true"
	if after != "" {
		last, err := parseChangeCursor(after)
		if err != nil {
			return nil, false, err
		}
		isOlder = fmt.Sprintf("(h.at, h.user_id, h.version) < (%s, %s, %s)", b.Add(last.At), b.Add(last.UserID), b.Add(last.Version))
	}
	few, areFew, err := s.fewVisibleUsers(ctx, caller)
	if err != nil {
		return nil, false, err
	}

	q := s.selectHistory(parts).OrderExpr("h.at DESC, h.user_id DESC, h.version DESC").Limit(int64(limit) + 1)
	if areFew {
		// Going back through everyone's changes could take long to reach those of a quiet club.
		q.ModelTableExpr("unnest(" + b.Add(few) + `::uuid[]) AS seen (id), LATERAL (
			SELECT * FROM user_history AS h WHERE h.user_id = seen.id AND ` + isOlder + `
			ORDER BY h.version DESC LIMIT ` + b.Add(limit+1) + `
		) AS h`)
	} else {
		keepVisibleHistory(q.Where(isOlder), b, caller)
	}
	rows, err := scanWithin(ctx, allowanceOf(ctx), q.Conn(b), (*historyRow).textSize)
	return entriesOf(rows[:min(len(rows), limit)]), len(rows) > limit, err
}

// fewVisibleUsers lists all whom the caller sees, deleted or not, if they are few.
func (s *Store) fewVisibleUsers(ctx context.Context, caller account.Caller) (ids []uuid.UUID, areFew bool, err error) {
	if caller.Reach() == account.Everyone {
		return nil, false, nil
	}
	b := s.bind("list visible users").Replanned()
	q := s.NewSelect().TableExpr("users AS u").ColumnExpr("u.id").Where(deletedOrNot).Limit(maxCandidates + 1)
	keepVisible(q, b, caller)
	err = q.Conn(b).Scan(ctx, &ids)
	return ids, len(ids) <= maxCandidates, err
}

// deletedOrNot is always true, but lets the planner combine the indexes on the two kinds of user.
const deletedOrNot = "u.deleted_at IS NULL OR u.deleted_at IS NOT NULL"

func keepVisibleHistory(q *bun.SelectQuery, b *bind.Binding, caller account.Caller) {
	if caller.Reach() != account.Everyone {
		keepVisible(q.Join(joinUser).Where(deletedOrNot), b, caller)
	}
}

// CountChanges counts what RecentChanges lists.
func (s *Store) CountChanges(ctx context.Context, caller account.Caller) (count int32, err error) {
	err = s.scanning(ctx, func(tx *Store) error {
		b := tx.bind("count changes").Replanned()
		q := tx.NewSelect().TableExpr("user_history AS h").ColumnExpr("count(*)")
		keepVisibleHistory(q, b, caller)
		return q.Conn(b).Scan(ctx, &count)
	})
	return count, err
}

// ChangeCursor names an entry's place for RecentChanges.
func ChangeCursor(entry *account.HistoryEntry) string {
	text := fmt.Sprint(entry.At.UTC().Format(cursorTime), " ", entry.UserID, " ", entry.Version)
	return base64.RawURLEncoding.EncodeToString([]byte(text))
}

func parseChangeCursor(cursor string) (entry account.HistoryEntry, err error) {
	text, decodeErr := base64.RawURLEncoding.DecodeString(cursor)
	var at, id string
	_, scanErr := fmt.Sscan(string(text), &at, &id, &entry.Version)
	var timeErr, idErr error
	entry.At, timeErr = time.Parse(cursorTime, at)
	entry.UserID, idErr = uuid.Parse(id)
	if errors.Join(decodeErr, scanErr, timeErr, idErr) != nil {
		return entry, ErrCursor
	}
	return entry, nil
}
