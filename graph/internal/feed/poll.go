package feed

import (
	"context"

	"flsusers/db"
)

// Part is some of the feed, for one who polls.
type Part struct {
	Events  []Event
	Cursor  string
	HasMore bool
}

// Since reads up to size changes after the cursor, of all whom the caller sees.
func (f *Feed) Since(ctx context.Context, who db.Credentials, after string, size int) (Part, error) {
	// The rights are read after the horizon, so that nothing committed after a right ended is delivered.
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
	read, err := f.read(ctx, audience, cursor, horizon, size+1) // The one beyond tells whether there are more.
	if err != nil {
		return Part{}, err
	}
	if len(read.changes) > size {
		read.changes, read.reached, read.more = read.changes[:size], cursor, true
		if size > 0 {
			read.reached = read.changes[size-1].Cursor
		}
	}
	return Part{Events: read.shareOf(caller, nil), Cursor: read.reached.String(), HasMore: read.more}, nil
}
