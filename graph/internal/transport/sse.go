package transport

import (
	"context"
	"net/http"
	"sync"
	"time"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/graph/internal/fault"
	"flsusers/internal/budget"
	"flsusers/internal/telemetry"
	"flsusers/internal/web"
)

// events is an answer in the "distinct connections" mode of GraphQL over server-sent events.
type events struct {
	mu sync.Mutex
	w  http.ResponseWriter
}

var comment = []byte(":\n\n")

func startEvents(ctx context.Context, w http.ResponseWriter) *events {
	web.KeepPlain(ctx)
	w.Header().Set("Content-Type", eventStream+"; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Accel-Buffering", "no")
	return &events{w: w}
}

// send reports whether the client is still there.
func (e *events) send(parts ...[]byte) bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	connection := http.NewResponseController(e.w)
	_ = connection.SetWriteDeadline(time.Now().Add(writeTimeout)) // A broken connection shows below.
	for _, part := range parts {
		if _, err := e.w.Write(part); err != nil {
			return false
		}
	}
	return connection.Flush() == nil && connection.SetWriteDeadline(time.Time{}) == nil
}

func (e *events) next(response *graphql.Response) bool {
	parts := [][]byte{[]byte("event: next\ndata: ")}
	parts = append(parts, encode(response)...)
	return e.send(append(parts, []byte("\n\n"))...)
}

func (e *events) complete() {
	e.send([]byte("event: complete\ndata:\n\n"))
}

func (e *exchange) streamOne(response *graphql.Response) {
	if budget.From(e.r.Context()).Reserve(len(response.Data)) != nil {
		response = e.Engine.Fail(e.r.Context(), budget.ErrFull)
	}
	stream := startEvents(e.r.Context(), e.w)
	stream.next(response)
	stream.complete()
}

// streamSubscription sends "complete" only when trying again is useless. After a 503 or a broken stream, clients reconnect.
func (e *exchange) streamSubscription(ctx context.Context, operation *graphql.OperationContext) {
	telemetry.RequestFrom(ctx).SetLongLived()
	ctx, cancel := e.untilStopping(ctx)
	defer cancel()
	next, refusal := e.Engine.Subscribe(ctx, operation)
	if refusal != nil && fault.Code(refusal) == fault.Unavailable {
		e.write(http.StatusServiceUnavailable, encode(refusal))
		return
	}
	if refusal != nil {
		e.streamOne(refusal)
		return
	}

	stream := startEvents(e.r.Context(), e.w)
	stream.send(comment)
	var keepingAlive sync.WaitGroup
	keepingAlive.Go(func() {
		defer cancel()
		repeat(ctx, func() bool { return stream.send(comment) })
	})
	for {
		response := next()
		if response == nil || !stream.next(response) {
			break
		}
		if response.Data == nil {
			stream.complete()
			break
		}
	}
	cancel()
	keepingAlive.Wait()
}

// repeat calls keepAlive at intervals, until it returns false or ctx ends.
// All connections keep the same beat, so that an idle process wakes once for them all.
func repeat(ctx context.Context, keepAlive func() bool) {
	const leastPause = 2 * time.Second // A new connection is left alone that long.
	for {
		nextBeat := time.Now().Add(leastPause).Truncate(keepAliveInterval).Add(keepAliveInterval)
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Until(nextBeat)):
		}
		if !keepAlive() {
			return
		}
	}
}
