package graph

import (
	"context"
	"maps"
	"slices"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"

	"flsusers/graph/internal/feed"
	"flsusers/graph/internal/limits"
	"flsusers/graph/model"
	"flsusers/internal/account"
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

// showEvents shows each user once, however many of the events are about them.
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

// course tells the engine how a subscription went, for which gqlgen's channel of events has no room.
type course struct {
	hasBegun bool
	// cutOff is set before the channel is closed.
	cutOff error
}

type courseKey struct{}

func withCourse(ctx context.Context) (context.Context, *course) {
	c := &course{}
	return context.WithValue(ctx, courseKey{}, c), c
}

func (r subscriptionResolver) UserChanged(ctx context.Context, id *uuid.UUID, after *string) (<-chan *model.UserChangedEvent, error) {
	subscription, err := r.feed.Subscribe(ctx, credentials(ctx), id, after)
	if err != nil {
		return nil, err
	}
	course := ctx.Value(courseKey{}).(*course) //nolint:forcetypeassert // The engine sets it.
	course.hasBegun = true
	events := make(chan *model.UserChangedEvent)
	go func() {
		defer close(events)
		course.cutOff = subscription.Follow(ctx, func(event feed.Event) {
			select {
			case events <- r.showEvent(ctx, event):
			case <-ctx.Done():
			}
		})
	}()
	return events, nil
}

func (r *resolver) showEvent(ctx context.Context, event feed.Event) *model.UserChangedEvent {
	shown := &model.UserChangedEvent{Cursor: event.Cursor, Change: event.Entry}
	if event.User == nil {
		return shown
	}
	shown.User = r.showOne(ctx, event.Caller, event.User)
	shown.User.Related = func() (account.Catalog, error) { return event.Catalog, nil }
	// A subscription has no deadline and no allowance of its own.
	shown.User.Histories = func(ctx context.Context, field graphql.CollectedField) (map[uuid.UUID]*model.UserChangeConnection, error) {
		ctx, end := r.limit(ctx, limits.Of(graphql.GetOperationContext(ctx)))
		defer end()
		return (&histories{store: r.store, users: []*account.User{event.User}}).pages(ctx, field)
	}
	return shown
}
