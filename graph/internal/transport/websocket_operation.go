package transport

import (
	"context"
	"encoding/json"
	"sync"

	"github.com/99designs/gqlgen/graphql"
	"github.com/coder/websocket"

	"flsusers/graph/internal/fault"
	"flsusers/internal/budget"
)

// running is one message on a socket, and the operation that it may start.
type running struct {
	socket *socket
	id     string
	ctx    context.Context
	cancel context.CancelFunc
	claim  *budget.Claim
	// leavePlace may be called twice.
	leavePlace func()
}

// newRunning waits for a place among the socket's messages. Its result must be released.
func (c *socket) newRunning(ctx context.Context) *running {
	c.underWay <- struct{}{}
	r := &running{socket: c, leavePlace: sync.OnceFunc(func() { <-c.underWay })}
	ctx, r.claim = c.claim.ForMessage(ctx)
	r.ctx, r.cancel = context.WithCancel(ctx)
	return r
}

func (r *running) release() {
	r.cancel()
	r.claim.End()
	r.leavePlace()
}

// subscribe takes over the duty to release the operation.
func (c *socket) subscribe(operation *running, received message) {
	operation.id = received.ID
	var request *graphql.RawParams
	switch {
	case json.Unmarshal(received.Payload, &request) != nil || request == nil:
		c.close(closeBadMessage, "the payload of subscribe must be a GraphQL request")
	case !c.isAcknowledged:
		c.close(closeUnauthorized, "Unauthorized")
	case c.isInUse(operation.id):
		c.close(closeDuplicateID, "Subscriber for this id already exists")
	case c.start(operation, request):
		return
	}
	operation.release()
}

func (c *socket) isInUse(id string) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.operations[id] != nil
}

// start returns false if the socket is closing. The client then sends the operation again elsewhere.
func (c *socket) start(operation *running, request *graphql.RawParams) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.isClosing {
		return false
	}
	c.operations[operation.id] = operation
	c.running.Go(func() { operation.run(operation.ctx, request) })
	return true
}

func (c *socket) cancel(id string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if operation := c.operations[id]; operation != nil {
		operation.cancel()
		delete(c.operations, id)
	}
}

func (c *socket) finishOperations() {
	c.mu.Lock()
	c.isClosing = true
	c.mu.Unlock()
	c.running.Wait()
}

func (r *running) run(ctx context.Context, request *graphql.RawParams) {
	defer r.release()
	engine := r.socket.Engine
	if err := r.claim.AwaitTurn(ctx); err != nil {
		r.end("error", encodeErrors(engine.Fail(ctx, err)))
		return
	}
	operation, refusal := engine.Prepare(ctx, request)
	switch {
	case refusal != nil:
		r.end("error", encodeErrors(refusal))
	case isSubscription(operation):
		r.follow(ctx, operation)
	default:
		r.answer(ctx, operation)
	}
}

func (r *running) answer(ctx context.Context, operation *graphql.OperationContext) {
	response := r.socket.Engine.Execute(ctx, operation)
	if err := r.claim.Reserve(len(response.Data)); err != nil {
		response = r.socket.Engine.Fail(ctx, err)
	}
	if ctx.Err() == nil {
		r.send("next", encode(response)...)
		r.end("complete")
	}
}

func (r *running) follow(ctx context.Context, operation *graphql.OperationContext) {
	ctx, cancel := r.socket.untilStopping(ctx)
	defer cancel()
	next, refusal := r.socket.Engine.Subscribe(ctx, operation)
	if refusal != nil && fault.Code(refusal) == fault.Unavailable {
		r.socket.close(websocket.StatusTryAgainLater, fault.Unavailable)
		return
	}
	if refusal != nil {
		r.end("error", encodeErrors(refusal))
		return
	}
	r.leavePlace()
	for response := next(); response != nil; response = next() {
		if r.claim.Reserve(len(response.Data)) != nil {
			r.socket.close(websocket.StatusTryAgainLater, fault.Unavailable)
			return
		}
		if response.Data == nil {
			r.end("error", encodeErrors(response))
			return
		}
		r.send("next", encode(response)...)
	}
}

// end sends the last message, unless the client has ended the operation. The id is free before the client hears of it.
func (r *running) end(messageType string, payload ...[]byte) {
	r.socket.mu.Lock()
	isOpen := r.socket.operations[r.id] == r
	if isOpen {
		delete(r.socket.operations, r.id)
	}
	r.socket.mu.Unlock()
	if isOpen {
		r.send(messageType, payload...)
	}
}

func (r *running) send(messageType string, payload ...[]byte) {
	r.claim.EndTurn()
	id, _ := json.Marshal(r.id) // It was read from JSON.
	parts := [][]byte{[]byte(`{"type":"` + messageType + `","id":`), id}
	if payload != nil {
		parts = append(parts, []byte(`,"payload":`))
		parts = append(parts, payload...)
	}
	r.socket.send(append(parts, []byte(`}`))...)
}
