package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db"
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
	caller, err := r.caller(ctx)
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
