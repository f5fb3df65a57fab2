package graph

import (
	"context"
	"crypto/rand"
	"errors"
	"strings"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/mail"
	"flsusers/internal/refusal"
	"flsusers/internal/texts"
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
	caller, _, err := r.store.ChangeUser(ctx, credentials(ctx), edit)
	if err == nil && edit.DryRun {
		err = account.Refuse(refusal.NoPublicURL, "")
	}
	if err == nil && caller.IsScript {
		expiresAt, err = r.noLaterThanToken(ctx, caller, expiresAt)
	}
	if err != nil {
		userErrors, err := r.asUserErrors(ctx, err)
		return &model.PasswordLinkPayload{UserErrors: userErrors}, err
	}
	web.KeepPlain(ctx)
	link := mail.Fill(r.Links.PasswordPage(), id, edit.NewCode)
	return &model.PasswordLinkPayload{Link: &link, ExpiresAt: &expiresAt}, nil
}

// noLaterThanToken is the earlier of the time and the end of the caller's token.
func (r *resolver) noLaterThanToken(ctx context.Context, caller account.Caller, at time.Time) (time.Time, error) {
	sessions, err := r.store.Sessions(ctx, credentials(ctx), []uuid.UUID{caller.ID})
	for _, session := range sessions[caller.ID] {
		if session.IsCurrent && session.ExpiresAt != nil && session.ExpiresAt.Before(at) {
			return *session.ExpiresAt, err
		}
	}
	return at, err
}

// resetAnswerTime is far more than queueing mail takes, so that the time of an answer does not tell whether any was.
const resetAnswerTime = 200 * time.Millisecond

func (r mutationResolver) RequestPasswordReset(
	ctx context.Context, nameOrEmail string, link *string, userNameOnly bool, locale *string,
) (*model.RequestPasswordResetPayload, error) {
	problems := account.CheckName("nameOrEmail", nameOrEmail)
	if !r.Rules.HasMail {
		problems = account.NoMailServer("")
	}
	if problems != nil {
		userErrors, err := r.asUserErrors(ctx, problems)
		return &model.RequestPasswordResetPayload{UserErrors: userErrors}, err
	}
	answerTime := time.After(resetAnswerTime)
	asker, _ := r.caller(ctx) // It needs no token. One that is sent only says who asked.
	template := r.Links.Trusted(value(link))
	if err := r.store.MailLostPassword(ctx, asker, nameOrEmail, userNameOnly, template, knownLocale(locale)); err != nil {
		return nil, err
	}
	select {
	case <-answerTime:
	case <-ctx.Done():
	}
	return &model.RequestPasswordResetPayload{}, nil
}

// knownLocale takes a tag such as fr-CH. It is empty for a language that we lack.
func knownLocale(tag *string) string {
	name, _, _ := strings.Cut(strings.ToLower(value(tag)), "-")
	if texts.Find(name) == nil {
		return ""
	}
	return name
}

func (r queryResolver) LinkInfo(ctx context.Context, id uuid.UUID, code string) (*model.LinkInfo, error) {
	purposes := []account.Purpose{account.Invitation, account.Reset, account.HandedOver, account.NewAddress}
	use := db.CodeUse{Edit: db.Edit{UserID: id}, Code: code, Purposes: purposes, SecondFactor: r.Rules.SecondFactor}
	var needsSignIn bool
	purpose, err := r.store.CheckCode(ctx, use)
	if err == nil && purpose == account.NewAddress {
		needsSignIn, err = r.store.CodeNeedsSignIn(ctx, use)
	}
	if isRefusal(err) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	user, err := r.holderOfCode(ctx, id)
	if err != nil {
		return nil, err
	}
	catalog, err := r.store.CatalogOf(ctx, []*account.User{user})
	if err != nil {
		return nil, err
	}
	return &model.LinkInfo{
		UserName: user.UserName, ClubName: catalog.Clubs[user.ClubID].Name, Locale: user.Locale,
		NeedsPassword: purpose.SetsPasswordOf(user), NeedsSignIn: needsSignIn,
	}, nil
}

