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

// resolver is what the resolvers of all subjects work with.
type resolver struct {
	*Config
	store      *db.Store
	feed       *feed.Feed
	passwords  *password.Gate
	dispatcher *dispatch.Dispatcher
	// text is the long text that all operations may hold at once.
	text *db.Allowance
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

// limit gives a request its deadline, and its allowance of long text.
func (r *resolver) limit(ctx context.Context, measure limits.Measure) (_ context.Context, end func()) {
	allowance := &db.Allowance{Limit: limits.MaxText / max(measure.TextCopies, 1), Shared: r.text}
	ctx, cancel := context.WithTimeout(db.WithAllowance(ctx, allowance), r.Timeout)
	return ctx, func() {
		cancel()
		allowance.Release()
	}
}

// caller checks the request's token.
func (r *resolver) caller(ctx context.Context) (account.Caller, error) {
	return r.store.Caller(ctx, credentials(ctx))
}

// installationManager is the caller, if that may manage apps and webhooks. Anyone else is refused for the reason.
func (r *resolver) installationManager(ctx context.Context, reason refusal.Reason) (account.Caller, error) {
	caller, err := r.caller(ctx)
	if err == nil && !caller.RunsInstallation() {
		err = account.Refuse(reason, "")
	}
	return caller, err
}

// writeAsManager runs a write to an app or a webhook in a transaction, if the caller is an installationManager. The write may run again.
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

// callerIfAny is for a field that needs no token. Without a good one, the caller has no rights.
func (r *resolver) callerIfAny(ctx context.Context) (account.Caller, error) {
	caller, err := r.caller(ctx)
	if errors.Is(err, db.ErrUnauthenticated) || errors.Is(err, db.ErrNeedsNewPassword) || errors.Is(err, db.ErrNeedsSecondFactor) {
		return account.Caller{}, nil
	}
	return caller, err
}

// show prepares users for a caller. However many they are, their clubs and roles cost one query, and so does each list of theirs.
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

// readOnce reads something about all the users on first use. It brings a deadline, since a subscription has none.
func readOnce[T any](
	ctx context.Context, timeout time.Duration, users []*account.User, read func(context.Context, []uuid.UUID) (T, error),
) func() (T, error) {
	return sync.OnceValues(func() (T, error) {
		ctx, cancel := context.WithTimeout(ctx, timeout)
		defer cancel()
		return read(ctx, idsOf(users))
	})
}

func (r *resolver) showOne(ctx context.Context, caller account.Caller, user *account.User) *model.User {
	if user == nil {
		return nil
	}
	return r.show(ctx, caller, user)[0]
}

// userPayload puts the outcome of a mutation where it belongs: refusals in the payload, faults above it.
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
