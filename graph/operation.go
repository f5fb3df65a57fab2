package graph

import (
	"context"
	"fmt"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"flsusers/internal/telemetry"
)

// prepare parses, validates and measures a request. Its errors are ready for the caller.
func (s *Service) prepare(ctx context.Context, params *graphql.RawParams) (*graphql.OperationContext, gqlerror.List) {
	operation, errs := s.executor.CreateOperationContext(ctx, params)
	if errs == nil && hasLoneSurrogate(params.Query) {
		errs = gqlerror.List{publicError(CodeBadInput, `The query has a \u escape that is half of a character.`)}
	}
	if errs == nil {
		return operation, nil
	}
	errs = errs[:min(len(errs), maxErrors)]
	hidePasswords(params.Query, errs)
	for i, err := range errs {
		if err.Extensions["code"] == nil {
			err.Extensions = map[string]any{"code": CodeBadRequest}
		}
		if len(err.Path) > 1 { // gqlparser says only "must be defined", and puts the variable where a field's path belongs.
			err.Message, err.Path = fmt.Sprintf("Variable $%s: %s", err.Path[1:], err.Message), nil
		}
		errs[i] = s.present(ctx, err)
	}
	return operation, errs
}

// aroundOperation gives each query and mutation its place, its deadline and its span.
func (s *Service) aroundOperation(ctx context.Context, next graphql.OperationHandler) graphql.ResponseHandler {
	operation := graphql.GetOperationContext(ctx)
	operation.DisableIntrospection = !s.Introspection
	name := rootField(operation)
	telemetry.RequestFrom(ctx).SetOperation(name)
	if operation.Operation.Operation == ast.Subscription {
		return s.aroundSubscription(ctx, next)
	}

	respond, answered := next(ctx), false
	return func(ctx context.Context) *graphql.Response {
		if answered {
			return nil
		}
		answered = true
		select {
		case s.running <- struct{}{}:
			defer func() { <-s.running }()
		default:
			return s.fail(ctx, errOverloaded)
		}
		ctx, cancel := context.WithTimeout(ctx, s.Timeout)
		defer cancel()
		ctx, span := telemetry.StartSpan(ctx, "graphql", name)
		defer span.End()
		if response := respond(ctx); response != nil {
			return response
		}
		return s.fail(ctx, ctx.Err())
	}
}

// rootField names an operation by the schema's word for it. Its own name is the caller's text.
func rootField(operation *graphql.OperationContext) string {
	for _, selection := range operation.Operation.SelectionSet {
		if field, ok := selection.(*ast.Field); ok {
			return field.Name
		}
	}
	return string(operation.Operation.Operation)
}
