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
	ctx = withoutForcedChangeCheck(ctx)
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
	if err := r.checkChosenPassword(ctx, user, newPassword); err != nil {
		return r.userPayload(ctx, caller, nil, err)
	}
	return r.storePassword(ctx, db.Edit{UserID: user.ID, Decide: account.ChangeKnownPassword}, newPassword)
}

// checkOwnPassword verifies the user's current password. A wrong password counts as a failed attempt, as at sign-in.
func (r *resolver) checkOwnPassword(ctx context.Context, user *account.User, field account.Field, secret string) error {
	_, err := r.countAttempt(ctx, user.UserName, func(ctx context.Context, attempt *db.Attempt) error {
		_, isRight := password.Verify(secret, attempt.PasswordHash)
		switch {
		case !isRight || attempt.User.ID != user.ID: // The name may just have gone to another user.
			return account.Refuse(refusal.WrongPassword, field)
		case attempt.User.HasSecondFactor: // Keep the earlier failures, which may be guesses at the second factor's code.
			return r.store.TakeBackAttempt(ctx, attempt)
		}
		return r.store.ForgetAttempts(ctx, user.UserName)
	})
	return err
}

// checkStrength refuses a weak password, if the request is hardened. Otherwise it accepts any password.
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

// checkChosenPassword checks a password that users choose for themselves. On top of checkStrength, a hardened request
// must not answer a forced password change with the same password.
func (r *resolver) checkChosenPassword(ctx context.Context, user *account.User, newPassword string) error {
	err := r.checkStrength(ctx, user, newPassword)
	if err != nil || !credentials(ctx).IsHardened || !user.ForcePasswordChangeNextLogon {
		return err
	}
	return r.checkPasswordDiffers(ctx, user, newPassword)
}

// checkPasswordDiffers refuses a new password that equals the user's current one. The comparison does not count as an attempt,
// so call it only after the caller has proved the right to the account.
func (r *resolver) checkPasswordDiffers(ctx context.Context, user *account.User, newPassword string) error {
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
	// Do a dry run first, so that a caller without the right cannot make us compute an expensive hash.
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

// storePassword hashes the new password, and runs the edit with that hash.
func (r *resolver) storePassword(ctx context.Context, edit db.Edit, newPassword string) (_ *model.UserPayload, err error) {
	edit.PasswordHash, err = r.hash(ctx, newPassword)
	if err != nil {
		return nil, err
	}
	return r.changeUser(ctx, edit)
}

// hash hashes a password. It waits at the password gate, which limits how many hashes are computed at once.
func (r *resolver) hash(ctx context.Context, newPassword string) (hash string, err error) {
	err = r.passwords.Do(ctx, func() error {
		hash = password.Hash(newPassword)
		return nil
	})
	return hash, err
}
