package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
)

func (r mutationResolver) UpdateUser(ctx context.Context, id uuid.UUID, input model.UserInput, expectedVersion *int32, dryRun bool) (*model.UserPayload, error) {
	caller, user, err := r.store.ChangeUser(ctx, credentials(ctx), db.Edit{
		UserID: id, ExpectedVersion: expectedVersion, DryRun: dryRun,
		Decide: func(caller account.Caller, user *account.User) account.Change {
			return r.Rules.Update(caller, user, input.Patch())
		},
	})
	return r.userPayload(ctx, caller, user, err)
}

func (r mutationResolver) CreateUser(ctx context.Context, input model.UserInput, dryRun bool) (*model.UserPayload, error) {
	caller, err := r.store.Caller(ctx, credentials(ctx))
	if err != nil {
		return nil, err
	}
	user, err := r.store.CreateUser(ctx, credentials(ctx), caller, r.Rules.Create(caller, uuid.New(), input.Patch()), dryRun)
	return r.userPayload(ctx, caller, user, err)
}

func (r mutationResolver) DeleteUser(ctx context.Context, id uuid.UUID, expectedVersion *int32) (*model.UserPayload, error) {
	caller, user, err := r.store.ChangeUser(ctx, credentials(ctx), db.Edit{UserID: id, ExpectedVersion: expectedVersion, Decide: account.Delete})
	return r.userPayload(ctx, caller, user, err)
}

func (r mutationResolver) CreateClub(ctx context.Context, name string) (*model.CreateClubPayload, error) {
	caller, err := r.store.Caller(ctx, credentials(ctx))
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
