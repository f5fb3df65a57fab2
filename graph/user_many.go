package graph

import (
	"context"
	"errors"
	"strconv"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/telemetry"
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

func (r *resolver) changeUsers(ctx context.Context, edit db.ListEdit) (*model.UsersPayload, error) {
	if problems := account.CheckList("ids", len(edit.UserIDs)); problems != nil {
		return refusedList(ctx, "ids", problems)
	}
	edit.SendsMail = r.Rules.HasMail
	caller, users, err := r.store.ChangeUsers(ctx, credentials(ctx), edit)
	if err != nil {
		return refusedList(ctx, "ids", err)
	}
	return &model.UsersPayload{Users: r.show(ctx, caller, users...)}, nil
}

func (r mutationResolver) CreateUsers(ctx context.Context, inputs []map[string]any, invite, dryRun, checkAddress bool) (*model.UsersPayload, error) {
	if problems := account.CheckList("inputs", len(inputs)); problems != nil {
		return refusedList(ctx, "inputs", problems)
	}
	caller, users, err := r.store.CreateUsers(ctx, credentials(ctx), dryRun, func(caller account.Caller) (changes []*account.Change) {
		for _, input := range inputs {
			changes = append(changes, new(r.decideOnNewUser(caller, input, invite, "", checkAddress)))
		}
		return changes
	})
	if err != nil {
		return refusedList(ctx, "inputs", err)
	}
	return &model.UsersPayload{Users: r.show(ctx, caller, users...)}, nil
}

// refusedList names each entry's problems by the list's argument and the position.
func refusedList(ctx context.Context, argument string, err error) (*model.UsersPayload, error) {
	byPosition, isAboutEntries := errors.AsType[account.ListProblems](err)
	if !isAboutEntries {
		userErrors, err := asUserErrors(ctx, err)
		return &model.UsersPayload{UserErrors: userErrors}, err
	}
	var userErrors []*model.UserError
	for position, problems := range byPosition {
		for _, problem := range problems {
			userError := userErrorOf(problem)
			userError.Field = []string{argument, strconv.Itoa(position)}
			if problem.Field != "" && problem.Field != "id" {
				userError.Field = append(userError.Field, string(problem.Field))
			}
			userErrors = append(userErrors, userError)
		}
	}
	telemetry.RequestFrom(ctx).SetErrorCode(string(userErrors[0].Code))
	return &model.UsersPayload{UserErrors: userErrors}, nil
}
