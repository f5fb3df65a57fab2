package graph

import (
	"context"
	"errors"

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
