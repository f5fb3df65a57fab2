// Package limits refuses an operation that is too deep or too costly, before it runs.
//
// The cost follows the work: it is counted on the fields that will run, after fragments are merged
// and @skip and @include are applied. gqlgen's own limit would let introspection through.
package limits

import (
	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"flsusers/graph/internal/document"
	"flsusers/graph/internal/fault"
)

// The limits, and the sizes of pages that are not given.
const (
	MaxCost     = 200_000
	MaxDepth    = 20
	MaxPageSize = 500
	MaxBatch    = 50
	// MaxText is for the remarks and their history in one answer, and MaxTextAtOnce for those in all that are being made.
	MaxText       = 32 << 20
	MaxTextAtOnce = 48 << 20
	// HeavyLoad is the Load from which operations wait for each other, since each may take megabytes while it runs.
	HeavyLoad = 5000
	// MaxEventCopies is how often an event may hold one such text.
	MaxEventCopies = 4

	DefaultPage        = 100
	DefaultHistoryPage = 20
)

// Measure is what an operation will take.
type Measure struct {
	Cost  int64
	depth int
	// TextCopies is how often, at most, one long text that is read goes into the answer.
	TextCopies int64
	// readsHistoryValues is set by the fields of a change, each of which may hold two long texts.
	readsHistoryValues bool

	// costliest is the field whose own cost, times the sizes of the lists around it, is highest.
	costliest   *place
	highestCost int64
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

// Of returns the measure that Take has noted in the operation.
func Of(operation *graphql.OperationContext) Measure {
	measure, _ := operation.Stats.GetExtension(statsName).(Measure)
	return measure
}

const statsName = "limits"

// Take measures an operation whose document and variables are valid.
func Take(schema *ast.Schema, operation *graphql.OperationContext) Measure {
	measure := measureSelections(schema, operation).with(operation.Variables)
	operation.Stats.SetExtension(statsName, measure)
	return measure
}

// measureSelections works only once for most documents.
func measureSelections(schema *ast.Schema, operation *graphql.OperationContext) *selectionsMeasure {
	notes := document.Notes(operation)
	noted, _ := notes.Load(operation.Operation)
	if measure, isKnown := noted.(*selectionsMeasure); isKnown {
		return measure
	}
	m := meter{selectionsMeasure: &selectionsMeasure{}, schema: schema, operation: operation}
	root := schema.Query
	switch operation.Operation.Operation {
	case ast.Mutation:
		root = schema.Mutation
	case ast.Subscription:
		root = schema.Subscription
	}
	m.measureObject(root, operation.Operation.SelectionSet, scope{objects: 1})
	if !m.hasVariablePage {
		notes.Store(operation.Operation, m.selectionsMeasure)
	}
	return m.selectionsMeasure
}

// Add counts another part of the same request.
func (m *Measure) Add(other Measure) {
	m.Cost = min(m.Cost+other.Cost, ceiling)
	m.depth = max(m.depth, other.depth)
	m.TextCopies = max(m.TextCopies, other.TextCopies)
	m.readsHistoryValues = m.readsHistoryValues || other.readsHistoryValues
	if other.highestCost > m.highestCost {
		m.costliest, m.highestCost = other.costliest, other.highestCost
	}
}

// Load is what the operation counts among those that run at once. It is the cost, unless even a short page may be megabytes.
func (m *Measure) Load() int {
	if m.readsHistoryValues {
		return int(max(m.Cost, MaxCost/2))
	}
	return int(m.Cost)
}

// Check refuses what is past a limit.
func (m *Measure) Check() *gqlerror.Error {
	if m.depth > MaxDepth {
		return fault.New(fault.TooDeep, "The operation is more than %d levels deep, which is the limit.", MaxDepth)
	}
	if m.Cost <= MaxCost {
		return nil
	}
	err := fault.New(fault.TooCostly, "The request costs %d, and the limit is %d. Ask for fewer fields or smaller pages. "+
		"The most expensive field is %s, at %d.", m.Cost, MaxCost, m.costliest, m.highestCost)
	err.Extensions["cost"] = m.Cost
	err.Extensions["limit"] = MaxCost
	err.Extensions["field"] = m.costliest.String()
	return err
}
