package graph

import (
	"context"
	"slices"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
)

// selectsOfItems reports whether the connection that is being resolved asks for one of these fields of its items.
func selectsOfItems(ctx context.Context, fields ...string) bool {
	operation := graphql.GetOperationContext(ctx)
	connection := graphql.GetFieldContext(ctx).Field.Selections
	edges := subselections(operation, connection, "edges")
	items := append(subselections(operation, connection, "nodes"), subselections(operation, edges, "node")...)
	isWanted := func(collected graphql.CollectedField) bool { return slices.Contains(fields, collected.Name) }
	return slices.ContainsFunc(graphql.CollectFields(operation, items, nil), isWanted)
}

// subselections joins what is asked of a field, under any alias and in any fragment that is included.
func subselections(operation *graphql.OperationContext, selections ast.SelectionSet, field string) (joined ast.SelectionSet) {
	for _, collected := range graphql.CollectFields(operation, selections, nil) {
		if collected.Name == field {
			joined = append(joined, collected.Selections...)
		}
	}
	return joined
}
