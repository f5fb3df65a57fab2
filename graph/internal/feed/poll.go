package feed

import (
	"context"

	"flsusers/db"
)

// Part is one page of the feed, for a client that polls instead of subscribing.
type Part struct {
	Events  []Event
	Cursor  string
	HasMore bool
}

// Since returns up to size changes after the cursor, for all users whom the caller may see.
func (f *Feed) Since(ctx context.Context, who db.Credentials, after string, size int) (Part, error) {
	// Read the rights after the horizon, so that no change committed after a right was revoked is delivered.
	horizon, err := f.store.Horizon(ctx)
	if err != nil {
		return Part{}, err
	}
	caller, err := f.store.Caller(ctx, who)
	if err != nil {
		return Part{}, err
	}
	cursor, err := db.ParseCursor(after)
	if err != nil {
		return Part{}, err
	}
	if !cursor.Within(horizon) {
		return Part{}, errCursorExpired("start from a new changeCursor")
	}
	var audience db.Audience
	audience.Add(caller, nil)
	read, err := f.read(ctx, audience, cursor, horizon, size+1) // The extra change tells whether there are more.
	if err != nil {
		return Part{}, err
	}
	if len(read.changes) > size {
		read.changes, read.reached, read.more = read.changes[:size], cursor, true
		if size > 0 {
			read.reached = read.changes[size-1].Cursor
		}
	}
	return Part{Events: read.eventsFor(caller, nil), Cursor: read.reached.String(), HasMore: read.more}, nil
}
