package graph

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/password"
	"flsusers/internal/web"
)

func (r mutationResolver) SignIn(ctx context.Context, userName, secret string) (*model.SignInPayload, error) {
	web.KeepPlain(ctx)
	user, token, err := r.signIn(ctx, userName, secret)
	if err != nil {
		userErrors, err := asUserErrors(ctx, err)
		return &model.SignInPayload{UserErrors: userErrors}, err
	}
	return &model.SignInPayload{
		Token: &token.Secret, IssuedAt: &token.IssuedAt, ExpiresAt: &token.ExpiresAt, User: r.showOne(ctx, user.AsCaller(), user),
	}, nil
}

func (r *resolver) signIn(ctx context.Context, userName, secret string) (*account.User, *db.Token, error) {
	wrong := account.Refuse(account.Invalid, "", "The user name or password is incorrect.")
	attempt, keepHash, err := r.tryPassword(ctx, userName, secret, wrong)
	if err != nil {
		return nil, nil, err
	}
	if problems := attempt.User.CheckSignIn(); problems != nil {
		return nil, nil, problems
	}
	token, err := r.store.IssueToken(ctx, attempt, keepHash)
	if err == nil && token == nil {
		err = wrong
	}
	return attempt.User, token, err
}

// tryPassword counts the try only once its turn has come, so that right
// passwords that wait in the queue do not block the name.
func (r *resolver) tryPassword(ctx context.Context, userName, secret string, wrong error) (attempt *db.Attempt, keepHash string, err error) {
	err = r.passwords.Do(ctx, func() error {
		// A try that is counted is seen through, or a caller who leaves would have a right password count as wrong.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), r.Timeout)
		defer cancel()
		attempt, err = r.store.BeginAttempt(ctx, userName)
		if err != nil {
			return err
		}
		var isRight bool
		keepHash, isRight = password.Verify(secret, attempt.PasswordHash)
		if !isRight {
			return wrong
		}
		return r.store.ForgetAttempts(ctx, userName)
	})
	return attempt, keepHash, err
}

// SignOut also ends the token of a disabled user, which would work again after an activation.
func (r mutationResolver) SignOut(ctx context.Context) (*model.SignOutPayload, error) {
	_, refusal := r.caller(ctx)
	if err := cmp.Or(r.store.EndToken(ctx, credentials(ctx)), refusal); err != nil {
		return nil, err
	}
	return &model.SignOutPayload{SignedOut: true}, nil
}

func (r mutationResolver) SignOutEverywhere(ctx context.Context, id uuid.UUID) (*model.UserPayload, error) {
	return r.changeUser(ctx, db.Edit{UserID: id, Decide: account.SignOutEverywhere})
}

func (r mutationResolver) UnblockUser(ctx context.Context, id uuid.UUID) (*model.UserPayload, error) {
	return r.changeUser(ctx, db.Edit{UserID: id, Decide: account.Unblock})
}
