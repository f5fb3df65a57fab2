package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/password"
)

func (r mutationResolver) ChangePassword(ctx context.Context, oldPassword, newPassword string, id *uuid.UUID) (*model.UserPayload, error) {
	caller, user, err := r.store.Viewer(ctx, credentials(ctx))
	if err != nil {
		return nil, err
	}
	if problems := account.CheckPasswordChange(caller, id, oldPassword, newPassword); problems != nil {
		return r.userPayload(ctx, caller, nil, problems)
	}
	if err := r.checkOwnPassword(ctx, user, account.OldPassword, oldPassword); err != nil {
		return r.userPayload(ctx, caller, nil, err)
	}
	return r.storePassword(ctx, db.Edit{UserID: user.ID, Decide: account.ChangePassword}, newPassword)
}

// checkOwnPassword counts a wrong one as at sign-in.
func (r *resolver) checkOwnPassword(ctx context.Context, user *account.User, field account.Field, secret string) error {
	wrong := account.Refuse(account.Invalid, field, "The %s field is not the present password.", field)
	attempt, _, err := r.tryPassword(ctx, user.UserName, secret, wrong)
	if err == nil && attempt.User.ID != user.ID { // The name has just gone to another user.
		return wrong
	}
	return err
}

func (r mutationResolver) SetPassword(ctx context.Context, id uuid.UUID, newPassword string) (*model.UserPayload, error) {
	edit := db.Edit{UserID: id, DryRun: true, Decide: func(caller account.Caller, user *account.User) account.Change {
		return account.SetPassword(caller, user, newPassword)
	}}
	// A dry run first, so that nobody without the right can make us hash.
	if caller, _, err := r.store.ChangeUser(ctx, credentials(ctx), edit); err != nil {
		return r.userPayload(ctx, caller, nil, err)
	}
	edit.DryRun = false
	return r.storePassword(ctx, edit, newPassword)
}

func (r *resolver) storePassword(ctx context.Context, edit db.Edit, newPassword string) (_ *model.UserPayload, err error) {
	edit.PasswordHash, err = r.hash(ctx, newPassword)
	if err != nil {
		return nil, err
	}
	return r.changeUser(ctx, edit)
}

func (r *resolver) hash(ctx context.Context, newPassword string) (hash string, err error) {
	err = r.passwords.Do(ctx, func() error {
		hash = password.Hash(newPassword)
		return nil
	})
	return hash, err
}
