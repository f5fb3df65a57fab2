package graph

import (
	"cmp"
	"context"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"flsusers/graph/model"
)

// Limits on one request.
const (
	maxBody     = 1 << 20
	maxTokens   = 3000
	maxDepth    = 20
	maxCost     = 100_000
	maxPageSize = 500

	defaultUsersPage   = 100
	defaultHistoryPage = 20
)

// A field costs 1, but for these.
const (
	queryCost = 200
	// Long text can be asked for many times over under aliases.
	aliasedTextCost = 2000
	bytesPerCost    = 100
)

// listSizes estimates the lists that have no page size.
var listSizes = map[string]int{
	"Query.roles": 20, "Query.clubs": 500, "User.roles": 4, "UserChange.fields": 4,
	"__Schema.types": 60, "__Schema.directives": 6, "__Directive.args": 2, "__Field.args": 2,
	"__Type.fields": 6, "__Type.inputFields": 2, "__Type.enumValues": 2,
}

// limits refuses an operation that is too deep or too costly before it runs.
// gqlgen's own cost limit would let introspection through.
type limits struct{}

func (limits) ExtensionName() string { return "Limits" }

func (limits) Validate(graphql.ExecutableSchema) error { return nil }

func (limits) MutateOperationContext(_ context.Context, operation *graphql.OperationContext) *gqlerror.Error {
	meter := meter{variables: operation.Variables}
	total := meter.measure(operation.Operation.SelectionSet)
	switch {
	case meter.badArgument != nil:
		return meter.badArgument
	case operation.Operation.Operation == ast.Subscription &&
		len(graphql.CollectFields(operation, operation.Operation.SelectionSet, []string{"Subscription"})) != 1:
		return publicError(CodeBadRequest, "A subscription must select exactly one field.")
	case total.depth > maxDepth:
		return publicError(CodeLimitExceeded, "The operation is %d levels deep, and the limit is %d.", total.depth, maxDepth)
	case total.cost > maxCost:
		return publicError(CodeLimitExceeded, "The operation's cost is over the limit of %d. Ask for fewer fields or smaller pages.", maxCost)
	}
	return nil
}

type size struct{ depth, cost int }

type meter struct {
	variables map[string]any
	// fragments are measured once each, or nested spreads would take exponential time.
	fragments map[string]size
	// variablesSeen stops the counting once the answer is certain.
	variablesSeen int
	// badArgument is the first that was met on the way.
	badArgument *gqlerror.Error
}

func (m *meter) measure(selections ast.SelectionSet) (total size) {
	for _, selection := range selections {
		var part size
		var arguments ast.ArgumentList
		var directives ast.DirectiveList
		switch selection := selection.(type) {
		case *ast.Field:
			part, arguments, directives = m.measureField(selection), selection.Arguments, selection.Directives
		case *ast.InlineFragment:
			part, directives = m.measure(selection.SelectionSet), selection.Directives
		case *ast.FragmentSpread:
			part, directives = m.measureFragment(selection.Definition), selection.Directives
		}
		m.badArgument = cmp.Or(m.badArgument, checkArguments(arguments, directives, m.variables))
		// Capped, so that no product overflows.
		total = size{max(total.depth, part.depth), min(total.cost+part.cost, maxCost+1)}
	}
	return total
}

func (m *meter) measureFragment(fragment *ast.FragmentDefinition) size {
	measured, ok := m.fragments[fragment.Name]
	if !ok {
		measured = m.measure(fragment.SelectionSet)
		if m.fragments == nil {
			m.fragments = map[string]size{}
		}
		m.fragments[fragment.Name] = measured
	}
	return measured
}

func (m *meter) measureField(field *ast.Field) size {
	parent, own, items := field.ObjectDefinition.Name, 1, 1
	switch {
	case field.Name == "users":
		own, items = queryCost, m.pageSize(field, defaultUsersPage)
	case field.Name == "history":
		own, items = queryCost, m.pageSize(field, defaultHistoryPage)
	case field.Alias != field.Name && (field.Name == "remarks" || parent == "FieldChange"):
		own = aliasedTextCost
	case parent == "Query" || parent == "Mutation":
		own = queryCost
	}
	for _, argument := range field.Arguments {
		own += m.variablesCost(argument.Value)
	}
	if len(field.SelectionSet) == 0 {
		return size{1, own}
	}
	children := m.measure(field.SelectionSet)
	return size{children.depth + 1, own + max(items, listSizes[parent+"."+field.Name])*children.cost}
}

// variablesCost counts a variable at each use, because gqlgen reads it anew each time.
func (m *meter) variablesCost(value *ast.Value) (cost int) {
	if value.Kind == ast.Variable && m.variablesSeen <= maxCost {
		cost = valueCost(m.variables[value.Raw])
		m.variablesSeen += cost
	}
	for _, child := range value.Children {
		cost += m.variablesCost(child.Value)
	}
	return cost
}

func valueCost(value any) int {
	cost := 1
	switch value := value.(type) {
	case string:
		cost += len(value) / bytesPerCost
	case []any:
		for _, item := range value {
			cost += valueCost(item)
		}
	case map[string]any:
		for _, item := range value {
			cost += valueCost(item)
		}
	}
	return cost
}

// pageSize leaves it to the resolver to refuse a size out of range.
func (m *meter) pageSize(field *ast.Field, fallback int) int {
	for _, name := range []string{"first", "last"} {
		argument := field.Arguments.ForName(name)
		if argument == nil {
			continue
		}
		value, _ := argument.Value.Value(m.variables)
		if size, err := model.UnmarshalInt(value); err == nil {
			return min(max(int(size), 1), maxPageSize)
		}
	}
	return fallback
}
