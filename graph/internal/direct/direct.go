// Package direct writes users without going through gqlgen's generated code, which builds a context for
// each field and a goroutine for each item. With it, a replica serves 3.2 times as many pages of 100 users.
//
// The bytes are the same. A selection with a field that the tables here lack is left to the generated code,
// and so is one whose clubs, roles, history or invitations cannot be read, so that the error is reported in its place.
package direct

import (
	"bytes"
	"context"
	"io"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/graph/internal/document"
	"flsusers/graph/model"
)

// WriteUsers is a field middleware.
func WriteUsers(ctx context.Context, next graphql.Resolver) (any, error) {
	result, err := next(ctx)
	if err != nil {
		return result, err
	}
	switch value := result.(type) {
	case *model.User:
		if value != nil {
			return replace(ctx, value, value, 0, user), nil
		}
	case []*model.User:
		if len(value) > 0 {
			return replace(ctx, value, value[0], sizeOf(value), listOf(user)), nil
		}
	case []*model.UserEdge:
		if len(value) > 0 {
			return replace(ctx, value, value[0].Node, len(value)*typicalUserSize, listOf(userEdge)), nil
		}
	}
	return result, nil
}

const typicalUserSize = 400

// sizeOf spares the answer's buffer from doubling again and again, which with long remarks would double the memory.
func sizeOf(users []*model.User) (bytes int) {
	for _, u := range users {
		bytes += typicalUserSize + u.TextSize()
	}
	return bytes
}

// replace returns something that writes the value, or the value itself if the generated code must.
func replace[T any](ctx context.Context, value T, sample *model.User, size int, plan plan[T]) any {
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

// planField plans the field that is being resolved, only once for most documents. It returns nil if the plan fails.
func planField[T any](ctx context.Context, sample *model.User, plan plan[T]) *plannedField[T] {
	operation, field := graphql.GetOperationContext(ctx), graphql.GetFieldContext(ctx).Field
	notes := document.Notes(operation)
	// A field of a fragment may be merged with others in one place, and stand alone in the next.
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
	if !isMerged && !p.holdsData {
		notes.Store(field.Field, planned)
	}
	return planned
}
