package graph

import (
	"context"
	"maps"
	"slices"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"

	"flsusers/graph/internal/fault"
	"flsusers/graph/internal/feed"
	"flsusers/graph/internal/limits"
	"flsusers/graph/internal/reader"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/budget"
	"flsusers/internal/telemetry"
)

func (r queryResolver) ChangeCursor(ctx context.Context) (string, error) {
	if _, err := r.caller(ctx); err != nil {
		return "", err
	}
	horizon, err := r.store.Horizon(ctx)
	return horizon.String(), err
}

func (r queryResolver) ChangesSince(ctx context.Context, after string, first *int32) (*model.UserChangeBatch, error) {
	size, err := pageSize(first, limits.DefaultPage)
	if err != nil {
		return nil, err
	}
	part, err := r.feed.Since(ctx, credentials(ctx), after, size)
	if err != nil {
		return nil, err
	}
	return &model.UserChangeBatch{Events: r.showEvents(ctx, part.Events), Cursor: part.Cursor, HasMore: part.HasMore}, nil
}

// showEvents converts feed events to the API's model. Events about the same user share one model.User.
func (r *resolver) showEvents(ctx context.Context, events []feed.Event) (shown []*model.UserChangedEvent) {
	if len(events) == 0 {
		return nil
	}
	users := map[uuid.UUID]*account.User{}
	for _, event := range events {
		if event.User != nil {
			users[event.User.ID] = event.User
		}
	}
	shownUsers := map[uuid.UUID]*model.User{}
	for _, user := range r.show(ctx, events[0].Caller, slices.Collect(maps.Values(users))...) {
		shownUsers[user.ID] = user
	}
	for _, event := range events {
		shown = append(shown, &model.UserChangedEvent{Cursor: event.Cursor, Change: event.Entry, User: shownUsers[event.Entry.UserID]})
	}
	return shown
}

// Subscribe starts a subscription, and returns either a function that waits for the next response, or an error response.
// It hands each event to gqlgen only when the transport asks for it, so that the feed can tell when an event has been sent.
func (e *engine) Subscribe(
	ctx context.Context, operation *graphql.OperationContext,
) (_ func() *graphql.Response, refusal *graphql.Response) {
	defer e.catchPanic(ctx, &refusal)
	telemetry.RequestFrom(ctx).SetOperation(operationLabel(operation))
	claim := budget.From(ctx)
	if !claim.IsSmall() {
		return nil, e.Fail(ctx, fault.New(fault.DocumentTooLarge, "The request for a subscription is larger than the limit of 64 KiB."))
	}
	claim.KeepOpen()
	state := &subscriptionState{toWrite: make(chan *model.UserChangedEvent, 1)}
	ctx = context.WithValue(ctx, subscriptionKey{}, state)
	ctx = reader.Remember(ctx, e.resolver)
	respond, dispatched := e.executor.DispatchOperation(ctx, operation)
	if state.fromFeed == nil {
		return nil, respond(dispatched)
	}
	lastSize := 0
	return func() (response *graphql.Response) {
		defer e.catchPanic(ctx, &response)
		// Dispatch again after a large event, or gqlgen would keep that event's buffer for as long as the subscription lasts.
		if lastSize > budget.Small {
			respond, dispatched = e.executor.DispatchOperation(ctx, operation)
		}
		claim.Sent()
		if state.awaitEvent() {
			response = respond(dispatched)
		}
		switch {
		case response != nil:
			lastSize = len(response.Data)
		case ctx.Err() == nil:
			response = e.Fail(ctx, state.endReason)
		}
		return response
	}, nil
}

// subscriptionState is shared by engine.Subscribe and the resolver UserChanged, through the context.
// They need it because gqlgen's channel between them can carry only events.
type subscriptionState struct {
	// fromFeed carries the events from the feed. It is nil until the subscription has begun. A nil event is only a marker:
	// the channel is unbuffered, so once the marker is received, all earlier events have been sent to the client.
	fromFeed chan *model.UserChangedEvent
	// toWrite is the channel that gqlgen reads.
	toWrite chan *model.UserChangedEvent
	// endReason says why the subscription has ended. It is set before fromFeed is closed.
	endReason error
}

type subscriptionKey struct{}

// awaitEvent passes the next event on to gqlgen, or returns false at the end.
func (s *subscriptionState) awaitEvent() bool {
	for event := range s.fromFeed {
		if event != nil {
			s.toWrite <- event
			return true
		}
	}
	return false
}

// UserChanged subscribes to the feed, and starts a goroutine that forwards its events.
// It runs again whenever engine.Subscribe dispatches the operation again, and then only returns the existing channel.
func (r subscriptionResolver) UserChanged(ctx context.Context, id *uuid.UUID, after *string) (<-chan *model.UserChangedEvent, error) {
	state := ctx.Value(subscriptionKey{}).(*subscriptionState) //nolint:forcetypeassert // The engine sets it.
	if state.fromFeed != nil {
		return state.toWrite, nil
	}
	subscription, err := r.feed.Subscribe(ctx, credentials(ctx), id, after)
	if err != nil {
		return nil, err
	}
	state.fromFeed = make(chan *model.UserChangedEvent)
	send := func(event *model.UserChangedEvent) {
		select {
		case state.fromFeed <- event:
		case <-ctx.Done():
		}
	}
	go func() {
		defer close(state.fromFeed)
		state.endReason = subscription.Follow(ctx, feed.Receiver{
			Deliver:   func(event feed.Event) { send(r.showEvent(ctx, event)) },
			AwaitSent: func() { send(nil) },
		})
	}()
	return state.toWrite, nil
}

// showEvent converts one event of a subscription to the API's model.
func (r *resolver) showEvent(ctx context.Context, event feed.Event) *model.UserChangedEvent {
	shown := &model.UserChangedEvent{Cursor: event.Cursor, Change: event.Entry}
	if event.User == nil {
		return shown
	}
	shown.User = r.showOne(ctx, event.Caller, event.User)
	shown.User.Related = func() (account.Catalog, error) { return event.Catalog, nil }
	// A subscription has no deadline and no allowance of long text, so each read of the history gets its own.
	shown.User.Histories = func(ctx context.Context, field graphql.CollectedField) (map[uuid.UUID]*model.UserChangeConnection, error) {
		ctx, end := r.withLimits(ctx, limits.StoredMeasure(graphql.GetOperationContext(ctx)))
		defer end()
		return (&histories{store: r.store, users: []*account.User{event.User}}).pages(ctx, field)
	}
	return shown
}
