// Package document turns a request into an operation that is safe to run: parsed, valid, and with
// every variable and literal of the right type.
//
// gqlgen's executor would parse and validate too. But it checks custom scalars and the range of Int only when a
// field runs, by which time the earlier fields of a mutation are committed.
package document

import (
	"context"
	"runtime"
	"sync"

	"github.com/99designs/gqlgen/graphql"
	"github.com/99designs/gqlgen/graphql/handler/extension"
	"github.com/99designs/gqlgen/graphql/handler/lru"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"
	"github.com/vektah/gqlparser/v2/parser"

	"flsusers/graph/internal/fault"
	"flsusers/internal/budget"
)

const (
	maxCachedQuery = 16 << 10
	// longQuery is the length from which checking a document may take tens of milliseconds.
	longQuery = 2 << 10
)

// Reader parses and validates requests against one schema, and caches their documents.
type Reader struct {
	schema *ast.Schema
	// suggest allows "Did you mean", which would give away a schema whose introspection is off.
	suggest   bool
	documents *lru.LRU[*document]
	persisted extension.AutomaticPersistedQuery
	// longQuerySlots limits how many long documents are checked at once, so that half of the processors stay free for other work.
	longQuerySlots chan struct{}
}

// document is a parsed and validated query text. All requests with the same text share it while it is cached.
type document struct {
	*ast.QueryDocument
	// notNull lists the variables that each operation uses where null is not allowed.
	notNull map[*ast.OperationDefinition][]string
	// selections is the number of selections, with all fragments expanded.
	selections int
	// hasVariableDirective is set by a @skip or @include that takes a variable.
	hasVariableDirective bool
	notes                sync.Map
}

// NewReader returns a Reader with empty caches. suggest allows "Did you mean" in validation errors.
func NewReader(schema *ast.Schema, suggest bool) *Reader {
	mustKnowScalars(schema)
	return &Reader{
		schema: schema, suggest: suggest, documents: lru.New[*document](200),
		persisted:      extension.AutomaticPersistedQuery{Cache: persistedQueries{lru.New[string](1000)}},
		longQuerySlots: make(chan struct{}, max(runtime.GOMAXPROCS(0)/2, 1)),
	}
}

// Read returns the request's operation with its checked variables, or else errors, each of which has a code.
func (r *Reader) Read(ctx context.Context, request *graphql.RawParams) (*graphql.OperationContext, gqlerror.List) {
	operation := &graphql.OperationContext{OperationName: request.OperationName}
	if request.Extensions != nil {
		if err := r.persisted.MutateOperationParameters(graphql.WithOperationContext(ctx, operation), request); err != nil {
			return nil, withReason(fault.BadPersistedQuery, err)
		}
	}
	doc, errs := r.load(ctx, request.Query)
	if errs != nil {
		return nil, errs
	}
	operation.RawQuery = request.Query
	operation.Doc = doc.QueryDocument
	operation.Operation = doc.Operations.ForName(request.OperationName)
	if operation.Operation == nil {
		return nil, gqlerror.List{fault.New(fault.NoSuchOperation, "operation %s not found", request.OperationName)}
	}
	doc.shareNotes(operation)
	var err *gqlerror.Error
	operation.Variables, err = r.coerceVariables(doc, operation.Operation, request.Variables)
	if err != nil {
		return nil, gqlerror.List{err}
	}
	return operation, nil
}

// load returns the query's document from the cache, or else parses it and caches it if mayCache allows.
func (r *Reader) load(ctx context.Context, query string) (*document, gqlerror.List) {
	if doc, known := r.documents.Get(ctx, query); known {
		return doc, nil
	}
	if len(query) >= longQuery {
		inLine, cancel := budget.From(ctx).WithQueueTimeout(ctx)
		defer cancel()
		select {
		case r.longQuerySlots <- struct{}{}:
			defer func() { <-r.longQuerySlots }()
		case <-inLine.Done():
			return nil, gqlerror.List{fault.Overloaded()}
		}
	}
	doc, errs := r.parse(query)
	if errs != nil {
		errs = errs[:min(len(errs), fault.MaxErrors)]
		hideSecrets(query, errs)
		return nil, errs
	}
	if mayCache(query) {
		r.documents.Add(ctx, query, doc)
	}
	return doc, nil
}

// parse parses and validates a query. Each cheap check comes before the expensive step that it protects.
func (r *Reader) parse(query string) (*document, gqlerror.List) {
	if err := checkTokens(query); err != nil {
		return nil, gqlerror.List{err}
	}
	parsed, err := parser.ParseQuery(&ast.Source{Input: query})
	if err != nil {
		return nil, withReason(fault.SyntaxError, gqlerror.WrapIfUnwrapped(err))
	}
	if len(parsed.Operations) == 0 {
		return nil, gqlerror.List{fault.New(fault.NoSuchOperation, "no operation provided")}
	}
	suggest := r.suggest && len(query) <= maxCachedQuery // Finding suggestions for a long value is slow.
	if errs := validate(r.schema, parsed, basicRules(suggest)); len(errs) > 0 {
		return nil, withReason(fault.InvalidDocument, errs...)
	}
	selections := countSelections(parsed)
	if selections > maxSelections {
		const message = "With its fragments written out, the document has more than %d selections."
		return nil, gqlerror.List{fault.New(fault.DocumentTooLarge, message, maxSelections)}
	}
	if errs := validate(r.schema, parsed, mergingRule()); len(errs) > 0 {
		return nil, withReason(fault.InvalidDocument, errs...)
	}
	doc := &document{QueryDocument: parsed, selections: selections}
	return doc, r.checkLiterals(doc)
}

// withReason sets the reason and its code on each error that has no code yet.
// An error from a library that already has a code keeps it, and gets that code as its reason too.
func withReason(reason fault.Reason, errs ...*gqlerror.Error) gqlerror.List {
	for _, err := range errs {
		if code := err.Extensions["code"]; code != nil {
			err.Extensions["reason"] = code
		} else {
			err.Extensions = reason.Extensions()
		}
	}
	return errs
}

// mayCache reports whether a query may be cached. It must be short, so that the caches' memory is bounded, and hold no secret.
func mayCache(query string) bool {
	return len(query) <= maxCachedQuery && !inlineSecret.MatchString(query)
}

// persistedQueries is the cache of automatic persisted queries. It stores only the queries that mayCache allows.
type persistedQueries struct{ graphql.Cache[string] }

func (c persistedQueries) Add(ctx context.Context, hash, query string) {
	if mayCache(query) {
		c.Cache.Add(ctx, hash, query)
	}
}
