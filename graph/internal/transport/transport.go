// Package transport carries GraphQL over HTTP, server-sent events and WebSockets. It decodes requests and encodes responses,
// and leaves the rest to an Engine, which package graph implements in engine.go.
//
// A plain HTTP request starts in Server.ServeHTTP, and goes through the engine's WithHeaders, Prepare and Execute.
//
// We do not use gqlgen's own transports, because they depart from those protocols' specifications, quote request bodies in their
// errors, cannot answer 503, and cut off a mutation when the server stops.
package transport

import (
	"context"
	"encoding/json"
	"net/http"
	"sync"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
)

const (
	// writeTimeout disconnects a client that has stopped reading a stream. The client can resume from its cursor.
	writeTimeout      = 10 * time.Second
	keepAliveInterval = 15 * time.Second
)

// Engine runs operations. Every response that it returns can be sent to the client as it is.
type Engine interface {
	// WithHeaders puts what a request's headers say about its caller into the context.
	WithHeaders(ctx context.Context, header http.Header) context.Context
	// Authorize replaces the credentials that WithHeaders has stored with those of this Authorization header.
	Authorize(ctx context.Context, authorization string) context.Context
	// CheckToken returns nil if the context has a valid token, or else an error response.
	CheckToken(ctx context.Context) *graphql.Response
	// Prepare parses and checks a request, and returns either its operation or an error response.
	Prepare(ctx context.Context, request *graphql.RawParams) (*graphql.OperationContext, *graphql.Response)
	// Execute runs a query or a mutation.
	Execute(ctx context.Context, operation *graphql.OperationContext) *graphql.Response
	// ExecuteBatch prepares and runs several requests, and returns a response for each.
	ExecuteBatch(ctx context.Context, requests []*graphql.RawParams) []*graphql.Response
	// Subscribe starts a subscription, and returns either an error response or a function that waits for the next response.
	// Each response is valid only until the next call. The subscription has ended when next returns nil, or a response without data.
	Subscribe(ctx context.Context, operation *graphql.OperationContext) (next func() *graphql.Response, refusal *graphql.Response)
	// Fail returns a response with one error and no data.
	Fail(ctx context.Context, err error) *graphql.Response
}

// Server serves one engine.
type Server struct {
	Engine Engine
	// Stopping is cancelled at shutdown. Subscriptions then end in a way that makes clients reconnect, and other operations finish.
	Stopping context.Context

	// sockets counts the open WebSockets, because net/http does not track a hijacked connection.
	sockets sync.WaitGroup
}

// WaitForSockets returns once all WebSockets are closed, or ctx ends.
func (s *Server) WaitForSockets(ctx context.Context) error {
	closed := make(chan struct{})
	go func() {
		s.sockets.Wait()
		close(closed)
	}()
	select {
	case <-closed:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// untilStopping returns a context for a subscription, which is also cancelled when the server stops.
func (s *Server) untilStopping(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	unwatch := context.AfterFunc(s.Stopping, cancel)
	return ctx, func() {
		unwatch()
		cancel()
	}
}

func isSubscription(operation *graphql.OperationContext) bool {
	return operation.Operation.Operation == ast.Subscription
}

// encode returns a response's JSON as parts to write in order. json.Marshal would copy the data and scan it again.
// The member "data" is left out if nothing ran.
func encode(response *graphql.Response) [][]byte {
	if len(response.Errors) == 0 {
		return [][]byte{[]byte(`{"data":`), response.Data, []byte(`}`)}
	}
	if response.Data == nil {
		return [][]byte{[]byte(`{"errors":`), encodeErrors(response), []byte(`}`)}
	}
	return [][]byte{[]byte(`{"errors":`), encodeErrors(response), []byte(`,"data":`), response.Data, []byte(`}`)}
}

func encodeErrors(response *graphql.Response) []byte {
	encoded, _ := json.Marshal(response.Errors) // Cannot fail, since errors hold only strings and numbers.
	return encoded
}
