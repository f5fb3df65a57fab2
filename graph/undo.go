package graph

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
)

func (r mutationResolver) UndoChanges(
	ctx context.Context, changes []*model.UserChangeInput, dryRun, pastUndos bool, misusedSince *time.Time,
) (*model.UndoChangesPayload, error) {
	payload, err := r.tryUndo(ctx, changes, dryRun, pastUndos, misusedSince)
	for hasLostARace(err) {
		payload, err = r.tryUndo(ctx, changes, dryRun, pastUndos, misusedSince)
	}
	if err != nil {
		userErrors, err := r.asListErrors(ctx, "changes", err)
		return &model.UndoChangesPayload{UserErrors: userErrors}, err
	}
	return payload, nil
}

// tryUndo reads the history before it has the users' locks, and so may find that a user has changed since.
func (r *resolver) tryUndo(
	ctx context.Context, changes []*model.UserChangeInput, dryRun, pastUndos bool, misusedSince *time.Time,
) (*model.UndoChangesPayload, error) {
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
	aftermaths, err := r.store.SecurityLog().Aftermaths(ctx, caller, versions, misusedSince)
	if err != nil {
		return nil, err
	}
	before := map[uuid.UUID]*account.User{}
	edit.Decide = func(caller account.Caller, user *account.User) account.Change {
		before[user.ID] = user
		return r.Rules.Undo(caller, user, aftermaths[user.ID], pastUndos)
	}
	isReplayed := false
	edit.OnReplay = func() { isReplayed = true }
	caller, users, err := r.store.ChangeUsers(ctx, credentials(ctx), edit)
	if isReplayed { // The first try may have ended after the history was read.
		aftermaths, err = r.store.SecurityLog().Aftermaths(ctx, caller, versions, misusedSince)
	}
	if err != nil {
		return nil, err
	}

	payload := &model.UndoChangesPayload{Users: r.show(ctx, caller, users...)}
	for _, user := range users {
		aftermath := aftermaths[user.ID]
		switch {
		case aftermath == nil: // The user has just moved out of sight.
			continue
		case isReplayed:
			reportUndone(payload, user.ID, aftermath.UndoneEarlier())
		default:
			reportUndone(payload, user.ID, aftermath.Undone(before[user.ID], user))
		}
		for _, field := range aftermath.Skipped(user, pastUndos) {
			skipped := &model.SkippedField{UserID: user.ID, Field: string(field), StillStands: aftermath.StillStands(user, field)}
			payload.Skipped = append(payload.Skipped, skipped)
		}
	}
	return payload, nil
}

func reportUndone(payload *model.UndoChangesPayload, userID uuid.UUID, undone []account.Field) {
	for _, field := range undone {
		payload.Undone = append(payload.Undone, &model.UndoneField{UserID: userID, Field: string(field)})
	}
}

func hasLostARace(err error) bool {
	byPosition, _ := errors.AsType[account.ListProblems](err)
	return slices.ContainsFunc(slices.Concat(byPosition...), func(p account.Problem) bool { return p.Reason == refusal.VersionChanged })
}
