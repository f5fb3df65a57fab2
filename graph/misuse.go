package graph

import (
	"context"
	"crypto/rand"
	"errors"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/app"
	"flsusers/internal/security"
	"flsusers/internal/web"
)

// This file has the operations that recover a misused account, and that find and undo what was done with it.

func (r mutationResolver) ReclaimAccount(
	ctx context.Context, id uuid.UUID, since time.Time, ownPassword, newPassword *string, dryRun bool,
) (*model.UserPayload, error) {
	log := r.store.SecurityLog()
	edit := db.Edit{UserID: id, DryRun: true, SendsMail: r.Rules.HasMail}
	// Do a dry run first, so that a caller without the right cannot make us compute an expensive hash.
	caller, user, err := log.Reclaim(ctx, credentials(ctx), edit, since)
	if err != nil || dryRun {
		return r.userPayload(ctx, caller, user, err)
	}
	isSent := func(account.Caller, *account.User) account.Problems {
		return account.RequirePassword("password", value(ownPassword))
	}
	if _, err := r.reauthenticate(ctx, value(ownPassword), isSent); err != nil {
		return r.userPayload(ctx, caller, nil, err)
	}
	chosen, err := r.passwordForReclaimed(ctx, caller, user, newPassword)
	if err != nil {
		return r.userPayload(ctx, caller, nil, err)
	}
	if edit.PasswordHash, err = r.hash(ctx, chosen); err != nil {
		return nil, err
	}
	edit.DryRun = false
	caller, user, err = log.Reclaim(ctx, credentials(ctx), edit, since)
	return r.userPayload(ctx, caller, user, err)
}

// passwordForReclaimed returns the new password for a reclaimed account. It checks the password that was sent, or else generates
// a random one that nobody learns. Callers who reclaim their own account must send a password.
func (r *resolver) passwordForReclaimed(ctx context.Context, caller account.Caller, user *account.User, sent *string) (string, error) {
	if sent == nil && caller.ID != user.ID {
		return rand.Text(), nil
	}
	if problems := account.CheckPassword(account.NewPassword, value(sent)); problems != nil {
		return "", problems
	}
	if err := r.checkStrength(ctx, user, *sent); err != nil {
		return "", err
	}
	if caller.ID == user.ID { // The thief knows the current password.
		return *sent, r.checkPasswordDiffers(ctx, user, *sent)
	}
	return *sent, nil
}

func (r queryResolver) ReclaimedAt(ctx context.Context, id uuid.UUID, since time.Time) (*time.Time, error) {
	log := r.store.SecurityLog()
	caller, err := log.Reader(ctx, credentials(ctx))
	if caller == nil {
		return nil, err
	}
	return log.ReclaimedAt(ctx, *caller, id, since)
}

func (r queryResolver) ExposedUsers(
	ctx context.Context, actorID uuid.UUID, since time.Time, until *time.Time,
) ([]*model.ExposedUser, error) {
	log := r.store.SecurityLog()
	caller, err := log.Reader(ctx, credentials(ctx))
	if caller == nil {
		return nil, err
	}
	exposed, err := log.Exposed(ctx, *caller, security.Misuse{ActorID: actorID, Since: since, Until: until})
	if err != nil {
		return nil, err
	}
	ids := make([]uuid.UUID, len(exposed))
	for i, one := range exposed {
		ids[i] = one.UserID
	}
	byID, err := r.store.UsersByID(ctx, ids)
	if err != nil {
		return nil, err
	}
	users := make([]*account.User, len(ids))
	for i, id := range ids {
		users[i] = byID[id]
	}
	shown := make([]*model.ExposedUser, len(exposed))
	for i, user := range r.show(ctx, caller.Caller, users...) {
		shown[i] = &model.ExposedUser{User: user, Exposures: exposed[i].Exposures, IsReclaimed: exposed[i].IsReclaimed}
	}
	return shown, nil
}

func (r mutationResolver) UndoAppChanges(
	ctx context.Context, id, actorID uuid.UUID, since time.Time, until *time.Time, dryRun bool,
) (*model.UndoAppChangesPayload, error) {
	misuse := security.Misuse{ActorID: actorID, Since: since, Until: until}
	var undone app.Undone
	err := r.manageApps(ctx, id, func(tx *db.Store, _ account.Caller) (err error) {
		undone, err = tx.Apps().Undo(ctx, id, misuse, func(edited *app.App) (string, error) { return settleApp(ctx, tx, edited) })
		if err == nil && dryRun {
			return errDryRunPassed
		}
		return err
	})
	if err != nil && !errors.Is(err, errDryRunPassed) {
		userErrors, err := r.asUserErrors(ctx, err)
		return &model.UndoAppChangesPayload{UserErrors: userErrors}, err
	}
	payload := &model.UndoAppChangesPayload{
		Fields: pointers(undone.Fields), ReplacesSecret: undone.Secret != "", EndedSignIns: undone.EndedSignIns,
	}
	if payload.ReplacesSecret && !dryRun {
		web.KeepPlain(ctx)
		payload.Secret = &undone.Secret
	}
	return payload, nil
}
