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

// sseStream writes a response in the "distinct connections" mode of GraphQL over server-sent events.
type sseStream struct {
	mu sync.Mutex
	w  http.ResponseWriter
}

// keepAliveComment is an empty comment in the event stream, which clients ignore.
var keepAliveComment = []byte(":\n\n")

func startStream(ctx context.Context, w http.ResponseWriter) *sseStream {
	web.KeepPlain(ctx)
	w.Header().Set("Content-Type", eventStream+"; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Accel-Buffering", "no")
	return &sseStream{w: w}
}

// send writes and flushes the parts, and reports whether the client is still connected.
func (e *sseStream) send(parts ...[]byte) bool {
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

func (e *sseStream) next(response *graphql.Response) bool {
	parts := [][]byte{[]byte("event: next\ndata: ")}
	parts = append(parts, encode(response)...)
	return e.send(append(parts, []byte("\n\n"))...)
}

func (e *sseStream) complete() {
	e.send([]byte("event: complete\ndata:\n\n"))
}

// streamOne sends a single response as a complete event stream.
func (e *exchange) streamOne(response *graphql.Response) {
	if budget.From(e.r.Context()).Reserve(len(response.Data)) != nil {
		response = e.Engine.Fail(e.r.Context(), budget.ErrFull)
	}
	stream := startStream(e.r.Context(), e.w)
	stream.next(response)
	stream.complete()
}

// streamSubscription runs a subscription, and sends its responses as server-sent events. It sends "complete" only when
// a retry would be useless, because clients stop at "complete", and reconnect after a 503 or a broken stream.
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

	stream := startStream(e.r.Context(), e.w)
	stream.send(keepAliveComment)
	var keepingAlive sync.WaitGroup
	keepingAlive.Go(func() {
		defer cancel()
		repeatKeepAlive(ctx, func() bool { return stream.send(keepAliveComment) })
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

// repeatKeepAlive calls keepAlive at intervals, until it returns false or ctx ends.
// The intervals of all connections are aligned to the clock, so that an idle process wakes once for them all.
func repeatKeepAlive(ctx context.Context, keepAlive func() bool) {
	const leastPause = 2 * time.Second // A new connection gets no keep-alive for this long.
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
