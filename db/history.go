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
	// Versions are some of one user's, from newest down to oldest, both included.
	Versions = history.Versions

	// Cursor is a place in the feed of changes.
	Cursor = feed.Cursor
	// Event is a change, its user, and the cursor that has just passed it.
	Event = feed.Event
	// Audience is whose changes some subscribers want.
	Audience = feed.Audience
)

// History returns the entries of a user's versions from newest down to oldest, both included.
func (s *Store) History(ctx context.Context, userID uuid.UUID, newest, oldest int) ([]*account.HistoryEntry, error) {
	return s.Histories(ctx, []Versions{{UserID: userID, Newest: newest, Oldest: oldest}}, history.WholeEntries)
}

// Histories is History for many users, in one statement. Each user's entries stand together.
func (s *Store) Histories(ctx context.Context, wanted []Versions, parts EntryParts) ([]*account.HistoryEntry, error) {
	return history.Read(ctx, s.db, wanted, parts)
}

// ChangeCursor names an entry's place in a list of changes.
func ChangeCursor(entry *account.HistoryEntry) string {
	return history.Cursor(entry)
}

// Horizon is the cursor that has passed every change committed so far.
func (s *Store) Horizon(ctx context.Context) (Cursor, error) {
	return s.shared.horizons.Do(ctx, s.db, struct{}{})
}

// ChangesFor reads changes once for a whole audience, and says whether more may follow. It checks nobody's rights.
// The changes of one user come in order.
func (s *Store) ChangesFor(ctx context.Context, audience Audience, after, horizon Cursor, limit int) ([]Event, bool, error) {
	return feed.Read(ctx, s.db, audience, after, horizon, limit)
}

// ChangesToward is ChangesFor with a bound on how far it looks, so there may be more although it has found nothing.
// It also returns the cursor from which to go on.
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
