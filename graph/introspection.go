package graph

import (
	"slices"

	"github.com/99designs/gqlgen/graphql"
	"github.com/99designs/gqlgen/graphql/introspection"
)

// kindsWith maps a field of __Type to the kinds of type for which that field has a value.
var kindsWith = map[string][]string{
	"fields":        {"OBJECT", "INTERFACE"},
	"interfaces":    {"OBJECT", "INTERFACE"},
	"possibleTypes": {"INTERFACE", "UNION"},
	"enumValues":    {"ENUM"},
	"inputFields":   {"INPUT_OBJECT"},
	"isOneOf":       {"INPUT_OBJECT"},
}

// isNullBySpec reports whether the GraphQL specification requires this introspection field to be null, such as a scalar's fields.
// gqlgen would return an empty list, or false.
func isNullBySpec(field *graphql.FieldContext) bool {
	if field.Object != "__Type" {
		return false
	}
	kinds, dependsOnKind := kindsWith[field.Field.Name]
	described, isType := field.Parent.Result.(*introspection.Type)
	return dependsOnKind && isType && !slices.Contains(kinds, described.Kind())
}
