// Package transport carries GraphQL over HTTP, server-sent events and WebSockets.
//
// gqlgen's own transports depart from those specifications, quote bodies in their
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
	// writeTimeout drops a client that has stopped reading a stream. It resumes with its cursor.
	writeTimeout      = 10 * time.Second
	keepAliveInterval = 15 * time.Second
)

// Engine runs operations. Every response that it returns is ready for the caller.
type Engine interface {
	// Admit puts what a request's headers say about its caller into the context.
	Admit(ctx context.Context, header http.Header) context.Context
	// Authorize replaces the Authorization header that Admit has found.
	Authorize(ctx context.Context, authorization string) context.Context
	// CheckToken refuses a context without a valid token, and otherwise returns nil.
	CheckToken(ctx context.Context) *graphql.Response
	// Prepare checks a request, and returns either its operation or a refusal.
	Prepare(ctx context.Context, request *graphql.RawParams) (*graphql.OperationContext, *graphql.Response)
	// Execute runs a query or a mutation.
	Execute(ctx context.Context, operation *graphql.OperationContext) *graphql.Response
	// ExecuteBatch prepares and runs several, and returns a response for each.
	ExecuteBatch(ctx context.Context, requests []*graphql.RawParams) []*graphql.Response
	// Subscribe starts a subscription, and returns either a refusal or a function that waits for the next
	// response. That is valid until the next call, and nil at the end. A response without data is the last.
	Subscribe(ctx context.Context, operation *graphql.OperationContext) (next func() *graphql.Response, refusal *graphql.Response)
	// Fail answers with one error.
	Fail(ctx context.Context, err error) *graphql.Response
}

// Server serves one engine.
type Server struct {
	Engine Engine
	// Stopping ends the subscriptions, in a way that makes clients reconnect. Other operations finish.
	Stopping context.Context

	// sockets are open WebSockets, of which net/http loses track.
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

// untilStopping derives the context of a subscription.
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

// encode returns a response in parts, so that its data is neither copied nor scanned again, as json.Marshal would.
// It leaves data out if nothing ran.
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
	encoded, _ := json.Marshal(response.Errors) // Only strings and numbers.
	return encoded
}
