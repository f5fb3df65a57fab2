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

// engine runs every GraphQL operation, whether it came over HTTP, over a WebSocket or from a Client in this process.
// It implements transport.Engine.
//
// A query or mutation, such as updateUser, takes these steps:
//
//  1. WithHeaders puts the caller's credentials into the context. (A Client does that itself.) The token is not checked yet.
//  2. Prepare parses and validates the request, and checks it against the limits.
//  3. Execute sets the deadline and calls run, which applies the limits on concurrency and hands the operation to gqlgen.
//  4. gqlgen calls each field's resolver through resolveField. For updateUser, that is UpdateUser in user.go.
//     Package db checks the token when the resolver calls it.
type engine struct {
	*resolver
	schema    *ast.Schema
	documents *document.Reader
	executor  *executor.Executor
	// operationSlots limits how many queries and mutations run at once, to MaxOperations.
	operationSlots chan struct{}
	// heavyLoad limits the total load of the heavy operations that run at once, and each caller's share of that total.
	heavyLoad budget.Pool
}

func newEngine(r *resolver) *engine {
	e := &engine{resolver: r, schema: schemaWithoutDefer(), operationSlots: make(chan struct{}, r.MaxOperations)}
	e.heavyLoad = budget.Pool{Open: limits.MaxCost / 2, Shared: 4 * limits.MaxCost, Share: limits.MaxCost}
	e.documents = document.NewReader(e.schema, r.Introspection)
	e.executor = executor.New(executable.NewExecutableSchema(executable.Config{Schema: e.schema, Resolvers: r}))
	e.executor.SetErrorPresenter(e.presentError)
	e.executor.SetRecoverFunc(recoverPanic)
	return e
}

// schemaWithoutDefer returns the schema without gqlgen's @defer directive, which none of our transports could deliver.
func schemaWithoutDefer() *ast.Schema {
	schema := *executable.NewExecutableSchema(executable.Config{}).Schema()
	schema.Directives = maps.Clone(schema.Directives)
	delete(schema.Directives, "defer")
	return &schema
}

// WithHeaders stores the request's credentials, user agent and languages in the context. It does not check the token.
func (e *engine) WithHeaders(ctx context.Context, header http.Header) context.Context {
	ctx = withOrigin(ctx, origin{userAgent: header.Get("User-Agent"), acceptLanguage: header.Values("Accept-Language")})
	return e.Authorize(ctx, header.Get("Authorization"))
}

// Authorize stores the credentials from an Authorization header in the context. It does not check the token.
func (e *engine) Authorize(ctx context.Context, authorization string) context.Context {
	return withCredentials(ctx, e.bearer(authorization, account.GraphQL))
}

// CheckToken checks the context's token against the database. It returns nil if the token is valid, or else an error response.
func (e *engine) CheckToken(ctx context.Context) *graphql.Response {
	bounded, cancel := context.WithTimeout(ctx, e.Timeout)
	defer cancel()
	if _, err := e.caller(bounded); err != nil {
		return e.Fail(ctx, err)
	}
	return nil
}

// Prepare parses and validates a request, checks it against the limits, and installs the middleware for its fields.
// It returns either an operation that is ready to run, or an error response.
func (e *engine) Prepare(ctx context.Context, request *graphql.RawParams) (operation *graphql.OperationContext, refusal *graphql.Response) {
	defer e.catchPanic(ctx, &refusal)
	operation, errs := e.documents.Read(ctx, request)
	if errs != nil {
		for i, err := range errs {
			errs[i] = e.presentError(ctx, err)
		}
		return nil, &graphql.Response{Errors: errs}
	}
	measure := limits.MeasureOperation(e.schema, operation)
	if err := measure.Check(); err != nil {
		return nil, e.Fail(ctx, err)
	}
	fields := rootFields(operation)
	if operation.Operation.Operation == ast.Subscription && len(fields) != 1 {
		return nil, e.Fail(ctx, fault.New(fault.NotOneSubscription, "A subscription must select exactly one field."))
	}

	if operation.Operation.Operation == ast.Subscription && measure.TextCopies > limits.MaxEventCopies {
		const message = "A subscription may ask for remarks, before, after or the same part of the roles at most %d times."
		return nil, e.Fail(ctx, fault.New(fault.AnswerTooLarge, message, limits.MaxEventCopies))
	}
	operation.DisableIntrospection = !e.Introspection
	operation.RecoverFunc = recoverPanic
	operation.ResolverMiddleware = resolveField
	operation.RootResolverMiddleware = runRootField
	if operation.Operation.Operation == ast.Mutation && len(fields) > 1 {
		operation.RootResolverMiddleware = (&multiFieldMutation{resolver: e.resolver}).run
	}
	return operation, nil
}

