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
	// catchUpSize is the most changes that a subscriber reads for itself at once.
	catchUpSize = 100
	// retryInterval is the pause between tries while the database is away.
	retryInterval = 500 * time.Millisecond
)

// Subscription is one caller's way through the feed.
type Subscription struct {
	feed *Feed
	who  db.Credentials
	// userID, if not nil, is the one user whose changes are wanted.
	userID   *uuid.UUID
	mailbox  mailbox
	inRounds standing

	// The rest belongs to the subscriber's goroutine.
	hasCursor, hasStarted bool
	cursor                db.Cursor
	// caller holds the rights at the subscriber's last own reading.
	caller   account.Caller
	receiver Receiver
	claim    *budget.Claim
}

// Subscribe starts after the cursor, or now if it is nil. Unless it fails, Follow must be called.
// If the database is away it does not fail, since no client would try again: Follow waits instead.
func (f *Feed) Subscribe(ctx context.Context, who db.Credentials, userID *uuid.UUID, after *string) (s *Subscription, err error) {
	s = &Subscription{feed: f, who: who, userID: userID, hasCursor: after != nil}
	s.mailbox.arrived = make(chan struct{}, 1)
	if s.hasCursor {
		if s.cursor, err = db.ParseCursor(*after); err != nil {
			return nil, err
		}
	}
	if err := f.takePlace(); err != nil {
		return nil, err
	}
	if err := s.start(ctx); err != nil && !db.IsUnavailable(err) {
		f.leave(s)
		return nil, err
	}
	return s, nil
}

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
	// AwaitSent returns once all that were delivered have left the process.
	AwaitSent func()
}

// Follow delivers each change, until ctx ends or the subscriber is cut off, and returns why.
// It sits out a database that is away.
func (s *Subscription) Follow(ctx context.Context, receiver Receiver) error {
	defer s.feed.leave(s)
	s.receiver, s.claim = receiver, budget.From(ctx)
	if !s.hasStarted {
		if err := persist(ctx, s.start); err != nil {
			return err
		}
	}
	for {
		parcels, err := s.mailbox.takeAll(ctx)
		if err != nil {
			return err
		}
		for _, p := range parcels {
			if p.mustRead {
				err = s.catchUp(ctx, p.reached)
			} else {
				err = s.pass(ctx, p)
			}
			if err != nil {
				return err
			}
		}
	}
}

// pass delivers a parcel's events, and moves the cursor.
// Long texts wait for room in the budget, or a thousand subscribers would each write their copy at the same moment.
func (s *Subscription) pass(ctx context.Context, p parcel) error {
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

// catchUp reads up to the horizon, with the rights that the caller has after it.
func (s *Subscription) catchUp(ctx context.Context, horizon db.Cursor) error {
	if err := checkCursor(s.cursor, horizon); err != nil {
		return err
	}
	for {
		var read *batch
		err := persist(ctx, func(ctx context.Context) (err error) {
			read, err = s.readAlone(ctx, horizon)
			return err
		})
		if err != nil {
			return err
		}
		if size := read.bytes; size > budget.Small && s.claim.Keep(size) != nil {
			// This batch is the subscriber's alone, so it is dropped during the wait, and read again.
			if err := s.claim.AwaitRoom(ctx, size); err != nil {
				return err
			}
			continue
		}
		err = s.pass(ctx, parcel{events: read.shareOf(s.caller, s.userID), bytes: read.bytes, reached: read.reached})
		if err != nil || !read.more {
			return err
		}
	}
}

func (s *Subscription) readAlone(ctx context.Context, horizon db.Cursor) (*batch, error) {
	if !s.cursor.Equal(horizon) {
		select {
		case s.feed.readers <- struct{}{}:
			defer func() { <-s.feed.readers }()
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

// checkRights reads the caller's rights anew. It fails if they have shrunk, unless the one user who is watched is still seen.
// If that user is out of sight although they have not, the user has left the club, and that event is on its way.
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

func checkCursor(cursor, horizon db.Cursor) error {
	if !cursor.Within(horizon) {
		return errCursorExpired("subscribe without it")
	}
	return nil
}

func errCursorExpired(advice string) error {
	return fault.New(fault.DatabaseRestored, "The database was restored or rewritten since this cursor was made. Load your data again, and %s.", advice)
}

// persist tries again for as long as the database is unavailable.
func persist(ctx context.Context, try func(context.Context) error) error {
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
