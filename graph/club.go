package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/graph/model"
	"flsusers/internal/account"
)

func (r queryResolver) Clubs(ctx context.Context) ([]*account.Club, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	return r.store.Clubs(ctx, caller)
}

func (r mutationResolver) CreateClub(ctx context.Context, name string) (*model.CreateClubPayload, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	club := account.Club{ID: uuid.New(), Name: name}
	if problems := account.CheckNewClub(caller, club); problems != nil {
		userErrors, err := asUserErrors(ctx, problems)
		return &model.CreateClubPayload{UserErrors: userErrors}, err
	}
	return &model.CreateClubPayload{Club: &club}, r.store.CreateClub(ctx, club)
}
