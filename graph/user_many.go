package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
)

func (r mutationResolver) UpdateUsers(ctx context.Context, ids []uuid.UUID, input map[string]any, dryRun bool) (*model.UsersPayload, error) {
	patch := patchOf(input)
	decide := func(caller account.Caller, user *account.User) account.Change {
		return r.Rules.Update(caller, user, patch)
	}
	return r.changeUsers(ctx, db.ListEdit{UserIDs: ids, DryRun: dryRun, Decide: decide})
}

func (r mutationResolver) InviteUsers(ctx context.Context, ids []uuid.UUID, dryRun bool) (*model.UsersPayload, error) {
	decide := func(caller account.Caller, user *account.User) account.Change {
		return r.Rules.Invite(caller, user, "")
	}
	return r.changeUsers(ctx, db.ListEdit{UserIDs: ids, DryRun: dryRun, Decide: decide})
}

func (r mutationResolver) DeleteUsers(ctx context.Context, ids []uuid.UUID, dryRun bool) (*model.UsersPayload, error) {
	return r.changeUsers(ctx, db.ListEdit{UserIDs: ids, DryRun: dryRun, Decide: account.Delete})
}

func (r mutationResolver) RestoreUsers(ctx context.Context, ids []uuid.UUID, dryRun bool) (*model.UsersPayload, error) {
	return r.changeUsers(ctx, db.ListEdit{UserIDs: ids, DryRun: dryRun, IncludeDeleted: true, Decide: account.Restore})
}

func (r mutationResolver) EraseUsers(ctx context.Context, ids []uuid.UUID, dryRun bool) (*model.UsersPayload, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	if problems := account.CheckErasingMany(caller); problems != nil {
		return r.refusedList(ctx, "ids", problems)
	}
	return r.changeUsers(ctx, db.ListEdit{UserIDs: ids, DryRun: dryRun, IncludeDeleted: true, Decide: account.Erase})
}

// changeUsers runs an edit to a list of users, for all of them or for none, and builds the payload.
func (r *resolver) changeUsers(ctx context.Context, edit db.ListEdit) (*model.UsersPayload, error) {
	if problems := account.CheckList("ids", len(edit.UserIDs), account.MaxList); problems != nil {
		return r.refusedList(ctx, "ids", problems)
	}
	edit.SendsMail = r.Rules.HasMail
	caller, users, err := r.store.ChangeUsers(ctx, credentials(ctx), edit)
	if err != nil {
		return r.refusedList(ctx, "ids", err)
	}
	return &model.UsersPayload{Users: r.show(ctx, caller, users...)}, nil
}

func (r mutationResolver) CreateUsers(ctx context.Context, inputs []map[string]any, invite, dryRun, checkAddress bool) (*model.UsersPayload, error) {
	if problems := account.CheckList("inputs", len(inputs), account.MaxList); problems != nil {
		return r.refusedList(ctx, "inputs", problems)
	}
	caller, users, err := r.store.CreateUsers(ctx, credentials(ctx), dryRun, func(caller account.Caller) (changes []*account.Change) {
		for _, input := range inputs {
			changes = append(changes, new(r.decideOnNewUser(caller, input, invite, "", checkAddress)))
		}
		return changes
	})
	if err != nil {
		return r.refusedList(ctx, "inputs", err)
	}
	return &model.UsersPayload{Users: r.show(ctx, caller, users...)}, nil
}

// refusedList builds the payload for a list mutation that has failed. argument names the list in the errors' paths.
func (r *resolver) refusedList(ctx context.Context, argument string, err error) (*model.UsersPayload, error) {
	userErrors, err := r.asListErrors(ctx, argument, err)
	return &model.UsersPayload{UserErrors: userErrors}, err
}
