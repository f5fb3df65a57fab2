package graph

import (
	"context"

	"flsusers/internal/account"
)

func (r queryResolver) Roles(ctx context.Context) ([]*account.Role, error) {
	if _, err := r.caller(ctx); err != nil {
		return nil, err
	}
	return r.store.Roles(ctx)
}

func (queryResolver) Languages(context.Context) ([]*account.Language, error) {
	return pointers(account.Languages), nil
}

func (r queryResolver) AccountStates(ctx context.Context) ([]*account.State, error) {
	_, err := r.caller(ctx)
	return pointers(account.States), err
}

func pointers[T any](values []T) []*T {
	result := make([]*T, len(values))
	for i := range values {
		result[i] = &values[i]
	}
	return result
}
