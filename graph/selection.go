package graph

import (
	"context"
	"slices"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
)

// selection is what is asked of one object, under any alias and in any fragment that is included.
type selection struct {
	operation *graphql.OperationContext
	set       ast.SelectionSet
}

func selectionOf(ctx context.Context, field graphql.CollectedField) selection {
	return selection{graphql.GetOperationContext(ctx), field.Selections}
}

// resolving is the field whose resolver has the context.
func resolving(ctx context.Context) graphql.CollectedField {
	return graphql.GetFieldContext(ctx).Field
}

// has reports whether one of the fields is asked for.
func (s selection) has(fields ...string) bool {
	isWanted := func(collected graphql.CollectedField) bool { return slices.Contains(fields, collected.Name) }
	return slices.ContainsFunc(graphql.CollectFields(s.operation, s.set, nil), isWanted)
}

// under is what is asked of one of the object's fields.
func (s selection) under(field string) selection {
	inner := selection{operation: s.operation}
	for _, collected := range graphql.CollectFields(s.operation, s.set, nil) {
		if collected.Name == field {
			inner.set = append(inner.set, collected.Selections...)
		}
	}
	return inner
}

// items is what a connection is asked about its items, by either way to them.
func (s selection) items() selection {
	return selection{s.operation, append(s.under("nodes").set, s.under("edges").under("node").set...)}
}
