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
	// sets are never joined into one. gqlgen caches what it collects by a set's address, and a set of
	// ours could be freed and its address used again. Those of collected fields last as long as that cache.
	sets []ast.SelectionSet
}

func selectionOf(ctx context.Context, field graphql.CollectedField) selection {
	return selection{graphql.GetOperationContext(ctx), []ast.SelectionSet{field.Selections}}
}

// resolving is the field whose resolver has the context.
func resolving(ctx context.Context) graphql.CollectedField {
	return graphql.GetFieldContext(ctx).Field
}

func (s selection) fields() (all []graphql.CollectedField) {
	for _, set := range s.sets {
		all = append(all, graphql.CollectFields(s.operation, set, nil)...)
	}
	return all
}

// has reports whether one of the fields is asked for.
func (s selection) has(fields ...string) bool {
	isWanted := func(collected graphql.CollectedField) bool { return slices.Contains(fields, collected.Name) }
	return slices.ContainsFunc(s.fields(), isWanted)
}

// under is what is asked of one of the object's fields.
func (s selection) under(field string) selection {
	inner := selection{operation: s.operation}
	for _, collected := range s.fields() {
		if collected.Name == field {
			inner.sets = append(inner.sets, collected.Selections)
		}
	}
	return inner
}

// items is what a connection is asked about its items, by either way to them.
func (s selection) items() selection {
	return selection{s.operation, slices.Concat(s.under("nodes").sets, s.under("edges").under("node").sets)}
}
