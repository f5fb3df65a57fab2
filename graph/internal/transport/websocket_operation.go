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

// socketOperation holds the slot and the budget claim of one incoming message. If the message is a subscribe, it runs the operation.
type socketOperation struct {
	socket *socket
	id     string
	ctx    context.Context
	cancel context.CancelFunc
	claim  *budget.Claim
	// releaseSlot frees the message's slot in messageSlots. It is safe to call twice.
	releaseSlot func()
}

// newOperation waits for a free message slot, and starts the message's budget claim. Call release on the result.
func (c *socket) newOperation(ctx context.Context) *socketOperation {
	c.messageSlots <- struct{}{}
	r := &socketOperation{socket: c, releaseSlot: sync.OnceFunc(func() { <-c.messageSlots })}
	ctx, r.claim = c.claim.ForMessage(ctx)
	r.ctx, r.cancel = context.WithCancel(ctx)
	return r
}

func (r *socketOperation) release() {
	r.cancel()
	r.claim.End()
	r.releaseSlot()
}

// subscribe handles a subscribe message, which in this protocol starts a query, a mutation or a subscription.
// It takes over the duty to release the operation.
func (c *socket) subscribe(operation *socketOperation, received message) {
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

// start runs the operation in a new goroutine. It returns false if the socket is closing,
// and the client then sends the operation again on another connection.
func (c *socket) start(operation *socketOperation, request *graphql.RawParams) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.isClosing {
		return false
	}
	c.operations[operation.id] = operation
	c.goroutines.Go(func() { operation.run(operation.ctx, request) })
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

// finishOperations stops new operations from starting, and waits for the running ones.
func (c *socket) finishOperations() {
	c.mu.Lock()
	c.isClosing = true
	c.mu.Unlock()
	c.goroutines.Wait()
}

func (r *socketOperation) run(ctx context.Context, request *graphql.RawParams) {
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

// answer runs a query or mutation, and sends its response.
func (r *socketOperation) answer(ctx context.Context, operation *graphql.OperationContext) {
	response := r.socket.Engine.Execute(ctx, operation)
	if err := r.claim.Reserve(len(response.Data)); err != nil {
		response = r.socket.Engine.Fail(ctx, err)
	}
	if ctx.Err() == nil {
		r.send("next", encode(response)...)
		r.end("complete")
	}
}

// follow runs a subscription, and sends its responses until it ends.
func (r *socketOperation) follow(ctx context.Context, operation *graphql.OperationContext) {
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
	r.releaseSlot()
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

// end sends the operation's last message, unless the client has already ended the operation.
// It frees the id first, so that the client can reuse the id as soon as it gets the message.
func (r *socketOperation) end(messageType string, payload ...[]byte) {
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

func (r *socketOperation) send(messageType string, payload ...[]byte) {
	r.claim.EndTurn()
	id, _ := json.Marshal(r.id) // Cannot fail, since the id was read from JSON.
	parts := [][]byte{[]byte(`{"type":"` + messageType + `","id":`), id}
	if payload != nil {
		parts = append(parts, []byte(`,"payload":`))
		parts = append(parts, payload...)
	}
	r.socket.send(append(parts, []byte(`}`))...)
}
