package graph

import (
	"context"
	"errors"
	"sync"

	"github.com/google/uuid"

	"flsusers/graph/generated"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/telemetry"
)

type (
	resolvers            struct{ *Service }
	queryResolver        struct{ *Service }
	mutationResolver     struct{ *Service }
	subscriptionResolver struct{ *Service }
	userResolver         struct{ *Service }
)

func (r resolvers) Query() generated.QueryResolver               { return queryResolver(r) }
func (r resolvers) Mutation() generated.MutationResolver         { return mutationResolver(r) }
func (r resolvers) Subscription() generated.SubscriptionResolver { return subscriptionResolver(r) }
func (r resolvers) User() generated.UserResolver                 { return userResolver(r) }

// show prepares users for a caller. However many they are, their clubs and roles cost one query.
func (s *Service) show(ctx context.Context, caller account.Caller, users ...*account.User) []*model.User {
	related := sync.OnceValues(func() (account.Catalog, error) {
		var clubIDs, roleIDs []uuid.UUID
		for _, user := range users {
			clubIDs, roleIDs = append(clubIDs, user.ClubID), append(roleIDs, user.RoleIDs...)
		}
		ctx, cancel := context.WithTimeout(ctx, s.Timeout) // A subscription has no deadline of its own.
		defer cancel()
		return s.store.Catalog(ctx, clubIDs, roleIDs)
	})
	shown := make([]*model.User, len(users))
	for i, user := range users {
		shown[i] = &model.User{User: user, Caller: caller, Related: related}
	}
	return shown
}

func (s *Service) showOne(ctx context.Context, caller account.Caller, user *account.User) *model.User {
	if user == nil {
		return nil
	}
	return s.show(ctx, caller, user)[0]
}

// userPayload puts the outcome of a mutation where it belongs: refusals in the payload, faults above it.
func (s *Service) userPayload(ctx context.Context, caller account.Caller, user *account.User, err error) (*model.UserPayload, error) {
	if err != nil {
		userErrors, err := asUserErrors(ctx, err)
		return &model.UserPayload{UserErrors: userErrors}, err
	}
	return &model.UserPayload{User: s.showOne(ctx, caller, user)}, nil
}

// asUserErrors returns either the refusals in err, or err.
func asUserErrors(ctx context.Context, err error) ([]*model.UserError, error) {
	problems, ok := errors.AsType[account.Problems](err)
	if !ok {
		return nil, err
	}
	userErrors := make([]*model.UserError, len(problems))
	for i, problem := range problems {
		userErrors[i] = &model.UserError{Code: problem.Code, Message: problem.Message}
		if problem.Field.InProfile() {
			userErrors[i].Field = []string{"input", string(problem.Field)}
		} else if problem.Field != "" {
			userErrors[i].Field = []string{string(problem.Field)}
		}
	}
	telemetry.RequestFrom(ctx).SetErrorCode(string(problems[0].Code))
	return userErrors, nil
}
