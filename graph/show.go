package graph

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/google/uuid"

	"flsusers/graph/model"
	"flsusers/internal/account"
)

// show wraps users in the model that the API returns to this caller. The users share one pageLoader,
// so their clubs and roles cost one query however many users there are, and so does each of their lists, such as sessions.
func (r *resolver) show(ctx context.Context, caller account.Caller, users ...*account.User) []*model.User {
	loader := &pageLoader{resolver: r, ctx: ctx, users: users}
	shared := model.User{
		Caller:           caller,
		Related:          loader.loadCatalog,
		Histories:        (&histories{store: r.store, users: users}).pages,
		AllDeliveries:    loader.loadDeliveries,
		AllInvitations:   loader.loadInvitations,
		AllAddressProofs: loader.loadAddressProofs,
		AllSessions:      loader.loadSessions,
	}
	copies := slices.Repeat([]model.User{shared}, len(users))
	shown := make([]*model.User, len(users))
	for i, user := range users {
		copies[i].User = user
		shown[i] = &copies[i]
	}
	return shown
}

// showOne is show for a single user. It returns nil for a nil user.
func (r *resolver) showOne(ctx context.Context, caller account.Caller, user *account.User) *model.User {
	if user == nil {
		return nil
	}
	return r.show(ctx, caller, user)[0]
}

// pageLoader reads what belongs to the users of one page: each kind on its first use, and for all the users at once.
// Most answers use none of it, so it is one struct that is cheap to create.
type pageLoader struct {
	*resolver
	// ctx is kept here because the methods of model.User take none.
	ctx   context.Context
	users []*account.User

	catalog       cached[account.Catalog]
	deliveries    cached[map[uuid.UUID][]*account.Delivery]
	invitations   cached[map[uuid.UUID]account.LastInvitation]
	addressProofs cached[map[uuid.UUID]account.AddressProof]
	sessions      cached[map[uuid.UUID][]*account.Session]
}

func (l *pageLoader) loadCatalog() (account.Catalog, error) {
	return l.catalog.get(l, func(ctx context.Context, _ []uuid.UUID) (account.Catalog, error) {
		return l.store.CatalogOf(ctx, l.users)
	})
}

func (l *pageLoader) loadDeliveries() (map[uuid.UUID][]*account.Delivery, error) {
	return l.deliveries.get(l, l.store.Deliveries)
}

func (l *pageLoader) loadInvitations() (map[uuid.UUID]account.LastInvitation, error) {
	return l.invitations.get(l, l.store.LastInvitations)
}

func (l *pageLoader) loadAddressProofs() (map[uuid.UUID]account.AddressProof, error) {
	return l.addressProofs.get(l, l.store.AddressProofs)
}

func (l *pageLoader) loadSessions() (map[uuid.UUID][]*account.Session, error) {
	return l.sessions.get(l, func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID][]*account.Session, error) {
		return l.store.Sessions(ctx, credentials(ctx), ids)
	})
}

var errReadPanicked = errors.New("the read for this page of users has panicked")

// cached is the result of a read that runs at most once.
type cached[T any] struct {
	once  sync.Once
	value T
	err   error
}

// get calls read for the page's users on first use. The read gets a deadline of its own, since a subscription has none.
func (c *cached[T]) get(page *pageLoader, read func(context.Context, []uuid.UUID) (T, error)) (T, error) {
	c.once.Do(func() {
		ctx, cancel := context.WithTimeout(page.ctx, page.Timeout)
		defer cancel()
		c.err = errReadPanicked // If read panics, the page's other users must get an error, and not an empty list.
		c.value, c.err = read(ctx, idsOf(page.users))
	})
	return c.value, c.err
}
