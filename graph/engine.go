package graph

import (
	"context"
	"maps"
	"net/http"
	"slices"

	"github.com/99designs/gqlgen/graphql"
	"github.com/99designs/gqlgen/graphql/executor"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"flsusers/graph/internal/direct"
	"flsusers/graph/internal/document"
	"flsusers/graph/internal/executable"
	"flsusers/graph/internal/fault"
	"flsusers/graph/internal/limits"
	"flsusers/graph/internal/reader"
	"flsusers/internal/account"
	"flsusers/internal/budget"
	"flsusers/internal/retry"
	"flsusers/internal/telemetry"
)

// engine is the one way in which operations run, whatever carried them. It is a transport.Engine.
type engine struct {
	*resolver
	schema    *ast.Schema
	documents *document.Reader
	executor  *executor.Executor
	// running has a place for each of MaxOperations.
	running chan struct{}
	// heavy shares out the load of the heavy operations that run at once.
	heavy budget.Pool
}

func newEngine(r *resolver) *engine {
	e := &engine{resolver: r, schema: schemaWithoutDefer(), running: make(chan struct{}, r.MaxOperations)}
	e.heavy = budget.Pool{Open: limits.MaxCost / 2, Shared: 4 * limits.MaxCost, Share: limits.MaxCost}
	e.documents = document.NewReader(e.schema, r.Introspection)
	e.executor = executor.New(executable.NewExecutableSchema(executable.Config{Schema: e.schema, Resolvers: r}))
	e.executor.SetErrorPresenter(e.present)
	e.executor.SetRecoverFunc(recoverPanic)
	return e
}

// schemaWithoutDefer drops gqlgen's @defer, which none of our transports could deliver.
func schemaWithoutDefer() *ast.Schema {
	schema := *executable.NewExecutableSchema(executable.Config{}).Schema()
	schema.Directives = maps.Clone(schema.Directives)
	delete(schema.Directives, "defer")
	return &schema
}

func (e *engine) Admit(ctx context.Context, header http.Header) context.Context {
	ctx = withOrigin(ctx, origin{userAgent: header.Get("User-Agent"), acceptLanguage: header.Values("Accept-Language")})
	return e.Authorize(ctx, header.Get("Authorization"))
}

func (e *engine) Authorize(ctx context.Context, authorization string) context.Context {
	return withCredentials(ctx, e.bearer(authorization, account.GraphQL))
}

func (e *engine) CheckToken(ctx context.Context) *graphql.Response {
	bounded, cancel := context.WithTimeout(ctx, e.Timeout)
	defer cancel()
	if _, err := e.caller(bounded); err != nil {
		return e.Fail(ctx, err)
	}
	return nil
}

func (e *engine) Prepare(ctx context.Context, request *graphql.RawParams) (operation *graphql.OperationContext, refusal *graphql.Response) {
	defer e.catchPanic(ctx, &refusal)
	operation, errs := e.documents.Read(ctx, request)
	if errs != nil {
		for i, err := range errs {
			errs[i] = e.present(ctx, err)
		}
		return nil, &graphql.Response{Errors: errs}
	}
	measure := limits.Take(e.schema, operation)
	if err := measure.Check(); err != nil {
		return nil, e.Fail(ctx, err)
	}
	fields := rootFields(operation)
	if operation.Operation.Operation == ast.Subscription && len(fields) != 1 {
		return nil, e.Fail(ctx, fault.New(fault.NotOneSubscription, "A subscription must select exactly one field."))
	}

	if operation.Operation.Operation == ast.Subscription && measure.TextCopies > limits.MaxEventCopies {
		return nil, e.Fail(ctx, fault.New(fault.AnswerTooLarge, "A subscription may ask for remarks, before or after at most %d times.", limits.MaxEventCopies))
	}
	operation.DisableIntrospection = !e.Introspection
	operation.RecoverFunc = recoverPanic
	operation.ResolverMiddleware = resolveField
	operation.RootResolverMiddleware = runRootField
	if operation.Operation.Operation == ast.Mutation && len(fields) > 1 {
		operation.RootResolverMiddleware = (&mutationFields{resolver: e.resolver}).run
	}
	return operation, nil
}

func (e *engine) Execute(ctx context.Context, operation *graphql.OperationContext) *graphql.Response {
	ctx, end := e.limit(ctx, limits.Of(operation))
	defer end()
	return e.run(ctx, operation)
}

