// Package generated keeps the names under which gqlgen's executor was released. It is written by hand.
//
// Deprecated: Use package graph, which runs the executor within the service's limits.
package generated

import (
	"context"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"

	"flsusers/graph/internal/executable"
	"flsusers/graph/model"
)

// These are as gqlgen writes them.
//
//nolint:revive // They are described where they come from.
type (
	Config               = executable.Config
	ResolverRoot         = executable.ResolverRoot
	DirectiveRoot        = executable.DirectiveRoot
	ComplexityRoot       = executable.ComplexityRoot
	ClubResolver         = executable.ClubResolver
	MutationResolver     = executable.MutationResolver
	QueryResolver        = executable.QueryResolver
	RoleResolver         = executable.RoleResolver
	ServiceInfoResolver  = executable.ServiceInfoResolver
	SubscriptionResolver = executable.SubscriptionResolver
	UserResolver         = executable.UserResolver
	UserChangeResolver   = executable.UserChangeResolver
)

// NewExecutableSchema joins the schema to resolvers.
func NewExecutableSchema(cfg Config) graphql.ExecutableSchema {
	return executable.NewExecutableSchema(cfg)
}

// UnmarshalUserFilter works only within a gqlgen request.
func UnmarshalUserFilter(ctx context.Context, raw any) (model.UserFilter, error) {
	return executable.UnmarshalUserFilter(ctx, raw)
}

// UnmarshalUserOrder works only within a gqlgen request.
func UnmarshalUserOrder(ctx context.Context, raw any) (model.UserOrder, error) {
	return executable.UnmarshalUserOrder(ctx, raw)
}

// UnmarshalCreateUserInput works only within a gqlgen request.
//
// Deprecated: The resolvers take their input as a map.
func UnmarshalCreateUserInput(ctx context.Context, raw any) (model.UserInput, error) {
	return unmarshalUserInput(ctx, "CreateUserInput", raw)
}

// UnmarshalUpdateUserInput works only within a gqlgen request.
//
// Deprecated: The resolvers take their input as a map.
func UnmarshalUpdateUserInput(ctx context.Context, raw any) (model.UserInput, error) {
	return unmarshalUserInput(ctx, "UpdateUserInput", raw)
}

func unmarshalUserInput(ctx context.Context, typeName string, raw any) (model.UserInput, error) {
	var sent map[string]any
	err := graphql.UnmarshalNamedInputFromContext(ctx, typeName, raw, &sent)
	return model.UserInput{
		ClubID:                       omittable[*uuid.UUID](sent, "clubId"),
		FriendlyName:                 omittable[*string](sent, "friendlyName"),
		NotificationEmail:            omittable[*string](sent, "notificationEmail"),
		PersonID:                     omittable[*uuid.UUID](sent, "personId"),
		Remarks:                      omittable[*string](sent, "remarks"),
		UserName:                     omittable[*string](sent, "userName"),
		RoleIDs:                      omittable[[]uuid.UUID](sent, "roleIds"),
		AccountState:                 omittable[*int32](sent, "accountState"),
		LastPasswordChangeOn:         omittable[*time.Time](sent, "lastPasswordChangeOn"),
		ForcePasswordChangeNextLogon: omittable[*bool](sent, "forcePasswordChangeNextLogon"),
		EmailConfirmed:               omittable[*bool](sent, "emailConfirmed"),
		LanguageID:                   omittable[*int32](sent, "languageId"),
	}, err
}

func omittable[T any](sent map[string]any, name string) graphql.Omittable[T] {
	value, isSent := sent[name]
	if !isSent {
		return graphql.Omittable[T]{}
	}
	typed, _ := value.(T) // Null is the zero value.
	return graphql.OmittableOf(typed)
}
