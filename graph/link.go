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

// noLaterThanToken returns the given time, or the expiry of the caller's token if that is earlier.
func (r *resolver) noLaterThanToken(ctx context.Context, caller account.Caller, at time.Time) (time.Time, error) {
	sessions, err := r.store.Sessions(ctx, credentials(ctx), []uuid.UUID{caller.ID})
	for _, session := range sessions[caller.ID] {
		if session.IsCurrent && session.ExpiresAt != nil && session.ExpiresAt.Before(at) {
			return *session.ExpiresAt, err
		}
	}
	return at, err
}

// resetAnswerTime is the least time that a valid RequestPasswordReset takes. It is far longer than queueing a mail takes,
// so that the response time does not reveal whether a mail was queued.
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
	asker, _ := r.caller(ctx) // No token is needed. If one is sent, it only identifies who asked.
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

// knownLocale returns the language of a tag, such as fr for fr-CH, or "" if we have no texts in that language.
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

// holderOfCode reads the user to whom a link's code belongs. It checks no token and no rights, so check the code first.
func (r *resolver) holderOfCode(ctx context.Context, id uuid.UUID) (*account.User, error) {
	users, err := r.store.UsersByID(ctx, []uuid.UUID{id})
	return users[id], err
}

func (r mutationResolver) ConfirmEmail(ctx context.Context, id uuid.UUID, code string) (*model.ConfirmEmailPayload, error) {
	use := db.CodeUse{
		Edit: db.Edit{UserID: id, SendsMail: r.Rules.HasMail}, SecondFactor: r.Rules.SecondFactor,
		Code: code, Purposes: []account.Purpose{account.Invitation, account.HandedOver, account.NewAddress}, Decide: account.ConfirmEmail,
	}
	// Check the code before taking the user's lock, so that someone without a valid code cannot hold up writes to the user.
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
	if user.HasSecondFactor { // The link alone must not reveal the data of an account that has a second factor.
		return &model.UserPayload{}, nil
	}
	return r.userPayload(ctx, user.AsCaller(), user, nil)
}

// resetPassword checks the link's code and the new password, and then stores the password and uses up the code.
func (r *resolver) resetPassword(ctx context.Context, use db.CodeUse, newPassword string) (*account.User, error) {
	use.Purposes = []account.Purpose{account.Reset, account.HandedOver, account.Invitation}
	// Check the code first, so that someone without a valid code cannot make us compute an expensive hash.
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
	if err := r.checkChosenPassword(ctx, user, newPassword); err != nil {
		return nil, err
	}
	use.PasswordHash, err = r.hash(ctx, newPassword)
	if err != nil {
		return nil, err
	}
	change, err := r.store.UseCode(ctx, credentials(ctx), use)
	return &change.After, err
}

// repeatReset handles a reset whose code was just used up, as after a double click. It succeeds if the password is already
// the user's. That reveals whether a password is right, so a different password counts as a failed attempt.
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
