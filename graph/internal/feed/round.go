package feed

import (
	"context"
	"slices"
	"time"

	"flsusers/db"
	"flsusers/internal/account"
)

// roundSize is the most changes that one round reads.
const roundSize = 500

// standing is what the rounds know of a subscriber. Only the polling goroutine uses it.
type standing struct {
	live bool
	// caller holds the rights at the last check.
	caller account.Caller
}

// runRound reports whether more changes are waiting. While the database is away it does nothing.
func (f *Feed) runRound(ctx context.Context) (more bool) {
	// Taken before the horizon is read, so that the horizon is not behind any of their cursors.
	subscribers := f.subscribers()
	if len(subscribers) == 0 {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, f.timeout)
	defer cancel()
	horizon, err := f.store.Horizon(ctx)
	if err != nil {
		return false
	}

	hasMoved := !horizon.Equal(f.cursor)
	var live []*Subscription
	if hasMoved || f.isRecheckDue() {
		live = slices.DeleteFunc(slices.Clone(subscribers), func(s *Subscription) bool { return !s.inRounds.live })
	}
	if len(live) > 0 {
		more, err = f.deliver(ctx, live, horizon)
		if more || db.IsUnavailable(err) {
			return more
		}
	}
	if err != nil {
		for _, s := range live {
			f.release(s) // Each meets the error for itself, and tells its caller.
		}
	}
	f.cursor = horizon
	for _, s := range subscribers {
		if !s.inRounds.live {
			s.inRounds.live = s.mailbox.put(parcel{mustRead: true, reached: horizon})
		}
	}
	return false
}

func (f *Feed) isRecheckDue() bool {
	return time.Since(f.recheckedAt) >= recheckInterval
}

// deliver hands out the changes after the feed's cursor, and moves that past them.
func (f *Feed) deliver(ctx context.Context, live []*Subscription, horizon db.Cursor) (more bool, err error) {
	if err := checkCursor(f.cursor, horizon); err != nil {
		return false, err
	}
	var audience db.Audience
	for _, s := range live {
		audience.Add(s.inRounds.caller, s.userID)
	}
	read, err := f.read(ctx, audience, f.cursor, horizon, roundSize)
	if err != nil {
		return false, err
	}
	if len(read.changes) > 0 {
		f.deliveredAt = time.Now()
	}

	// Rights are read after the changes, so that nothing committed after a right ended is delivered.
	isRecheck := f.isRecheckDue()
	var concerned []*Subscription
	var bearers []db.Credentials
	for _, s := range live {
		if isRecheck || read.concerns(s.inRounds.caller, s.userID) {
			concerned = append(concerned, s)
			bearers = append(bearers, s.who)
		}
	}
	if len(concerned) > 0 {
		callers, err := f.store.Callers(ctx, bearers)
		if err != nil {
			return false, err
		}
		for i, s := range concerned {
			f.handOver(s, callers[i], read)
		}
	}
	if isRecheck {
		f.recheckedAt = time.Now()
	}
	f.cursor = read.reached
	return read.more, nil
}

// handOver gives a subscriber its share, if its rights are still those for which the changes were read.
func (f *Feed) handOver(s *Subscription, now *account.Caller, read *batch) {
	if now == nil {
		f.release(s)
		return
	}
	before := s.inRounds.caller
	s.inRounds.caller = *now
	if !now.SeesAllOf(before) || !before.SeesAllOf(*now) {
		f.release(s)
		return
	}
	if events := read.shareOf(*now, s.userID); len(events) > 0 {
		s.inRounds.live = s.mailbox.put(parcel{events: events, bytes: read.bytes, reached: read.reached})
	}
}

// release has a live subscriber read for itself, from where the feed stands.
func (f *Feed) release(s *Subscription) {
	s.mailbox.put(parcel{reached: f.cursor})
	s.inRounds.live = false
}
