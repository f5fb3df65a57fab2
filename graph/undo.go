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

// UndoChanges undoes one change for each of the listed users. It retries if another writer has changed one of them meanwhile.
func (r mutationResolver) UndoChanges(
	ctx context.Context, changes []*model.UserChangeInput, dryRun, pastUndos bool, misusedSince *time.Time,
) (*model.UndoChangesPayload, error) {
	payload, err := r.tryUndo(ctx, changes, dryRun, pastUndos, misusedSince)
	for hasVersionConflict(err) {
		payload, err = r.tryUndo(ctx, changes, dryRun, pastUndos, misusedSince)
	}
	if err != nil {
		userErrors, err := r.asListErrors(ctx, "changes", err)
		return &model.UndoChangesPayload{UserErrors: userErrors}, err
	}
	return payload, nil
}

// tryUndo makes one attempt at UndoChanges. It reads the history before it takes the users' locks,
// so it fails with a version conflict if a user has changed in between.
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
			version = 0 // No history entry has version 0, so a user who is listed with two versions is refused.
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
	if isReplayed { // The original request may have committed after we read the history, so read it again.
		aftermaths, err = r.store.SecurityLog().Aftermaths(ctx, caller, versions, misusedSince)
	}
	if err != nil {
		return nil, err
	}

	payload := &model.UndoChangesPayload{Users: r.show(ctx, caller, users...)}
	for _, user := range users {
		aftermath := aftermaths[user.ID]
		switch {
		case aftermath == nil: // The user has just moved to where the caller cannot see them.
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

// hasVersionConflict reports whether a list was refused because another writer has changed one of its users.
func hasVersionConflict(err error) bool {
	byPosition, _ := errors.AsType[account.ListProblems](err)
	return slices.ContainsFunc(slices.Concat(byPosition...), func(p account.Problem) bool { return p.Reason == refusal.VersionChanged })
}
