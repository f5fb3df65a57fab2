package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/totp"
	"flsusers/internal/web"
)

func (r mutationResolver) BeginSecondFactor(ctx context.Context, password string) (*model.BeginSecondFactorPayload, error) {
	web.KeepPlain(ctx)
	ctx = withoutSecondFactorCheck(ctx)
	var secret string
	user, err := r.reauthenticate(ctx, password, func(caller account.Caller, user *account.User) account.Problems {
		return account.TurnOnSecondFactor(caller, user).Problems
	})
	if err == nil {
		secret, err = r.store.BeginSecondFactor(ctx, credentials(ctx), user.ID)
	}
	if err != nil {
		userErrors, err := r.asUserErrors(ctx, err)
		return &model.BeginSecondFactorPayload{UserErrors: userErrors}, err
	}
	return &model.BeginSecondFactorPayload{Secret: &secret, URI: new(totp.URI(secret, user.UserName))}, nil
}

func (r mutationResolver) ConfirmSecondFactor(ctx context.Context, code string) (*model.ConfirmSecondFactorPayload, error) {
	web.KeepPlain(ctx)
	ctx = withoutSecondFactorCheck(ctx)
	recoveryCodes := totp.NewRecoveryCodes()
	caller, err := r.caller(ctx)
	if err == nil {
		edit := db.Edit{UserID: caller.ID, Decide: account.TurnOnSecondFactor, SendsMail: r.Rules.HasMail}
		err = r.store.ConfirmSecondFactor(ctx, credentials(ctx), edit, code, recoveryCodes)
	}
	if err != nil {
		userErrors, err := r.asUserErrors(ctx, err)
		return &model.ConfirmSecondFactorPayload{UserErrors: userErrors}, err
	}
	return &model.ConfirmSecondFactorPayload{RecoveryCodes: recoveryCodes}, nil
}

func (r mutationResolver) RemoveSecondFactor(ctx context.Context, id uuid.UUID, password string) (*model.UserPayload, error) {
	edit := db.Edit{UserID: id, Decide: account.RemoveSecondFactor, DryRun: true}
	caller, _, err := r.store.ChangeUser(ctx, credentials(ctx), edit)
	if err == nil {
		_, err = r.reauthenticate(ctx, password, func(account.Caller, *account.User) account.Problems { return nil })
	}
	if err != nil {
		return r.userPayload(ctx, caller, nil, err)
	}
	edit.DryRun = false
	return r.changeUser(ctx, edit)
}

func (r mutationResolver) RenewRecoveryCodes(ctx context.Context, password string) (*model.RenewRecoveryCodesPayload, error) {
	web.KeepPlain(ctx)
	recoveryCodes := totp.NewRecoveryCodes()
	user, err := r.reauthenticate(ctx, password, account.CheckRenewingCodes)
	if err == nil {
		err = r.store.RenewRecoveryCodes(ctx, credentials(ctx), user.ID, recoveryCodes)
	}
	if err != nil {
		userErrors, err := r.asUserErrors(ctx, err)
		return &model.RenewRecoveryCodesPayload{UserErrors: userErrors}, err
	}
	return &model.RenewRecoveryCodesPayload{RecoveryCodes: recoveryCodes}, nil
}

func (r userResolver) RecoveryCodesLeft(ctx context.Context, user *model.User) (*int32, error) {
	if user.Caller.ID != user.ID || !user.HasSecondFactor {
		return nil, nil
	}
	ctx, cancel := context.WithTimeout(ctx, r.Timeout) // A subscription has no deadline.
	defer cancel()
	count, err := r.store.RecoveryCodesLeft(ctx, user.ID)
	return &count, err
}

func (r userResolver) NeedsSecondFactor(_ context.Context, user *model.User) (bool, error) {
	return r.Rules.SecondFactor.Lacks(user.HasSecondFactor, user.RoleIDs), nil
}
