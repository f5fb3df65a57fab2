package graph

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
)

func (r mutationResolver) UndoChanges(
	ctx context.Context, changes []*model.UserChangeInput, dryRun bool,
) (*model.UndoChangesPayload, error) {
	payload, err := r.tryUndo(ctx, changes, dryRun)
	for hasLostARace(err) {
		payload, err = r.tryUndo(ctx, changes, dryRun)
	}
	if err != nil {
		userErrors, err := r.asListErrors(ctx, "changes", err)
		return &model.UndoChangesPayload{UserErrors: userErrors}, err
	}
	return payload, nil
}

// tryUndo reads the history before it has the users' locks, and so may find that a user has changed since.
func (r *resolver) tryUndo(ctx context.Context, changes []*model.UserChangeInput, dryRun bool) (*model.UndoChangesPayload, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	if problems := account.CheckList("changes", len(changes), account.MaxClubList); problems != nil {
		return nil, problems
	}
	edit := db.ListEdit{DryRun: dryRun, SendsMail: r.Rules.HasMail}
	versions := map[uuid.UUID]int32{}
	for _, change := range changes {
		version := change.Version
		if other, isRepeated := versions[change.UserID]; isRepeated && other != version {
			version = 0 // No entry has it, so the user is refused.
		}
		edit.UserIDs, versions[change.UserID] = append(edit.UserIDs, change.UserID), version
	}
	aftermaths, err := r.store.AftermathsFor(ctx, caller, versions)
	if err != nil {
		return nil, err
	}
	skipped := map[uuid.UUID][]account.Field{}
	edit.Decide = func(caller account.Caller, user *account.User) (change account.Change) {
		change, skipped[user.ID] = r.Rules.Undo(caller, user, aftermaths[user.ID])
		return change
	}
	caller, users, err := r.store.ChangeUsers(ctx, credentials(ctx), edit)
	if err != nil {
		return nil, err
	}
	payload := &model.UndoChangesPayload{Users: r.show(ctx, caller, users...)}
	for _, user := range users {
		for _, field := range skipped[user.ID] {
			payload.Skipped = append(payload.Skipped, &model.SkippedField{UserID: user.ID, Field: string(field)})
		}
	}
	return payload, nil
}

func hasLostARace(err error) bool {
	byPosition, _ := errors.AsType[account.ListProblems](err)
	return slices.ContainsFunc(slices.Concat(byPosition...), func(p account.Problem) bool { return p.Reason == refusal.VersionChanged })
}
