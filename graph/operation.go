package graph

import (
	"context"
	"fmt"
	"strings"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"flsusers/internal/telemetry"
)

// prepare parses, validates and measures a request. Its errors are ready for the caller.
func (s *Service) prepare(ctx context.Context, params *graphql.RawParams) (*graphql.OperationContext, gqlerror.List) {
	operation, errs := s.executor.CreateOperationContext(ctx, params)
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
		return s.recovering(s.aroundSubscription(ctx, next))
	}

	respond, answered := s.recovering(next(ctx)), false
	return func(ctx context.Context) *graphql.Response {
		if answered {
			return nil
		}
		answered = true
		if !s.admit() {
			return s.fail(ctx, errOverloaded)
		}
		defer s.release()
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

// admit takes one of the MaxOperations places, if one is free.
func (s *Service) admit() bool {
	select {
	case s.running <- struct{}{}:
		return true
	default:
		return false
	}
}

func (s *Service) release() {
	<-s.running
}

// recovering catches a panic outside of any field. Streams respond on goroutines of their own, where it would end the process.
func (s *Service) recovering(respond graphql.ResponseHandler) graphql.ResponseHandler {
	failed := false
	return func(ctx context.Context) (response *graphql.Response) {
		if failed {
			return nil
		}
		defer func() {
			if value := recover(); value != nil {
				failed, response = true, s.fail(ctx, recoverPanic(ctx, value))
			}
		}()
		return respond(ctx)
	}
}

// mayAskFor is false if the operation surely does not select the field, so that long text need not be read.
func mayAskFor(ctx context.Context, field string) bool {
	return strings.Contains(graphql.GetOperationContext(ctx).RawQuery, field)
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
