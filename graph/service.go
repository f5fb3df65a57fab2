// Package graph is the GraphQL API: the resolvers, the one executor that runs
// every operation within its limits, and the transports of /graphql.
package graph

import (
	"context"
	"log/slog"
	"maps"
	"strings"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/99designs/gqlgen/graphql/executor"
	"github.com/99designs/gqlgen/graphql/handler/extension"
	"github.com/vektah/gqlparser/v2/ast"

	"flsusers/db"
	"flsusers/graph/generated"
	"flsusers/internal/account"
	"flsusers/internal/password"
)

// Config holds what an operator may choose.
type Config struct {
	Rules         account.Rules
	Introspection bool
	// Timeout bounds one query or mutation, with its wait for a connection.
	Timeout time.Duration
	// MaxOperations run at once; more are refused as UNAVAILABLE.
	MaxOperations int
	Log           *slog.Logger
}

// Service runs GraphQL operations.
type Service struct {
	Config
	store     *db.Store
	executor  *executor.Executor
	running   chan struct{}
	passwords *password.Gate
	feed      *feed
	// stopping ends with Close, and takes the open streams with it.
	stopping context.Context
	stop     context.CancelFunc
}

// New starts a service. It must be closed.
func New(store *db.Store, config Config) *Service {
	s := &Service{Config: config, store: store, running: make(chan struct{}, config.MaxOperations), passwords: password.NewGate()}
	s.stopping, s.stop = context.WithCancel(context.Background())
	s.feed = startFeed(s.stopping, store, config.Timeout)

	s.executor = executor.New(generated.NewExecutableSchema(generated.Config{Schema: schemaWithoutDefer(), Resolvers: resolvers{s}}))
	s.executor.SetParserTokenLimit(maxTokens)
	documents := newDocumentCache()
	s.executor.SetQueryCache(documents)
	s.executor.SetErrorPresenter(s.present)
	s.executor.SetRecoverFunc(recoverPanic)
	s.executor.SetDisableSuggestion(!config.Introspection)
	s.executor.Use(extension.AutomaticPersistedQuery{Cache: newPersistedQueryCache()})
	s.executor.Use(screen{documents})
	s.executor.Use(limits{})
	s.executor.AroundOperations(s.aroundOperation)
	s.executor.AroundFields(writeUsersDirectly)
	return s
}

// schemaWithoutDefer drops gqlgen's @defer, which none of our transports could deliver.
func schemaWithoutDefer() *ast.Schema {
	schema := *generated.NewExecutableSchema(generated.Config{}).Schema()
	schema.Directives = maps.Clone(schema.Directives)
	delete(schema.Directives, "defer")
	return &schema
}

// Close ends the subscriptions. Queries and mutations go on working.
func (s *Service) Close() {
	s.stop()
	<-s.feed.stopped
}

// Subscribers is the number of open subscriptions.
func (s *Service) Subscribers() int {
	return s.feed.size()
}

// ExecuteLegacy runs a query or mutation in-process for the REST shim, exactly as /graphql would.
func (s *Service) ExecuteLegacy(ctx context.Context, authorization, query string, variables map[string]any) *graphql.Response {
	ctx = graphql.StartOperationTrace(withCredentials(ctx, authorization, account.REST))
	operation, errs := s.prepare(ctx, &graphql.RawParams{Query: query, Variables: variables})
	if errs != nil {
		return &graphql.Response{Errors: errs}
	}
	respond, ctx := s.executor.DispatchOperation(ctx, operation)
	return respond(ctx)
}

type credentialsKey struct{}

// withCredentials takes an Authorization header. Without a bearer token in it, the token is one that nobody has.
func withCredentials(ctx context.Context, authorization string, door account.Door) context.Context {
	scheme, token, _ := strings.Cut(authorization, " ")
	if !strings.EqualFold(scheme, "Bearer") {
		token = ""
	}
	return context.WithValue(ctx, credentialsKey{}, db.Bearer(strings.TrimSpace(token), door))
}

func credentials(ctx context.Context) db.Credentials {
	return ctx.Value(credentialsKey{}).(db.Credentials) //nolint:forcetypeassert // Every transport sets them.
}