// ExecuteBatch runs the operations in order, under one limit on cost, time and text.
func (e *engine) ExecuteBatch(ctx context.Context, requests []*graphql.RawParams) []*graphql.Response {
	operations := make([]*graphql.OperationContext, len(requests))
	responses := make([]*graphql.Response, len(requests))
	var total limits.Measure
	for i, request := range requests {
		operations[i], responses[i] = e.Prepare(ctx, request)
		if operations[i] != nil {
			total.Add(limits.Of(operations[i]))
		}
		if total.Check() != nil {
			return slices.Repeat([]*graphql.Response{e.Fail(ctx, total.Check())}, len(requests))
		}
	}
	ctx, end := e.limit(ctx, total)
	defer end()
	for i, operation := range operations {
		switch {
		case operation == nil:
		case operation.Operation.Operation == ast.Subscription:
			responses[i] = e.Fail(ctx, fault.New(fault.WrongTransport, "A subscription cannot be part of a batch."))
		default:
			if keyed := retry.From(ctx); keyed != nil {
				keyed.Operation = i
			}
			responses[i] = e.run(ctx, operation)
		}
	}
	return responses
}

// run gives a query or mutation its place and its span.
func (e *engine) run(ctx context.Context, operation *graphql.OperationContext) (response *graphql.Response) {
	defer e.catchPanic(ctx, &response)
	name := label(operation)
	telemetry.RequestFrom(ctx).SetOperation(name)
	if operation.Operation.Operation == ast.Mutation && credentials(ctx).IsReadOnly() {
		return e.Fail(ctx, fault.New(fault.ReadOnlyToken, readOnlyMessage))
	}
	if measure := limits.Of(operation); measure.Load() >= limits.HeavyLoad {
		room := e.heavy.Hold(budget.From(ctx).Caller)
		defer room.Release()
		if err := room.Await(ctx, measure.Load()); err != nil {
			return e.Fail(ctx, err)
		}
	}
	select {
	case e.running <- struct{}{}:
		defer func() { <-e.running }()
	default:
		return e.Fail(ctx, fault.Overloaded())
	}
	ctx, span := telemetry.StartSpan(ctx, "graphql", name)
	defer span.End()

	respond, ctx := e.executor.DispatchOperation(reader.Remember(ctx, e.resolver), operation)
	response = respond(ctx)
	if response == nil {
		return e.Fail(ctx, ctx.Err())
	}
	// One fault can fail the same field of every user on a page.
	response.Errors = response.Errors[:min(len(response.Errors), fault.MaxErrors)]
	return response
}

// isBusy reports whether several operations are running at this moment.
func (e *engine) isBusy() bool {
	const several = 4
	return len(e.running) >= several
}

// Fail answers with one error and no data.
func (e *engine) Fail(ctx context.Context, err error) *graphql.Response {
	return &graphql.Response{Errors: gqlerror.List{e.present(ctx, err)}}
}

// catchPanic is deferred, for a panic outside of any field. On a WebSocket's goroutine it would end the process.
func (e *engine) catchPanic(ctx context.Context, response **graphql.Response) {
	if value := recover(); value != nil {
		*response = e.Fail(ctx, recoverPanic(ctx, value))
	}
}

func resolveField(ctx context.Context, next graphql.Resolver) (_ any, err error) {
	field := graphql.GetFieldContext(ctx)
	if doesNotApply(field) {
		return nil, nil
	}
	if field.Object == rootTypes[ast.Mutation] {
		if ctx, err = withRetryKey(ctx, field); err != nil {
			return nil, err
		}
	}
	return direct.WriteUsers(ctx, next)
}

func runRootField(ctx context.Context, next graphql.RootResolver) graphql.Marshaler {
	return next(ctx)
}

var rootTypes = map[ast.Operation]string{ast.Query: "Query", ast.Mutation: "Mutation", ast.Subscription: "Subscription"}

func rootFields(operation *graphql.OperationContext) []graphql.CollectedField {
	return graphql.CollectFields(operation, operation.Operation.SelectionSet, []string{rootTypes[operation.Operation.Operation]})
}

// label names an operation by the schema's word for it. Its own name is the caller's text.
func label(operation *graphql.OperationContext) string {
	if fields := rootFields(operation); len(fields) > 0 {
		return fields[0].Name
	}
	return string(operation.Operation.Operation)
}
