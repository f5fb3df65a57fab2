package graph

import (
	"context"
	"crypto/rand"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/mail"
	"flsusers/internal/web"
)

func (r mutationResolver) InviteUser(ctx context.Context, id uuid.UUID, link *string) (*model.UserPayload, error) {
	return r.changeUser(ctx, db.Edit{UserID: id, Decide: func(caller account.Caller, user *account.User) account.Change {
		return r.Rules.Invite(caller, user, r.Links.Trusted(value(link)))
	}})
}

func (r mutationResolver) CreatePasswordLink(ctx context.Context, id uuid.UUID) (*model.PasswordLinkPayload, error) {
	edit := db.Edit{UserID: id, Decide: account.HandOverLink, NewCode: rand.Text(), DryRun: !r.Links.HasOwnPages()}
	expiresAt := time.Now().UTC().Add(account.HandedOver.Lifetime()).Truncate(time.Second)
	_, _, err := r.store.ChangeUser(ctx, credentials(ctx), edit)
	if err == nil && edit.DryRun {
		err = account.Refuse(account.NotConfigured, "", "The service does not know its own address. Its operator can name it with --public-url.")
	}
	if err != nil {
		userErrors, err := asUserErrors(ctx, err)
		return &model.PasswordLinkPayload{UserErrors: userErrors}, err
	}
	web.KeepPlain(ctx)
	link := mail.Fill(r.Links.PasswordPage(), id, edit.NewCode)
	return &model.PasswordLinkPayload{Link: &link, ExpiresAt: &expiresAt}, nil
}

// resetAnswerTime is far more than queueing mail takes, so that the time of an answer does not tell whether any was.
const resetAnswerTime = 200 * time.Millisecond

func (r mutationResolver) RequestPasswordReset(
	ctx context.Context, nameOrEmail string, link *string, userNameOnly bool,
) (*model.RequestPasswordResetPayload, error) {
	problems := account.CheckName("nameOrEmail", nameOrEmail)
	if !r.Rules.HasMail {
		problems = account.NoMailServer("")
	}
	if problems != nil {
		userErrors, err := asUserErrors(ctx, problems)
		return &model.RequestPasswordResetPayload{UserErrors: userErrors}, err
	}
	answerTime := time.After(resetAnswerTime)
	if err := r.store.RequestReset(ctx, nameOrEmail, userNameOnly, r.Links.Trusted(value(link))); err != nil {
		return nil, err
	}
	select {
	case <-answerTime:
	case <-ctx.Done():
	}
	return &model.RequestPasswordResetPayload{}, nil
}

func (r mutationResolver) ConfirmEmail(ctx context.Context, id uuid.UUID, code string) (*model.ConfirmEmailPayload, error) {
	use := db.CodeUse{
		Edit: db.Edit{UserID: id, NewCode: rand.Text()},
		Code: code, Purposes: []account.Purpose{account.Invitation, account.HandedOver}, Decide: account.ConfirmEmail,
	}
	// First without the user's lock, so that nobody without a code can hold up the user's writers.
	var change account.Change
	_, err := r.store.CheckCode(ctx, use)
	if err == nil {
		change, err = r.store.UseCode(ctx, credentials(ctx), use)
	}
	if err != nil {
		userErrors, err := asUserErrors(ctx, err)
		return &model.ConfirmEmailPayload{UserErrors: userErrors}, err
	}
	web.KeepPlain(ctx)
	switch {
	case change.KeepsCode:
		return &model.ConfirmEmailPayload{ResetCode: &code}, nil
	case change.NewCode != "":
		return &model.ConfirmEmailPayload{ResetCode: &use.NewCode}, nil
	}
	return &model.ConfirmEmailPayload{}, nil
}

func (r mutationResolver) ResetPassword(ctx context.Context, id uuid.UUID, code, newPassword string) (*model.UserPayload, error) {
	change, err := r.resetPassword(ctx, id, code, newPassword)
	return r.userPayload(ctx, change.After.AsCaller(), &change.After, err)
}

func (r *resolver) resetPassword(ctx context.Context, id uuid.UUID, code, newPassword string) (none account.Change, err error) {
	if problems := account.CheckPassword(account.NewPassword, newPassword); problems != nil {
		return none, problems
	}
	use := db.CodeUse{
		Edit: db.Edit{UserID: id, SendsMail: r.Rules.HasMail},
		Code: code, Purposes: []account.Purpose{account.Reset, account.HandedOver}, Decide: account.ResetPassword,
	}
	// First, so that nobody without a code can make us hash.
	if _, err := r.store.CheckCode(ctx, use); err != nil {
		return none, err
	}
	use.PasswordHash, err = r.hash(ctx, newPassword)
	if err != nil {
		return none, err
	}
	return r.store.UseCode(ctx, credentials(ctx), use)
}
