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
	if problems := account.CheckClub(caller, club); problems != nil {
		userErrors, err := asUserErrors(ctx, problems)
		return &model.CreateClubPayload{UserErrors: userErrors}, err
	}
	return &model.CreateClubPayload{Club: &club}, r.store.CreateClub(ctx, club)
}

func (r mutationResolver) UpdateClub(
	ctx context.Context, id uuid.UUID, name string, expectedName *string,
) (*model.UpdateClubPayload, error) {
	club := account.Club{ID: id, Name: name}
	if err := r.renameClub(ctx, club, expectedName); err != nil {
		userErrors, err := asUserErrors(ctx, err)
		return &model.UpdateClubPayload{UserErrors: userErrors}, err
	}
	return &model.UpdateClubPayload{Club: &club}, nil
}

func (r *resolver) renameClub(ctx context.Context, club account.Club, expectedName *string) error {
	caller, err := r.caller(ctx)
	if err != nil {
		return err
	}
	if problems := account.CheckClub(caller, club); problems != nil {
		return problems
	}
	if expectedName != nil {
		return r.store.RenameClubFrom(ctx, *expectedName, club)
	}
	return r.store.RenameClub(ctx, club)
}
