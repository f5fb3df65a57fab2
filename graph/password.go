package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/password"
	"flsusers/internal/refusal"
)

func (r mutationResolver) ChangePassword(ctx context.Context, oldPassword, newPassword string, id *uuid.UUID) (*model.UserPayload, error) {
	ctx = despiteForcedChange(ctx)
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
	if err := r.checkOwnChoice(ctx, user, newPassword); err != nil {
		return r.userPayload(ctx, caller, nil, err)
	}
	return r.storePassword(ctx, db.Edit{UserID: user.ID, Decide: account.ChangeKnownPassword}, newPassword)
}

// checkOwnPassword counts a wrong one as at sign-in.
func (r *resolver) checkOwnPassword(ctx context.Context, user *account.User, field account.Field, secret string) error {
	_, err := r.attempt(ctx, user.UserName, func(ctx context.Context, attempt *db.Attempt) error {
		_, isRight := password.Verify(secret, attempt.PasswordHash)
		switch {
		case !isRight || attempt.User.ID != user.ID: // The name may just have gone to another user.
			return account.Refuse(refusal.WrongPassword, field)
		case attempt.User.HasSecondFactor: // The earlier tries may have been guesses at a code.
			return r.store.TakeBackAttempt(ctx, attempt)
		}
		return r.store.ForgetAttempts(ctx, user.UserName)
	})
	return err
}

// checkStrength applies only to a hardened request.
func (r *resolver) checkStrength(ctx context.Context, user *account.User, newPassword string) error {
	if !credentials(ctx).IsHardened {
		return nil
	}
	catalog, err := r.store.CatalogOf(ctx, []*account.User{user})
	if err != nil {
		return err
	}
	names := []string{user.UserName, user.FriendlyName, catalog.Clubs[user.ClubID].Name}
	if problems := account.CheckStrength(account.NewPassword, newPassword, names...); problems != nil {
		return problems
	}
	return nil
}

// checkOwnChoice is checkStrength, and also keeps a forced change from being none.
func (r *resolver) checkOwnChoice(ctx context.Context, user *account.User, newPassword string) error {
	err := r.checkStrength(ctx, user, newPassword)
	if err != nil || !credentials(ctx).IsHardened || !user.ForcePasswordChangeNextLogon {
		return err
	}
	return r.checkDiffers(ctx, user, newPassword)
}

// checkDiffers refuses the user's present password. It counts as no guess, so the caller must have shown the right to the account.
func (r *resolver) checkDiffers(ctx context.Context, user *account.User, newPassword string) error {
	hash, err := r.store.PasswordHash(ctx, user.ID)
	if err != nil {
		return err
	}
	return r.passwords.Do(ctx, func() error {
		if _, isSame := password.Verify(newPassword, hash); isSame {
			return account.SamePassword()
		}
		return nil
	})
}

func (r mutationResolver) SetPassword(ctx context.Context, id uuid.UUID, newPassword string) (*model.UserPayload, error) {
	edit := db.Edit{UserID: id, DryRun: true, Decide: func(caller account.Caller, user *account.User) account.Change {
		return account.SetPassword(caller, user, newPassword)
	}}
	// A dry run first, so that nobody without the right can make us hash.
	caller, user, err := r.store.ChangeUser(ctx, credentials(ctx), edit)
	if err == nil {
		err = r.checkStrength(ctx, user, newPassword)
	}
	if err != nil {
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
