package feed

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/internal/account"
)

// Event is one change, as one subscriber may see it.
type Event struct {
	Cursor string
	Entry  *account.HistoryEntry
	// User is nil if the user has left the caller's club.
	User   *account.User
	Caller account.Caller
	// Catalog holds the user's club and roles.
	Catalog account.Catalog
}

// batch holds changes that were read together. Subscribers share it, so it must not be modified.
type batch struct {
	changes []db.Event
	cursors []string
	catalog account.Catalog
	// bytes is the size of the long texts in the changes.
	bytes int
	// reached is the cursor after all of the changes. It equals the horizon, unless more is set.
	reached db.Cursor
	more    bool
}

// read reads up to limit changes for the audience, from after toward the horizon, with their users' clubs and roles.
func (f *Feed) read(ctx context.Context, audience db.Audience, after, horizon db.Cursor, limit int) (read *batch, err error) {
	read = &batch{reached: horizon}
	if after.Equal(horizon) {
		return read, nil
	}
	read.changes, read.reached, read.more, err = f.store.ChangesToward(ctx, audience, after, horizon, limit)
	if err != nil || len(read.changes) == 0 {
		return read, err
	}
	var users []*account.User
	for _, change := range read.changes {
		users = append(users, change.User)
		read.cursors = append(read.cursors, change.Cursor.String())
		read.bytes += change.User.TextSize() + change.Entry.TextSize()
	}
	read.catalog, err = f.store.CatalogOf(ctx, users)
	return read, err
}

// concerns reports whether the batch may hold an event for a subscriber.
// For a subscriber who watches one user, every change to that user counts, even one that the caller may not see.
func (b *batch) concerns(caller account.Caller, userID *uuid.UUID) bool {
	for _, change := range b.changes {
		if userID != nil {
			if *userID == change.User.ID {
				return true
			}
		} else if _, isSeen := change.SeenBy(caller); isSeen {
			return true
		}
	}
	return false
}

// eventsFor returns the changes that the caller may see. If userID is not nil, it returns only the changes to that user.
func (b *batch) eventsFor(caller account.Caller, userID *uuid.UUID) (events []Event) {
	for i, change := range b.changes {
		if userID != nil && *userID != change.User.ID {
			continue
		}
		if seen, isSeen := change.SeenBy(caller); isSeen {
			events = append(events, Event{Cursor: b.cursors[i], Entry: seen.Entry, User: seen.User, Caller: caller, Catalog: b.catalog})
		}
	}
	return events
}
