package graph

import (
	"context"
	"slices"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
)

// selection holds the fields that a query selects on one object, under any alias and in any included fragment.
// Resolvers use it to avoid reading data that nobody has asked for.
type selection struct {
	operation *graphql.OperationContext
	// sets must never be joined into one set. gqlgen caches collected fields by the set's address, and a set that we allocate
	// could be freed and its address reused. The sets of collected fields are safe, since they live as long as that cache.
	sets []ast.SelectionSet
}

func selectionOf(ctx context.Context, field graphql.CollectedField) selection {
	return selection{graphql.GetOperationContext(ctx), []ast.SelectionSet{field.Selections}}
}

// currentField returns the field that is being resolved.
func currentField(ctx context.Context) graphql.CollectedField {
	return graphql.GetFieldContext(ctx).Field
}

func (s selection) fields() (all []graphql.CollectedField) {
	for _, set := range s.sets {
		all = append(all, graphql.CollectFields(s.operation, set, nil)...)
	}
	return all
}

// has reports whether any of the named fields is selected.
func (s selection) has(fields ...string) bool {
	isWanted := func(collected graphql.CollectedField) bool { return slices.Contains(fields, collected.Name) }
	return slices.ContainsFunc(s.fields(), isWanted)
}

// under returns what is selected within one of the object's fields.
func (s selection) under(field string) selection {
	inner := selection{operation: s.operation}
	for _, collected := range s.fields() {
		if collected.Name == field {
			inner.sets = append(inner.sets, collected.Selections)
		}
	}
	return inner
}

// items returns what is selected on a connection's items, through either nodes or edges.node.
func (s selection) items() selection {
	return selection{s.operation, slices.Concat(s.under("nodes").sets, s.under("edges").under("node").sets)}
}