// Execute runs a prepared query or mutation, with a deadline and a limit on the bytes of remarks, history values and role lists
// that it may read.
func (e *engine) Execute(ctx context.Context, operation *graphql.OperationContext) *graphql.Response {
	ctx, end := e.withLimits(ctx, limits.StoredMeasure(operation))
	defer end()
	return e.run(ctx, operation)
}

// ExecuteBatch prepares the requests and runs them in order. The limits on cost, time and long text apply to the batch as a whole.
func (e *engine) ExecuteBatch(ctx context.Context, requests []*graphql.RawParams) []*graphql.Response {
	operations := make([]*graphql.OperationContext, len(requests))
	responses := make([]*graphql.Response, len(requests))
	var total limits.Measure
	for i, request := range requests {
		operations[i], responses[i] = e.Prepare(ctx, request)
		if operations[i] != nil {
			total.Add(limits.StoredMeasure(operations[i]))
		}
		if total.Check() != nil {
			return slices.Repeat([]*graphql.Response{e.Fail(ctx, total.Check())}, len(requests))
		}
	}
	ctx, end := e.withLimits(ctx, total)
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

// run executes one query or mutation through gqlgen, in its own tracing span. First it refuses a mutation with a read-only token,
// makes a heavy operation wait for capacity, and takes one of the operationSlots. If no slot is free, it fails at once.
func (e *engine) run(ctx context.Context, operation *graphql.OperationContext) (response *graphql.Response) {
	defer e.catchPanic(ctx, &response)
	name := operationLabel(operation)
	telemetry.RequestFrom(ctx).SetOperation(name)
	if operation.Operation.Operation == ast.Mutation && credentials(ctx).IsReadOnly() {
		return e.Fail(ctx, fault.New(fault.ReadOnlyToken, readOnlyMessage))
	}
	if measure := limits.StoredMeasure(operation); measure.Load() >= limits.HeavyLoad {
		room := e.heavyLoad.Hold(budget.From(ctx).Caller)
		defer room.Release()
		if err := room.Await(ctx, measure.Load()); err != nil {
			return e.Fail(ctx, err)
		}
	}
	select {
	case e.operationSlots <- struct{}{}:
		defer func() { <-e.operationSlots }()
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
	// Cap the errors, because one fault can fail the same field of every user on a page.
	response.Errors = response.Errors[:min(len(response.Errors), fault.MaxErrors)]
	return response
}

// isBusy reports whether several operations are running at this moment.
func (e *engine) isBusy() bool {
	const several = 4
	return len(e.operationSlots) >= several
}

// Fail returns a response with one error and no data.
func (e *engine) Fail(ctx context.Context, err error) *graphql.Response {
	return &graphql.Response{Errors: gqlerror.List{e.presentError(ctx, err)}}
}

// catchPanic turns a panic outside of any field's resolver into an error response. It must be deferred.
// Without it, a panic on a WebSocket's goroutine would end the process.
func (e *engine) catchPanic(ctx context.Context, response **graphql.Response) {
	if value := recover(); value != nil {
		*response = e.Fail(ctx, recoverPanic(ctx, value))
	}
}

// resolveField is the middleware that gqlgen runs around each field's resolver. It corrects introspection fields that must be
// null, gives each field of a mutation its idempotency key, and lets package direct encode the result's users as JSON.
func resolveField(ctx context.Context, next graphql.Resolver) (_ any, err error) {
	field := graphql.GetFieldContext(ctx)
	if isNullBySpec(field) {
		return nil, nil
	}
	if field.Object == rootTypes[ast.Mutation] {
		if ctx, err = withRetryKey(ctx, field); err != nil {
			return nil, err
		}
	}
	return direct.WriteUsers(ctx, next)
}

// runRootField is the root field middleware that does nothing. gqlgen requires one.
func runRootField(ctx context.Context, next graphql.RootResolver) graphql.Marshaler {
	return next(ctx)
}

var rootTypes = map[ast.Operation]string{ast.Query: "Query", ast.Mutation: "Mutation", ast.Subscription: "Subscription"}

// rootFields returns the operation's top-level fields, with its fragments resolved.
func rootFields(operation *graphql.OperationContext) []graphql.CollectedField {
	return graphql.CollectFields(operation, operation.Operation.SelectionSet, []string{rootTypes[operation.Operation.Operation]})
}

// operationLabel names an operation for logs and traces, by its first field, such as "updateUser".
// It avoids the operation's own name, because that is arbitrary text from the caller.
func operationLabel(operation *graphql.OperationContext) string {
	if fields := rootFields(operation); len(fields) > 0 {
		return fields[0].Name
	}
	return string(operation.Operation.Operation)
}