// holderOfCode reads a user without a token, so the code must have been checked.
func (r *resolver) holderOfCode(ctx context.Context, id uuid.UUID) (*account.User, error) {
	users, err := r.store.UsersByID(ctx, []uuid.UUID{id})
	return users[id], err
}

func (r mutationResolver) ConfirmEmail(ctx context.Context, id uuid.UUID, code string) (*model.ConfirmEmailPayload, error) {
	use := db.CodeUse{
		Edit: db.Edit{UserID: id, SendsMail: r.Rules.HasMail}, SecondFactor: r.Rules.SecondFactor,
		Code: code, Purposes: []account.Purpose{account.Invitation, account.HandedOver, account.NewAddress}, Decide: account.ConfirmEmail,
	}
	// First without the user's lock, so that nobody without a code can hold up the user's writers.
	var change account.Change
	_, err := r.store.CheckCode(ctx, use)
	if err == nil {
		change, err = r.store.UseCode(ctx, credentials(ctx), use)
	}
	if err != nil {
		userErrors, err := r.asUserErrors(ctx, err)
		return &model.ConfirmEmailPayload{UserErrors: userErrors}, err
	}
	if !change.AwaitsPassword {
		return &model.ConfirmEmailPayload{}, nil
	}
	web.KeepPlain(ctx)
	return &model.ConfirmEmailPayload{ResetCode: &code}, nil
}

func (r mutationResolver) ResetPassword(ctx context.Context, id uuid.UUID, code, newPassword string) (*model.UserPayload, error) {
	if problems := account.CheckPassword(account.NewPassword, newPassword); problems != nil {
		return r.userPayload(ctx, account.Caller{}, nil, problems)
	}
	use := db.CodeUse{Edit: db.Edit{UserID: id, SendsMail: r.Rules.HasMail}, Code: code, Decide: account.ResetPassword, SecondFactor: r.Rules.SecondFactor}
	user, err := r.resetPassword(ctx, use, newPassword)
	if problems, _ := errors.AsType[account.Problems](err); problems.Names("code") {
		user, err = r.repeatReset(ctx, use, newPassword)
	}
	if err != nil {
		return r.userPayload(ctx, account.Caller{}, nil, err)
	}
	if user.HasSecondFactor { // The link alone must not open the account's data.
		return &model.UserPayload{}, nil
	}
	return r.userPayload(ctx, user.AsCaller(), user, nil)
}

func (r *resolver) resetPassword(ctx context.Context, use db.CodeUse, newPassword string) (*account.User, error) {
	use.Purposes = []account.Purpose{account.Reset, account.HandedOver, account.Invitation}
	// First, so that nobody without a code can make us hash.
	purpose, err := r.store.CheckCode(ctx, use)
	if err != nil {
		return nil, err
	}
	user, err := r.holderOfCode(ctx, use.UserID)
	if err != nil {
		return nil, err
	}
	if !purpose.SetsPasswordOf(user) {
		return nil, account.BadCode()
	}
	if err := r.checkOwnChoice(ctx, user, newPassword); err != nil {
		return nil, err
	}
	use.PasswordHash, err = r.hash(ctx, newPassword)
	if err != nil {
		return nil, err
	}
	change, err := r.store.UseCode(ctx, credentials(ctx), use)
	return &change.After, err
}

// repeatReset lets a double click succeed twice. It tells whether a password is the user's, so another one counts as a wrong guess.
func (r *resolver) repeatReset(ctx context.Context, use db.CodeUse, newPassword string) (*account.User, error) {
	use.Purposes = []account.Purpose{account.Spent}
	if _, err := r.store.CheckCode(ctx, use); err != nil {
		return nil, err
	}
	user, err := r.holderOfCode(ctx, use.UserID)
	if err == nil {
		err = r.checkOwnPassword(ctx, user, account.NewPassword, newPassword)
	}
	if isRefusal(err) {
		return nil, account.BadCode()
	}
	return user, err
}
