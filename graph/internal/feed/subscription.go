package feed

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/internal/fault"
	"flsusers/internal/account"
	"flsusers/internal/budget"
)

const (
	// catchUpSize is the most changes that a subscriber reads at once while it catches up.
	catchUpSize = 100
	// retryInterval is the pause between retries while the database is unavailable.
	retryInterval = 500 * time.Millisecond
)

// Subscription is one subscriber, with its position in the feed.
type Subscription struct {
	feed *Feed
	who  db.Credentials
	// userID, if not nil, is the one user whose changes are wanted.
	userID  *uuid.UUID
	mailbox mailbox
	round   roundState

	// Only the subscriber's goroutine uses the remaining fields.
	hasCursor, hasStarted bool
	cursor                db.Cursor
	// caller holds the rights that checkRights last read.
	caller   account.Caller
	receiver Receiver
	claim    *budget.Claim
}

// Subscribe opens a subscription that starts after the cursor, or at the present if after is nil. If it succeeds, call Follow.
// It does not fail if the database is unavailable, since no client would retry. Follow waits for the database instead.
func (f *Feed) Subscribe(ctx context.Context, who db.Credentials, userID *uuid.UUID, after *string) (s *Subscription, err error) {
	s = &Subscription{feed: f, who: who, userID: userID, hasCursor: after != nil}
	s.mailbox.arrived = make(chan struct{}, 1)
	if s.hasCursor {
		if s.cursor, err = db.ParseCursor(*after); err != nil {
			return nil, err
		}
	}
	if err := f.takeSlot(); err != nil {
		return nil, err
	}
	if err := s.start(ctx); err != nil && !db.IsUnavailable(err) {
		f.leave(s)
		return nil, err
	}
	return s, nil
}

// start checks the caller's rights and the cursor, and adds the subscription to the rounds.
func (s *Subscription) start(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, s.feed.timeout)
	defer cancel()
	horizon, err := s.feed.store.Horizon(ctx)
	if err != nil {
		return err
	}
	if !s.hasCursor {
		s.cursor, s.hasCursor = horizon, true
	}
	seesUser, err := s.checkRights(ctx)
	if err != nil {
		return err
	}
	if !seesUser {
		return errOutOfSight()
	}
	if err := checkCursor(s.cursor, horizon); err != nil {
		return err
	}
	s.hasStarted = true
	return s.feed.join(s)
}

// Receiver takes a subscriber's events.
type Receiver struct {
	Deliver func(Event)
	// AwaitSent returns once all delivered events have been written to the client.
	AwaitSent func()
}

// Follow delivers each change to the receiver until ctx ends or the subscriber is cut off, and returns the reason.
// While the database is unavailable, it waits.
func (s *Subscription) Follow(ctx context.Context, receiver Receiver) error {
	defer s.feed.leave(s)
	s.receiver, s.claim = receiver, budget.From(ctx)
	if !s.hasStarted {
		if err := retryWhileUnavailable(ctx, s.start); err != nil {
			return err
		}
	}
	for {
		parcels, err := s.mailbox.takeAll(ctx)
		if err != nil {
			return err
		}
		for _, p := range parcels {
			if p.needsCatchUp {
				err = s.catchUp(ctx, p.reached)
			} else {
				err = s.deliverParcel(ctx, p)
			}
			if err != nil {
				return err
			}
		}
	}
}

// deliverParcel delivers a parcel's events, and advances the cursor. A parcel with long texts first waits for room in the memory
// budget. Otherwise a thousand subscribers would each encode their copy at the same moment.
func (s *Subscription) deliverParcel(ctx context.Context, p parcel) error {
	if p.bytes > budget.Small {
		defer s.claim.Drop()
		if err := s.claim.AwaitRoom(ctx, p.bytes); err != nil {
			return err
		}
		defer s.receiver.AwaitSent()
	}
	for _, event := range p.events {
		s.receiver.Deliver(event)
		if event.User == nil && s.userID != nil {
			return errOutOfSight()
		}
	}
	s.cursor = p.reached
	return nil
}

// catchUp reads and delivers the changes from the subscriber's cursor up to the horizon.
// It applies the caller's current rights, which it reads after the horizon was taken.
func (s *Subscription) catchUp(ctx context.Context, horizon db.Cursor) error {
	if err := checkCursor(s.cursor, horizon); err != nil {
		return err
	}
	for {
		var read *batch
		err := retryWhileUnavailable(ctx, func(ctx context.Context) (err error) {
			read, err = s.readCatchUpBatch(ctx, horizon)
			return err
		})
		if err != nil {
			return err
		}
		if size := read.bytes; size > budget.Small && s.claim.Keep(size) != nil {
			// No other subscriber shares this batch, so drop it to free its memory while we wait for room, and read it again.
			if err := s.claim.AwaitRoom(ctx, size); err != nil {
				return err
			}
			continue
		}
		err = s.deliverParcel(ctx, parcel{events: read.eventsFor(s.caller, s.userID), bytes: read.bytes, reached: read.reached})
		if err != nil || !read.more {
			return err
		}
	}
}

// readCatchUpBatch checks the caller's rights, and reads the next batch for this subscriber alone.
func (s *Subscription) readCatchUpBatch(ctx context.Context, horizon db.Cursor) (*batch, error) {
	if !s.cursor.Equal(horizon) {
		select {
		case s.feed.catchUpSlots <- struct{}{}:
			defer func() { <-s.feed.catchUpSlots }()
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	ctx, cancel := context.WithTimeout(ctx, s.feed.timeout)
	defer cancel()
	if _, err := s.checkRights(ctx); err != nil {
		return nil, err
	}
	var audience db.Audience
	audience.Add(s.caller, s.userID)
	return s.feed.read(ctx, audience, s.cursor, horizon, catchUpSize)
}

// checkRights reads the caller's rights again, and reports whether the watched user, if there is one, is still visible.
// It fails if the rights have shrunk, unless the subscription watches one user who is still visible.
// If that user is invisible although the rights have not shrunk, the user has left the club, and that event is still to be delivered.
func (s *Subscription) checkRights(ctx context.Context) (seesUser bool, err error) {
	watched := uuid.Nil
	if s.userID != nil {
		watched = *s.userID
	}
	caller, user, err := s.feed.store.User(ctx, s.who, watched)
	if err != nil {
		return false, err
	}
	hasShrunk := !caller.SeesAllOf(s.caller)
	switch {
	case hasShrunk && s.userID == nil:
		return false, fault.New(fault.RightsChanged, "Your rights have changed. Subscribe again to follow the users whom you see now.")
	case hasShrunk && user == nil:
		return false, errOutOfSight()
	}
	s.caller = caller
	return s.userID == nil || user != nil, nil
}

func errOutOfSight() error {
	return fault.New(fault.UserOutOfSight, "%v", account.NoSuchUser())
}

// checkCursor refuses a cursor that cannot have come from the database in its present state, as after a restore.
func checkCursor(cursor, horizon db.Cursor) error {
	if !cursor.Within(horizon) {
		return errCursorExpired("subscribe without it")
	}
	return nil
}

func errCursorExpired(advice string) error {
	return fault.New(fault.DatabaseRestored, "The database was restored or rewritten since this cursor was made. Load your data again, and %s.", advice)
}

// retryWhileUnavailable calls try again for as long as the database is unavailable, or until ctx ends.
func retryWhileUnavailable(ctx context.Context, try func(context.Context) error) error {
	for {
		err := try(ctx)
		if !db.IsUnavailable(err) {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(retryInterval):
		}
	}
}
