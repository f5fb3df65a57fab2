package feed

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/internal/fault"
	"flsusers/internal/account"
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
	caller account.Caller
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

// Follow calls deliver for each change, until ctx ends or the subscriber is cut off, and returns why.
// It sits out a database that is away.
func (s *Subscription) Follow(ctx context.Context, deliver func(Event)) error {
	defer s.feed.leave(s)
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
				err = s.catchUp(ctx, p.reached, deliver)
			} else {
				err = s.pass(p.events, p.reached, deliver)
			}
			if err != nil {
				return err
			}
		}
	}
}

// pass delivers the events, and moves the cursor.
func (s *Subscription) pass(events []Event, reached db.Cursor, deliver func(Event)) error {
	for _, event := range events {
		deliver(event)
		if event.User == nil && s.userID != nil {
			return errOutOfSight()
		}
	}
	s.cursor = reached
	return nil
}

// catchUp reads up to the horizon, with the rights that the caller has after it.
func (s *Subscription) catchUp(ctx context.Context, horizon db.Cursor, deliver func(Event)) error {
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
		err = s.pass(read.shareOf(s.caller, s.userID), read.reached, deliver)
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
