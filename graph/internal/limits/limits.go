// Package limits refuses an operation that is too deep or too costly, before it runs.
//
// The cost follows the work: it is counted on the fields that will run, after fragments are merged
// and @skip and @include are applied. gqlgen's own limit would let introspection through.
package limits

import (
	"strings"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"flsusers/graph/internal/fault"
	"flsusers/graph/model"
)

// The limits, and the sizes of pages that are not given.
const (
	MaxCost     = 200_000
	MaxDepth    = 20
	MaxPageSize = 500

	DefaultPage        = 100
	DefaultHistoryPage = 20
)

// A field costs 1 for each object that it is written for, but for these.
const (
	// statementCost is for a field that asks the database, which it does once for a whole page.
	statementCost     = 400
	introspectionCost = 2
	// repeatedTextCost is for each further request of a text whose length has no limit.
	repeatedTextCost = 4000
	// sentValueCost and bytesPerCost are for the values in variables, and their text.
	sentValueCost = 2
	bytesPerCost  = 50
	// ceiling keeps products from overflowing.
	ceiling = 1 << 40
)

var defaultPageSizes = map[string]int64{"users": DefaultPage, "changes": DefaultPage, "history": DefaultHistoryPage}

// listSizes estimates the lists that have no page size.
var listSizes = map[string]int64{
	"Query.roles": 20, "Query.clubs": 500, "User.roles": 4, "UserChange.fields": 4,
	"__Schema.types": 60, "__Schema.directives": 6, "__Directive.args": 2, "__Field.args": 2,
	"__Type.fields": 6, "__Type.inputFields": 2, "__Type.enumValues": 2,
}

// Measure is what an operation will take.
type Measure struct {
	Cost  int64
	depth int
	// TextCopies is how often, at most, one long text that is read goes into the answer.
	TextCopies int64

	// dearest is the field whose own cost, times the sizes of the lists around it, is highest.
	dearest     *place
	dearestCost int64
}

// place is a field within an operation.
type place struct {
	parent *place
	alias  string
}

func (p *place) String() string {
	if p.parent == nil {
		return p.alias
	}
	return p.parent.String() + "." + p.alias
}

// Take measures an operation whose document and variables are valid.
func Take(schema *ast.Schema, operation *graphql.OperationContext) Measure {
	m := meter{schema: schema, operation: operation}
	root := schema.Query
	switch operation.Operation.Operation {
	case ast.Mutation:
		root = schema.Mutation
	case ast.Subscription:
		root = schema.Subscription
	}
	m.measureObject(root, operation.Operation.SelectionSet, scope{objects: 1})
	return m.Measure
}

// Add counts another operation of the same request.
func (m *Measure) Add(other Measure) {
	m.Cost = min(m.Cost+other.Cost, ceiling)
	m.depth = max(m.depth, other.depth)
	m.TextCopies = max(m.TextCopies, other.TextCopies)
	if other.dearestCost > m.dearestCost {
		m.dearest, m.dearestCost = other.dearest, other.dearestCost
	}
}

// Check refuses what is past a limit.
func (m *Measure) Check() *gqlerror.Error {
	if m.depth > MaxDepth {
		return fault.New(fault.LimitExceeded, "The operation is more than %d levels deep, which is the limit.", MaxDepth)
	}
	if m.Cost <= MaxCost {
		return nil
	}
	err := fault.New(fault.LimitExceeded, "The request costs %d, and the limit is %d. Ask for fewer fields or smaller pages. "+
		"The dearest field is %s, at %d.", m.Cost, MaxCost, m.dearest, m.dearestCost)
	err.Extensions["cost"] = m.Cost
	err.Extensions["limit"] = MaxCost
	err.Extensions["field"] = m.dearest.String()
	return err
}

type meter struct {
	Measure
	schema    *ast.Schema
	operation *graphql.OperationContext
	// variableCosts spares counting a long value again at each use.
	variableCosts map[string]int64
}

// scope is where in an operation the meter stands.
type scope struct {
	at    *place
	depth int
	// objects is how many objects each field here is written for.
	objects int64
	// pageSize is that of the connection whose fields these are, if any.
	pageSize int64
	// texts counts the requests for each long text of the rows that the nearest statement reads.
	texts map[string]int64
}

func (m *meter) measureObject(object *ast.Definition, selections ast.SelectionSet, in scope) {
	in.depth++
	m.depth = max(m.depth, in.depth)
	if in.depth > MaxDepth {
		return
	}
	var satisfies []string // Nil takes the fragments of every type that an interface may turn out to be.
	if object.Kind == ast.Object {
		satisfies = append([]string{object.Name}, object.Interfaces...)
	}
	for _, field := range graphql.CollectFields(m.operation, selections, satisfies) {
		m.measureField(field, in)
	}
}

func (m *meter) measureField(field graphql.CollectedField, in scope) {
	parent := field.ObjectDefinition.Name
	_, isConnection := defaultPageSizes[field.Name]
	asksDatabase := isConnection || in.depth == 1 && field.Name != "__typename"

	cost := in.objects
	switch {
	case asksDatabase:
		cost += statementCost - 1 + in.objects*m.argumentsCost(field.Arguments)
		in.texts = map[string]int64{}
	case strings.HasPrefix(parent, "__"):
		cost *= introspectionCost
	case isLongText(parent, field.Name):
		in.texts[field.Name]++
		m.TextCopies = max(m.TextCopies, in.texts[field.Name])
		if in.texts[field.Name] > 1 {
			cost += repeatedTextCost
		}
	}
	m.Cost = min(m.Cost+cost, ceiling)
	if cost > m.dearestCost {
		m.dearest, m.dearestCost = &place{in.at, field.Alias}, cost
	}
	if len(field.Selections) == 0 {
		return
	}

	items := max(listSizes[parent+"."+field.Name], 1)
	if field.Name == "nodes" || field.Name == "edges" {
		items = in.pageSize
	}
	if isConnection {
		in.pageSize = m.pageSize(field.Field)
	}
	in.at = &place{in.at, field.Alias}
	in.objects = min(in.objects*items, ceiling/MaxCost)
	m.measureObject(m.schema.Types[field.Definition.Type.Name()], field.Selections, in)
}

func isLongText(parent, field string) bool {
	return field == "remarks" || parent == "FieldChange" && (field == "before" || field == "after")
}

// pageSize leaves it to the resolver to refuse a size out of range.
func (m *meter) pageSize(field *ast.Field) int64 {
	for _, argument := range field.Arguments {
		if argument.Name != "first" && argument.Name != "last" {
			continue
		}
		value, _ := argument.Value.Value(m.operation.Variables) // It has been checked.
		if size, err := model.UnmarshalInt(value); err == nil {
			return min(max(int64(size), 1), MaxPageSize)
		}
	}
	return defaultPageSizes[field.Name]
}
