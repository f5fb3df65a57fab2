package graph

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/99designs/gqlgen/graphql"
)

const (
	// streamWriteTimeout drops a client that has stopped reading. It resumes with its cursor.
	streamWriteTimeout = 10 * time.Second
	keepAliveInterval  = 15 * time.Second
)

// streamOperation follows the "distinct connections" mode of GraphQL over server-sent events.
func (s *Service) streamOperation(ctx context.Context, w http.ResponseWriter, operation *graphql.OperationContext) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	respond, ctx := s.executor.DispatchOperation(ctx, operation)
	s.serveEvents(ctx, w, respond)
}

// serveEvents leaves out the "complete" event when the service stops, which tells the client to reconnect.
func (s *Service) serveEvents(ctx context.Context, w http.ResponseWriter, respond graphql.ResponseHandler) {
	responses := make(chan []byte)
	go func() {
		defer close(responses)
		for response := respond(ctx); response != nil; response = respond(ctx) {
			select {
			case responses <- encodeResponse(response): // At once, because gqlgen reuses its buffer.
			case <-ctx.Done():
				return
			}
		}
	}()

	w.Header().Set("Content-Type", "text/event-stream; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Accel-Buffering", "no")
	connection := http.NewResponseController(w)
	send := func(format string, args ...any) bool {
		_ = connection.SetWriteDeadline(time.Now().Add(streamWriteTimeout))
		_, err := fmt.Fprintf(w, format, args...)
		return err == nil && connection.Flush() == nil && connection.SetWriteDeadline(time.Time{}) == nil
	}
	keepAlive := time.NewTicker(keepAliveInterval)
	defer keepAlive.Stop()
	for open := send(":\n\n"); open; {
		select {
		case response, ok := <-responses:
			if !ok {
				send("event: complete\ndata:\n\n")
				return
			}
			open = send("event: next\ndata: %s\n\n", response)
		case <-keepAlive.C:
			open = send(":\n\n")
		case <-s.stopping.Done():
			return
		}
	}
}
