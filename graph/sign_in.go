package graph

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/budget"
	"flsusers/internal/device"
	"flsusers/internal/password"
	"flsusers/internal/refusal"
	"flsusers/internal/totp"
	"flsusers/internal/web"
)

func (r mutationResolver) SignIn(
	ctx context.Context, userName, secret string, code *string, replacesToken bool,
) (*model.SignInPayload, error) {
	web.KeepPlain(ctx)
	user, token, err := r.signIn(ctx, userName, totp.Reading{Password: secret, Code: value(code)})
	if err == nil && replacesToken {
		err = r.store.Browsers(credentials(ctx)).Replace(ctx, user.ID, token)
	}
	if err == nil && r.Rules.Hardened {
		err = r.store.EndFormerSignIn(ctx, credentials(ctx), user.ID)
	}
	if err != nil {
		userErrors, err := r.asUserErrors(ctx, err)
		return &model.SignInPayload{UserErrors: userErrors}, err
	}
	return &model.SignInPayload{
		Token: &token.Secret, IssuedAt: &token.IssuedAt, ExpiresAt: &token.ExpiresAt, User: r.showOne(ctx, user.AsCaller(), user),
	}, nil
}

// signIn checks the password and any second factor, and issues a token.
// If no code is given, it also tries the end of the password as the code.
func (r *resolver) signIn(ctx context.Context, userName string, given totp.Reading) (*account.User, *db.Token, error) {
	wrong := account.Refuse(refusal.WrongNameOrPassword, "")
	var keepHash string
	attempt, err := r.countAttempt(ctx, userName, func(ctx context.Context, attempt *db.Attempt) error {
		hasFactor := attempt.User != nil && attempt.User.HasSecondFactor
		readings := []totp.Reading{given}
		if given.Code == "" { // Done for every user, so that timing does not reveal who has a second factor.
			readings = totp.Readings(given.Password)
		}
		for i, reading := range readings {
			var isRight bool
			if keepHash, isRight = password.Verify(reading.Password, attempt.PasswordHash); isRight && (i == 0 || hasFactor) {
				return r.checkCode(ctx, userName, attempt, reading.Code)
			}
		}
		return wrong
	})
	if err != nil {
		return nil, nil, err
	}
	attempt.Device = device.Describe(originOf(ctx).userAgent)
	token, err := r.store.IssueToken(ctx, attempt, keepHash)
	if err == nil && token == nil {
		err = wrong
	}
	return attempt.User, token, err
}

// checkCode continues a sign-in after a right password. It checks that the account may sign in, and then the second factor's code,
// if the user has a second factor. A wrong code leaves the attempt counted as failed.
func (r *resolver) checkCode(ctx context.Context, userName string, attempt *db.Attempt, code string) error {
	problems := attempt.User.CheckSignIn() // Checked first, so that no recovery code is used up in vain.
	if !attempt.User.HasSecondFactor {
		if err := r.store.ForgetAttempts(ctx, userName); err != nil || problems == nil {
			return err
		}
		return problems
	}
	if problems == nil && code == "" {
		problems = account.NeedsSecondFactor()
	}
	if problems != nil {
		if err := r.store.TakeBackAttempt(ctx, attempt); err != nil {
			return err
		}
		return problems
	}
	if err := r.store.UseSecondFactor(ctx, attempt.User.ID, code); err != nil {
		return err
	}
	return r.store.ForgetAttempts(ctx, userName)
}

// refusalTime is how long we delay a refused attempt. It is far longer than recording the refusal takes.
// Only an existing user's refusal is recorded, and the response time must not reveal whether the user exists.
const refusalTime = 50 * time.Millisecond

// countAttempt runs one password check under the limit on failed attempts. It counts the attempt as failed in advance,
// and check takes that back if the password is right. A refused attempt goes into the security log.
// The attempt is counted only once it has passed the password gate, so that right passwords in the queue do not block the user name.
func (r *resolver) countAttempt(
	ctx context.Context, userName string, check func(context.Context, *db.Attempt) error,
) (attempt *db.Attempt, err error) {
	var answerAt time.Time
	inLine, cancel := budget.From(ctx).WithQueueTimeout(ctx)
	defer cancel()
	err = r.passwords.Do(inLine, func() error {
		// Finish a counted attempt even if the caller disconnects, or a right password would stay counted as wrong.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), r.Timeout)
		defer cancel()
		if attempt, err = r.store.BeginAttempt(ctx, userName); err == nil {
			err = check(ctx, attempt)
		}
		problems, isRefused := errors.AsType[account.Problems](err)
		if !isRefused {
			return err
		}
		answerAt = time.Now().Add(refusalTime)
		return cmp.Or(r.store.SecurityLog().RecordRefusal(ctx, credentials(ctx), attempt, problems[0].Reason), err)
	})
	time.Sleep(time.Until(answerAt)) // Sleep outside of the password gate, so that the next attempt need not wait.
	return attempt, err
}

// SignOut revokes the caller's token, and with atApps also signs the browser out of its apps. It does so even if the token
// is refused, because the token of a disabled user would otherwise work again once the user is activated.
func (r mutationResolver) SignOut(ctx context.Context, atApps bool) (*model.SignOutPayload, error) {
	_, callerErr := r.caller(withoutForcedChangeCheck(ctx))
	var err error
	if atApps {
		err = r.store.Browsers(credentials(ctx)).SignOut(ctx)
	} else {
		err = r.store.EndToken(ctx, credentials(ctx))
	}
	if err := cmp.Or(err, callerErr); err != nil {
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
