package db

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/feed"
	"flsusers/db/internal/history"
	"flsusers/internal/account"
)

type (
	// EntryParts says which of the costly parts of history entries are wanted.
	EntryParts = history.EntryParts
	// Versions is a range of one user's versions, from Newest down to Oldest, both included.
	Versions = history.Versions

	// Cursor is a place in the feed of changes.
	Cursor = feed.Cursor
	// Event is a change, its user, and the cursor just after the change.
	Event = feed.Event
	// Audience says which users' changes a group of subscribers wants.
	Audience = feed.Audience
)

// History returns the entries of a user's versions from newest down to oldest, both included.
func (s *Store) History(ctx context.Context, userID uuid.UUID, newest, oldest int) ([]*account.HistoryEntry, error) {
	return s.Histories(ctx, []Versions{{UserID: userID, Newest: newest, Oldest: oldest}}, history.WholeEntries)
}

// Histories is History for many users, in one statement. The result is grouped by user.
func (s *Store) Histories(ctx context.Context, wanted []Versions, parts EntryParts) ([]*account.HistoryEntry, error) {
	return history.Read(ctx, s.db, wanted, parts)
}

// ChangeCursor returns the cursor with which a list of changes continues after this entry.
func ChangeCursor(entry *account.HistoryEntry) string {
	return history.Cursor(entry)
}

// Horizon returns the current end of the feed: the cursor after every change committed so far.
func (s *Store) Horizon(ctx context.Context) (Cursor, error) {
	return s.shared.horizons.Do(ctx, s.db, struct{}{})
}

// ChangesFor reads up to limit changes between the two cursors, once for a whole audience, and reports whether more may follow.
// Each user's changes come in order. It checks nobody's rights.
func (s *Store) ChangesFor(ctx context.Context, audience Audience, after, horizon Cursor, limit int) ([]Event, bool, error) {
	return feed.Read(ctx, s.db, audience, after, horizon, limit)
}

// ChangesToward is like ChangesFor, but searches only a limited stretch of the feed. So more may be true even if it finds
// nothing. reached is the cursor from which to continue.
func (s *Store) ChangesToward(
	ctx context.Context, audience Audience, after, horizon Cursor, limit int,
) (events []Event, reached Cursor, more bool, err error) {
	if reached, err = feed.StepToward(ctx, s.db, after, horizon); err != nil {
		return nil, after, false, err
	}
	events, isCutShort, err := s.ChangesFor(ctx, audience, after, reached, limit)
	if isCutShort {
		return events, events[len(events)-1].Cursor, true, err
	}
	return events, reached, !reached.Equal(horizon), err
}

// ParseCursor reads what Cursor.String wrote.
func ParseCursor(text string) (Cursor, error) {
	return feed.ParseCursor(text)
}
