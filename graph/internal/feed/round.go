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

// roundState is what the rounds know about a subscriber. Only the polling goroutine uses it, once the subscriber has joined.
type roundState struct {
	live bool
	// caller holds the rights at the last check.
	caller account.Caller
}

// runRound polls once. It delivers new changes to the live subscribers, and tells the others to catch up.
// It reports whether more changes are waiting. While the database is unavailable, it does nothing.
func (f *Feed) runRound(ctx context.Context) (more bool) {
	// List the subscribers before reading the horizon, so that the horizon is not behind any of their cursors.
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
		live = slices.DeleteFunc(slices.Clone(subscribers), func(s *Subscription) bool { return !s.round.live })
	}
	if len(live) > 0 {
		more, err = f.deliver(ctx, live, horizon)
		if more || db.IsUnavailable(err) {
			return more
		}
	}
	if err != nil {
		for _, s := range live {
			f.switchToCatchUp(s) // While catching up, each subscriber gets the error itself, and reports it to its client.
		}
	}
	f.cursor = horizon
	for _, s := range subscribers {
		if !s.round.live {
			s.round.live = s.mailbox.put(parcel{needsCatchUp: true, reached: horizon})
		}
	}
	return false
}

func (f *Feed) isRecheckDue() bool {
	return time.Since(f.recheckedAt) >= recheckInterval
}

// deliver reads the changes after the feed's cursor, hands them to the live subscribers, and advances the cursor past them.
func (f *Feed) deliver(ctx context.Context, live []*Subscription, horizon db.Cursor) (more bool, err error) {
	if err := checkCursor(f.cursor, horizon); err != nil {
		return false, err
	}
	var audience db.Audience
	for _, s := range live {
		audience.Add(s.round.caller, s.userID)
	}
	read, err := f.read(ctx, audience, f.cursor, horizon, roundSize)
	if err != nil {
		return false, err
	}
	if len(read.changes) > 0 {
		f.deliveredAt = time.Now()
	}

	// Read the rights after the changes, so that no change committed after a right was revoked is delivered.
	isRecheck := f.isRecheckDue()
	var concerned []*Subscription
	var bearers []db.Credentials
	for _, s := range live {
		if isRecheck || read.concerns(s.round.caller, s.userID) {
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

// handOver puts a subscriber's events into its mailbox. now holds the subscriber's current rights, or is nil if its token is refused.
// If those are not the rights for which the changes were read, the subscriber must catch up instead.
func (f *Feed) handOver(s *Subscription, now *account.Caller, read *batch) {
	if now == nil {
		f.switchToCatchUp(s)
		return
	}
	before := s.round.caller
	s.round.caller = *now
	if !now.SeesAllOf(before) || !before.SeesAllOf(*now) {
		f.switchToCatchUp(s)
		return
	}
	if events := read.eventsFor(*now, s.userID); len(events) > 0 {
		s.round.live = s.mailbox.put(parcel{events: events, bytes: read.bytes, reached: read.reached})
	}
}

// switchToCatchUp makes a live subscriber read from the database itself, starting at the feed's cursor.
func (f *Feed) switchToCatchUp(s *Subscription) {
	s.mailbox.put(parcel{reached: f.cursor})
	s.round.live = false
}
