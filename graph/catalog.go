package graph

import (
	"context"
	"time"

	"flsusers/graph/model"
	"flsusers/internal/account"
)

func (r queryResolver) Service(ctx context.Context) (*model.ServiceInfo, error) {
	installation, err := r.store.Installation(ctx)
	info := &model.ServiceInfo{SendsMail: r.Rules.HasMail, IsEmpty: installation.Empty}
	if issuer := r.Links.Issuer(); issuer != "" {
		info.Issuer = &issuer
	}
	return info, err
}

func (r serviceResolver) SignInsRecordedSince(ctx context.Context, _ *model.ServiceInfo) (*time.Time, error) {
	since, err := r.store.SignInsRecordedSince(ctx)
	return &since, err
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
