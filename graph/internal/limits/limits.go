// Package limits refuses an operation that is too deep or too costly, before it runs.
//
// The cost estimates the real work: it counts the fields that will run, after fragments are merged and @skip and @include
// are applied. We do not use gqlgen's own complexity limit, because it would let introspection through.
package limits

import (
	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"flsusers/graph/internal/document"
	"flsusers/graph/internal/fault"
)

// The limits, and the default page sizes.
const (
	MaxCost     = 200_000
	MaxDepth    = 20
	MaxPageSize = 500
	MaxBatch    = 50
	// MaxText limits the bytes of long text (remarks and their history) in one response.
	// MaxTextAtOnce limits them across all responses that are being built.
	MaxText       = 32 << 20
	MaxTextAtOnce = 48 << 20
	// HeavyLoad is the Load from which an operation counts as heavy. Heavy operations queue for capacity,
	// since each may take megabytes while it runs.
	HeavyLoad = 5000
	// MaxEventCopies is how many times one event of a subscription may repeat a long text.
	MaxEventCopies = 4

	DefaultPage        = 100
	DefaultHistoryPage = 20
)

// Measure is the estimated work of an operation.
type Measure struct {
	Cost  int64
	depth int
	// TextCopies is the most times that one long text appears in the response, such as under several aliases.
	TextCopies int64
	// readsHistoryValues is set if the operation selects from a FieldChange, each of which may hold two long texts.
	readsHistoryValues bool

	// costliest is the field whose own cost, times the sizes of the lists around it, is highest.
	costliest   *fieldPath
	highestCost int64
}

// fieldPath is the path to a field within an operation, for error messages.
type fieldPath struct {
	parent *fieldPath
	alias  string
}

func (p *fieldPath) String() string {
	if p.parent == nil {
		return p.alias
	}
	return p.parent.String() + "." + p.alias
}

// StoredMeasure returns the measure that MeasureOperation has stored in the operation.
func StoredMeasure(operation *graphql.OperationContext) Measure {
	measure, _ := operation.Stats.GetExtension(statsName).(Measure)
	return measure
}

const statsName = "limits"

// MeasureOperation measures an operation, and stores the result in it for StoredMeasure.
// The operation's document and variables must be valid.
func MeasureOperation(schema *ast.Schema, operation *graphql.OperationContext) Measure {
	measure := measureSelections(schema, operation).withVariables(operation.Variables)
	operation.Stats.SetExtension(statsName, measure)
	return measure
}

// measureSelections measures an operation without the cost of its variables' values. For most documents the result is cached.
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

// Add adds the measure of another part of the same request, such as another operation of a batch.
func (m *Measure) Add(other Measure) {
	m.Cost = min(m.Cost+other.Cost, ceiling)
	m.depth = max(m.depth, other.depth)
	m.TextCopies = max(m.TextCopies, other.TextCopies)
	m.readsHistoryValues = m.readsHistoryValues || other.readsHistoryValues
	if other.highestCost > m.highestCost {
		m.costliest, m.highestCost = other.costliest, other.highestCost
	}
}

// Load returns the operation's weight among the operations that run at once. It is normally the cost.
// An operation that reads history values counts as at least half of MaxCost, because even a short page of those may be megabytes.
func (m *Measure) Load() int {
	if m.readsHistoryValues {
		return int(max(m.Cost, MaxCost/2))
	}
	return int(m.Cost)
}

// Check returns an error if the depth or the cost exceeds its limit.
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
