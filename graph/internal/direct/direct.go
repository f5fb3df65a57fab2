// Package direct writes users as JSON without going through gqlgen's generated code, which builds a context for
// each field and a goroutine for each item. Long lists would be several times slower with it.
//
// The output is the same, byte for byte. The generated code takes over if a query selects a field that the tables in types.go lack.
// It also takes over if the clubs, roles, history or invitations cannot be read, so that the error is reported at the right field.
package direct

import (
	"bytes"
	"context"
	"io"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/graph/internal/document"
	"flsusers/graph/model"
)

// WriteUsers is a field middleware. If the resolver returns a user, a list of users or a list of their edges,
// it replaces that result with a marshaler that writes the JSON directly.
func WriteUsers(ctx context.Context, next graphql.Resolver) (any, error) {
	result, err := next(ctx)
	if err != nil {
		return result, err
	}
	switch value := result.(type) {
	case *model.User:
		if value != nil {
			return marshalerOrValue(ctx, value, value, 0, user), nil
		}
	case []*model.User:
		if len(value) > 0 {
			return marshalerOrValue(ctx, value, value[0], sizeOf(value), listOf(user)), nil
		}
	case []*model.UserEdge:
		if len(value) > 0 {
			return marshalerOrValue(ctx, value, value[0].Node, len(value)*typicalUserSize, listOf(userEdge)), nil
		}
	}
	return result, nil
}

const typicalUserSize = 400

// sizeOf estimates the size of the users' JSON, so that the response's buffer can grow once.
// Growing it by repeated doubling would take twice the memory when remarks are long.
func sizeOf(users []*model.User) (bytes int) {
	for _, u := range users {
		bytes += typicalUserSize + u.TextSize()
	}
	return bytes
}

// marshalerOrValue returns a marshaler that writes the value directly, or the value itself if the generated code must write it.
func marshalerOrValue[T any](ctx context.Context, value T, sample *model.User, size int, plan plan[T]) any {
	planned := planField(ctx, sample, plan)
	if planned == nil {
		return value
	}
	if planned.needsCatalog {
		if _, err := sample.Related(); err != nil {
			return value
		}
	}
	return graphql.WriterFunc(func(w io.Writer) {
		buffer := w.(*bytes.Buffer) //nolint:forcetypeassert // The generated code has no other writer.
		buffer.Grow(size)
		planned.write(buffer, value)
	})
}

type plannedField[T any] struct {
	write        writer[T]
	needsCatalog bool
}

// planField builds the writer for the field that is being resolved, or returns nil if the generated code must write the field.
// For most documents the writer is cached, and so is built only once.
func planField[T any](ctx context.Context, sample *model.User, plan plan[T]) *plannedField[T] {
	operation, field := graphql.GetOperationContext(ctx), graphql.GetFieldContext(ctx).Field
	notes := document.Notes(operation)
	// Do not cache a merged field: a fragment's field may be merged with others in one place, and stand alone in the next.
	isMerged := len(field.Selections) != len(field.SelectionSet)
	noted, _ := notes.Load(field.Field)
	if planned, isKnown := noted.(*plannedField[T]); isKnown && !isMerged {
		return planned
	}

	p := &planner{ctx: ctx, operation: operation, sample: sample}
	write := plan(p, field)
	if p.gaveUp {
		return nil
	}
	planned := &plannedField[T]{write, p.needsCatalog}
	if !isMerged && !p.holdsRequestData {
		notes.Store(field.Field, planned)
	}
	return planned
}
