package graph

import (
	"context"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
)

const (
	// eventBatch is all that is held in memory for one subscriber.
	eventBatch = 50
	// recheckInterval is how long an idle subscriber outlasts its token.
	recheckInterval = 2 * time.Second
)

// ending is where a subscriber leaves the reason why it was cut off, before it closes its channel.
type ending chan error

type endingKey struct{}

// aroundSubscription sends that reason as a last response, over any transport.
func (s *Service) aroundSubscription(ctx context.Context, next graphql.OperationHandler) graphql.ResponseHandler {
	reason := make(ending, 1)
	respond := next(context.WithValue(ctx, endingKey{}, reason))
	return func(ctx context.Context) *graphql.Response {
		if response := respond(ctx); response != nil {
			return response
		}
		select {
		case err := <-reason:
			return s.fail(ctx, err)
		default:
			return nil
		}
	}
}

type subscriber struct {
	*Service
	userID *uuid.UUID
	// caller holds the rights at the last reading.
	caller account.Caller
	cursor db.Cursor
}

func (r subscriptionResolver) UserChanged(ctx context.Context, id *uuid.UUID, after *string) (<-chan *model.UserChangedEvent, error) {
	sub := &subscriber{Service: r.Service, userID: id}
	if err := sub.start(ctx, after); err != nil {
		return nil, err
	}
	leave, err := r.feed.join(sub.caller)
	if err != nil {
		return nil, err
	}
	events := make(chan *model.UserChangedEvent)
	go func() {
		defer leave()
		defer close(events)
		if err := sub.follow(ctx, events); ctx.Err() == nil {
			reason, _ := ctx.Value(endingKey{}).(ending)
			reason <- err
		}
	}()
	return events, nil
}

func (s *subscriber) start(ctx context.Context, after *string) error {
	ctx, cancel := context.WithTimeout(ctx, s.Timeout)
	defer cancel()
	if !s.admit() {
		return errOverloaded
	}
	defer s.release()
	horizon, err := s.look(ctx)
	if err != nil || after == nil {
		s.cursor = horizon
		return err
	}
	if s.cursor, err = db.ParseCursor(*after); err != nil {
		return err
	}
	return s.checkCursor(horizon)
}

// look reads the horizon and then the rights, so that nothing committed after a right ended is delivered.
func (s *subscriber) look(ctx context.Context) (db.Cursor, error) {
	horizon, err := s.store.Horizon(ctx)
	if err != nil {
		return horizon, err
	}
	if s.userID != nil {
		caller, user, err := s.store.User(ctx, credentials(ctx), *s.userID)
		if err == nil && user == nil {
			err = publicError(CodeNotFound, "%s", account.NoSuchUser().Error())
		}
		s.caller = caller
		return horizon, err
	}
	caller, err := s.store.Caller(ctx, credentials(ctx))
	if err != nil {
		return horizon, err
	}
	if !caller.SeesAllOf(s.caller) {
		return horizon, publicError(CodeForbidden, "Your rights have changed. Subscribe again to follow the users whom you see now.")
	}
	s.caller = caller
	return horizon, nil
}

func (s *subscriber) checkCursor(horizon db.Cursor) error {
	if !s.cursor.Within(horizon) {
		return publicError(CodeCursorExpired, "The database was restored since this cursor was made. Load your data again, and subscribe without it.")
	}
	return nil
}

// follow delivers changes until the subscriber leaves or is cut off. It sits out a database that is away.
func (s *subscriber) follow(ctx context.Context, events chan<- *model.UserChangedEvent) error {
	for {
		changed := s.feed.changed()
		batch, err := s.read(ctx)
		if err != nil && !db.IsUnavailable(err) {
			return err
		}
		for _, event := range batch {
			select {
			case events <- event:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		if len(batch) == eventBatch {
			continue
		}
		select {
		case <-changed:
		case <-time.After(recheckInterval):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// read returns the next events and moves the cursor past them.
func (s *subscriber) read(stream context.Context) ([]*model.UserChangedEvent, error) {
	select {
	case s.feed.readers <- struct{}{}:
		defer func() { <-s.feed.readers }()
	case <-stream.Done():
		return nil, stream.Err()
	}
	ctx, cancel := context.WithTimeout(stream, s.Timeout)
	defer cancel()

	horizon, err := s.look(ctx)
	if err != nil || horizon.Equal(s.cursor) {
		return nil, err
	}
	if err := s.checkCursor(horizon); err != nil {
		return nil, err
	}
	changes, err := s.store.Changes(ctx, s.caller, s.userID, s.cursor, horizon, eventBatch)
	if err != nil {
		return nil, err
	}
	if s.cursor = horizon; len(changes) == eventBatch {
		s.cursor = changes[eventBatch-1].Cursor
	}

	users := make([]*account.User, len(changes))
	for i := range changes {
		users[i] = changes[i].User
	}
	events := make([]*model.UserChangedEvent, len(changes))
	for i, user := range s.show(stream, s.caller, users...) {
		events[i] = &model.UserChangedEvent{Cursor: changes[i].Cursor.String(), Change: changes[i].Entry, User: user}
	}
	return events, nil
}
