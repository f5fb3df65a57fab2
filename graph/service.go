// Package graph is the GraphQL API. It holds the resolvers, a file for each subject, and
// joins them to the transports, the limits and the feed, which are in its internal packages.
package graph

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"time"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/db"
	"flsusers/graph/internal/feed"
	"flsusers/graph/internal/limits"
	"flsusers/graph/internal/transport"
	"flsusers/internal/account"
	"flsusers/internal/budget"
	"flsusers/internal/dispatch"
	"flsusers/internal/mail"
	"flsusers/internal/password"
)

// Config holds what an operator may choose.
type Config struct {
	Rules         account.Rules
	Introspection bool
	// Timeout limits one query or mutation, including its wait for a database connection. The default is 4 seconds.
	Timeout time.Duration
	// MaxOperations is how many queries and mutations may run at once. More are refused as UNAVAILABLE. The default is 512.
	MaxOperations int
	// IdleTimeout ends a session that has not been used for this long. 0 turns it off. Use is recorded only once an hour.
	IdleTimeout time.Duration
	// Log is the logger. The default is slog.Default.
	Log *slog.Logger
	// Links builds the links in mails. If it is nil, mails have no links.
	Links *mail.Links
}

// Service runs GraphQL operations.
type Service struct {
	Config
	engine    *engine
	transport *transport.Server
	feed      *feed.Feed
	stop      context.CancelFunc
}

// New starts a service. It must be closed.
func New(store *db.Store, config Config) *Service {
	config.Timeout = cmp.Or(config.Timeout, 4*time.Second)
	config.MaxOperations = cmp.Or(config.MaxOperations, 512)
	config.Log = cmp.Or(config.Log, slog.Default())
	stopping, stop := context.WithCancel(context.Background())
	s := &Service{Config: config, stop: stop, feed: feed.Start(stopping, store, config.Timeout)}
	s.engine = newEngine(&resolver{
		Config: &s.Config, store: store, feed: s.feed, passwords: password.NewGate(),
		textAllowance: &db.Allowance{Limit: limits.MaxTextAtOnce},
	})
	// The dispatcher starts here, so that webhooks are also sent in a program that embeds only this service.
	sending := dispatch.Config{Store: store, Issuer: config.Links.Issuer(), IsBusy: s.engine.isBusy, Log: config.Log}
	s.engine.dispatcher = dispatch.Start(stopping, sending)
	s.transport = &transport.Server{Engine: s.engine, Stopping: stopping}
	return s
}

// Close ends the subscriptions, stops sending to webhooks and apps, and closes each WebSocket once its other operations have
// finished. Queries and mutations over HTTP go on working.
func (s *Service) Close() {
	s.stop()
	s.feed.Wait()
	s.engine.dispatcher.Wait()
}

// WaitForSockets returns once all WebSockets are closed, or ctx ends. Call it after Close, and after the listeners have stopped.
func (s *Service) WaitForSockets(ctx context.Context) error {
	return s.transport.WaitForSockets(ctx)
}

// Subscribers is the number of open subscriptions.
func (s *Service) Subscribers() int {
	return s.feed.Size()
}

// ServeHTTP serves GraphQL over HTTP and over server-sent events.
func (s *Service) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.transport.ServeHTTP(w, r)
}

// ServeWebSocket serves GraphQL over a WebSocket, with the protocol graphql-transport-ws. Check the Origin header before calling it.
func (s *Service) ServeWebSocket(w http.ResponseWriter, r *http.Request) {
	s.transport.ServeWebSocket(w, r)
}

// Refuse answers an HTTP request with a GraphQL error, without running anything.
func (s *Service) Refuse(w http.ResponseWriter, r *http.Request, status int, message string) {
	s.transport.Refuse(w, r, status, message)
}

// CallerOf tells the gate in package budget whose budget a request counts against. It returns the id of the user who has the token
// in the Authorization header, or "" if the token is not valid.
// While the database is unavailable, each token counts as its own caller.
func (s *Service) CallerOf(ctx context.Context, authorization string) string {
	caller, err := s.engine.caller(s.engine.Authorize(ctx, authorization))
	switch {
	case db.IsUnavailable(err):
		return "token " + authorization
	case err != nil:
		return budget.Strangers
	}
	return caller.ID.String()
}

// execute prepares and runs a query or mutation in-process. The context must already hold the credentials.
func (s *Service) execute(ctx context.Context, query string, variables map[string]any) *graphql.Response {
	operation, refusal := s.engine.Prepare(ctx, &graphql.RawParams{Query: query, Variables: variables})
	if refusal != nil {
		return refusal
	}
	return s.engine.Execute(ctx, operation)
}
