package graph

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/internal/executable"
	"flsusers/graph/internal/feed"
	"flsusers/graph/internal/limits"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/dispatch"
	"flsusers/internal/password"
	"flsusers/internal/refusal"
)

// resolver holds the dependencies that all resolvers share.
type resolver struct {
	*Config
	store      *db.Store
	feed       *feed.Feed
	passwords  *password.Gate
	dispatcher *dispatch.Dispatcher
	// textAllowance limits how much long text (remarks and their history) all running operations may hold at once.
	textAllowance *db.Allowance
}

type (
	queryResolver        struct{ *resolver }
	mutationResolver     struct{ *resolver }
	subscriptionResolver struct{ *resolver }
	userResolver         struct{ *resolver }
)

func (r *resolver) Query() executable.QueryResolver               { return queryResolver{r} }
func (r *resolver) Mutation() executable.MutationResolver         { return mutationResolver{r} }
func (r *resolver) Subscription() executable.SubscriptionResolver { return subscriptionResolver{r} }
func (r *resolver) User() executable.UserResolver                 { return userResolver{r} }

// withLimits returns a context with the request's deadline and its allowance of long text. Call end when the request is done.
// The allowance is divided by the number of times that the response may repeat one text.
func (r *resolver) withLimits(ctx context.Context, measure limits.Measure) (_ context.Context, end func()) {
	allowance := &db.Allowance{Limit: limits.MaxText / max(measure.TextCopies, 1), Shared: r.textAllowance}
	ctx, cancel := context.WithTimeout(db.WithAllowance(ctx, allowance), r.Timeout)
	return ctx, func() {
		cancel()
		allowance.Release()
	}
}

// caller checks the request's token against the database, and returns who the caller is.
func (r *resolver) caller(ctx context.Context) (account.Caller, error) {
	return r.store.Caller(ctx, credentials(ctx))
}

// installationManager returns the caller, if the caller may manage apps and webhooks. Anyone else is refused with the given reason.
func (r *resolver) installationManager(ctx context.Context, reason refusal.Reason) (account.Caller, error) {
	caller, err := r.caller(ctx)
	if err == nil && !caller.RunsInstallation() {
		err = account.Refuse(reason, "")
	}
	return caller, err
}

// writeAsManager checks the caller with installationManager, and then runs a write to an app or a webhook in a transaction.
// The transaction may be retried, so write may run more than once.
func (r *resolver) writeAsManager(
	ctx context.Context, reason refusal.Reason, id uuid.UUID, write func(tx *db.Store, caller account.Caller) error,
) error {
	caller, err := r.installationManager(ctx, reason)
	if err != nil {
		return err
	}
	_, err = r.store.WriteOnce(ctx, credentials(ctx), caller, id, func(tx *db.Store) error { return write(tx, caller) })
	return err
}

// callerIfAny is like caller, for a field that needs no token. Without a usable token, it returns a caller who has no rights.
func (r *resolver) callerIfAny(ctx context.Context) (account.Caller, error) {
	caller, err := r.caller(ctx)
	if errors.Is(err, db.ErrUnauthenticated) || errors.Is(err, db.ErrNeedsNewPassword) || errors.Is(err, db.ErrNeedsSecondFactor) {
		return account.Caller{}, nil
	}
	return caller, err
}

// show wraps users in the model that the API returns to this caller. The users share loaders that run on first use,
// so their clubs and roles cost one query however many users there are, and so does each of their lists, such as sessions.
func (r *resolver) show(ctx context.Context, caller account.Caller, users ...*account.User) []*model.User {
	related := sync.OnceValues(func() (account.Catalog, error) {
		return r.store.CatalogOf(ctx, users)
	})
	sessions := func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID][]*account.Session, error) {
		return r.store.Sessions(ctx, credentials(ctx), ids)
	}
	shared := model.User{
		Caller:           caller,
		Related:          related,
		Histories:        (&histories{store: r.store, users: users}).pages,
		AllDeliveries:    readOnce(ctx, r.Timeout, users, r.store.Deliveries),
		AllInvitations:   readOnce(ctx, r.Timeout, users, r.store.LastInvitations),
		AllAddressProofs: readOnce(ctx, r.Timeout, users, r.store.AddressProofs),
		AllSessions:      readOnce(ctx, r.Timeout, users, sessions),
	}
	copies := slices.Repeat([]model.User{shared}, len(users))
	shown := make([]*model.User, len(users))
	for i, user := range users {
		copies[i].User = user
		shown[i] = &copies[i]
	}
	return shown
}

// readOnce returns a loader that calls read for all the users on first use, and caches the result.
// It sets its own deadline, since a subscription has none.
func readOnce[T any](
	ctx context.Context, timeout time.Duration, users []*account.User, read func(context.Context, []uuid.UUID) (T, error),
) func() (T, error) {
	return sync.OnceValues(func() (T, error) {
		ctx, cancel := context.WithTimeout(ctx, timeout)
		defer cancel()
		return read(ctx, idsOf(users))
	})
}

// showOne is show for a single user. It returns nil for a nil user.
func (r *resolver) showOne(ctx context.Context, caller account.Caller, user *account.User) *model.User {
	if user == nil {
		return nil
	}
	return r.show(ctx, caller, user)[0]
}

// userPayload turns the outcome of a mutation into its payload. Refusals become the payload's userErrors, and a conflict also
// returns the stored user. Any other error is returned, and becomes a top-level GraphQL error.
func (r *resolver) userPayload(ctx context.Context, caller account.Caller, user *account.User, err error) (*model.UserPayload, error) {
	if err == nil {
		return &model.UserPayload{User: r.showOne(ctx, caller, user)}, nil
	}
	payload := &model.UserPayload{}
	if conflict, isConflict := errors.AsType[*account.ConflictError](err); isConflict {
		payload.Current = r.showOne(ctx, caller, conflict.Current)
	}
	payload.UserErrors, err = r.asUserErrors(ctx, err)
	return payload, err
}
