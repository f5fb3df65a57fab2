package graph

import (
	"slices"

	"github.com/99designs/gqlgen/graphql"
	"github.com/99designs/gqlgen/graphql/introspection"
)

// kindsWith lists the kinds of type that have each of these fields of __Type.
var kindsWith = map[string][]string{
	"fields":        {"OBJECT", "INTERFACE"},
	"interfaces":    {"OBJECT", "INTERFACE"},
	"possibleTypes": {"INTERFACE", "UNION"},
	"enumValues":    {"ENUM"},
	"inputFields":   {"INPUT_OBJECT"},
	"isOneOf":       {"INPUT_OBJECT"},
}

// doesNotApply recognises what the specification makes null, such as a scalar's fields. gqlgen would give an empty list, or false.
func doesNotApply(field *graphql.FieldContext) bool {
	if field.Object != "__Type" {
		return false
	}
	kinds, dependsOnKind := kindsWith[field.Field.Name]
	described, isType := field.Parent.Result.(*introspection.Type)
	return dependsOnKind && isType && !slices.Contains(kinds, described.Kind())
}
