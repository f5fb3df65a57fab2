package graph

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/web"
)

func (userResolver) Sessions(_ context.Context, user *model.User) ([]*account.Session, error) {
	if !user.Caller.SeesSessionsOf(user.User) {
		return nil, nil
	}
	byUser, err := user.AllSessions()
	return byUser[user.ID], err
}

func (r userResolver) SessionCount(ctx context.Context, user *model.User) (int32, error) {
	sessions, err := r.Sessions(ctx, user)
	if len(sessions) == 0 {
		return 0, err
	}
	return sessions[0].Total, err
}

func (r mutationResolver) EndSession(ctx context.Context, id uuid.UUID, withApps bool) (*model.UserPayload, error) {
	if withApps {
		caller, user, err := r.store.Browsers(credentials(ctx)).End(ctx, id)
		return r.userPayload(ctx, caller, user, err)
	}
	caller, user, err := r.store.EndSession(ctx, credentials(ctx), id)
	return r.userPayload(ctx, caller, user, err)
}

func (r mutationResolver) CreateAPIToken(
	ctx context.Context, name, password string, readOnly bool, expiresAt *time.Time, membersOnly bool,
) (*model.CreateAPITokenPayload, error) {
	web.KeepPlain(ctx)
	if expiresAt == nil {
		expiresAt = new(time.Now().UTC().AddDate(1, 0, 0).Truncate(time.Second))
	}
	var token string
	user, err := r.reauthenticate(ctx, password, func(caller account.Caller, _ *account.User) account.Problems {
		return account.CheckAPIToken(caller, name, *expiresAt)
	})
	if err == nil {
		wanted := account.Session{Name: &name, ReadOnly: readOnly, MembersOnly: membersOnly, ExpiresAt: expiresAt}
		token, err = r.store.IssueAPIToken(ctx, credentials(ctx), user.ID, wanted)
	}
	if err != nil {
		userErrors, err := r.asUserErrors(ctx, err)
		return &model.CreateAPITokenPayload{UserErrors: userErrors}, err
	}
	return &model.CreateAPITokenPayload{Token: &token, ExpiresAt: expiresAt}, nil
}

// reauthenticate asks for the caller's password again before a sensitive action, and returns the caller's own user.
// It runs check first, so that a request that is refused for another reason does not count as a password attempt.
func (r *resolver) reauthenticate(ctx context.Context, password string, check func(account.Caller, *account.User) account.Problems) (*account.User, error) {
	caller, user, err := r.store.Viewer(ctx, credentials(ctx))
	if err != nil {
		return nil, err
	}
	if problems := check(caller, user); problems != nil {
		return nil, problems
	}
	return user, r.checkOwnPassword(ctx, user, "password", password)
}
