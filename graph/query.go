package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/graph/model"
	"flsusers/internal/account"
)

func (r queryResolver) Viewer(ctx context.Context) (*model.User, error) {
	caller, user, err := r.store.Viewer(ctx, credentials(ctx))
	return r.showOne(ctx, caller, user), err
}

func (r queryResolver) User(ctx context.Context, id uuid.UUID, includeDeleted bool) (*model.User, error) {
	caller, user, err := r.store.User(ctx, credentials(ctx), id)
	if user != nil && user.DeletedAt != nil && !includeDeleted {
		return nil, nil
	}
	return r.showOne(ctx, caller, user), err
}

func (r queryResolver) UserByName(ctx context.Context, userName string) (*model.User, error) {
	caller, user, err := r.store.UserByName(ctx, credentials(ctx), userName)
	return r.showOne(ctx, caller, user), err
}

func (r queryResolver) Roles(ctx context.Context) ([]*account.Role, error) {
	if _, err := r.store.Caller(ctx, credentials(ctx)); err != nil {
		return nil, err
	}
	return r.store.Roles(ctx)
}

func (r queryResolver) Clubs(ctx context.Context) ([]*account.Club, error) {
	caller, err := r.store.Caller(ctx, credentials(ctx))
	if err != nil {
		return nil, err
	}
	return r.store.Clubs(ctx, caller)
}

func (queryResolver) Languages(context.Context) ([]*account.Language, error) {
	return pointers(account.Languages), nil
}

func (r queryResolver) AccountStates(ctx context.Context) ([]*account.State, error) {
	_, err := r.store.Caller(ctx, credentials(ctx))
	return pointers(account.States), err
}

func (r queryResolver) ChangeCursor(ctx context.Context) (string, error) {
	if _, err := r.store.Caller(ctx, credentials(ctx)); err != nil {
		return "", err
	}
	horizon, err := r.store.Horizon(ctx)
	return horizon.String(), err
}

func pointers[T any](values []T) []*T {
	result := make([]*T, len(values))
	for i := range values {
		result[i] = &values[i]
	}
	return result
}
