package transport

import (
	"context"
	"encoding/json"

	"github.com/99designs/gqlgen/graphql"
	"github.com/coder/websocket"

	"flsusers/graph/internal/fault"
)

// running is one operation on a socket.
type running struct {
	socket *socket
	id     string
	cancel context.CancelFunc
}

func (c *socket) subscribe(ctx context.Context, received message) {
	var request *graphql.RawParams
	if json.Unmarshal(received.Payload, &request) != nil || request == nil {
		c.close(closeBadMessage, "the payload of subscribe must be a GraphQL request")
		return
	}
	if !c.isAcknowledged {
		c.close(closeUnauthorized, "Unauthorized")
		return
	}
	ctx, cancel := context.WithCancel(ctx)
	operation := &running{socket: c, id: received.ID, cancel: cancel}
	if !c.start(operation, func() { operation.run(ctx, request) }) {
		c.close(closeDuplicateID, "Subscriber for this id already exists")
	}
}

// start returns false if the id is in use. A closing socket starts nothing: the client sends the operation again elsewhere.
func (c *socket) start(operation *running, run func()) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.operations[operation.id] != nil {
		return false
	}
	if !c.isClosing {
		c.operations[operation.id] = operation
		c.running.Go(run)
	}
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
	defer r.cancel()
	engine := r.socket.Engine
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

// answersAtOnce keeps answers from piling up for a client that asks and does not read.
const answersAtOnce = 16

func (r *running) answer(ctx context.Context, operation *graphql.OperationContext) {
	select {
	case r.socket.answering <- struct{}{}:
		defer func() { <-r.socket.answering }()
	case <-ctx.Done():
		return
	}
	response := r.socket.Engine.Execute(ctx, operation)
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
	for response := next(); response != nil; response = next() {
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
	id, _ := json.Marshal(r.id) // It was read from JSON.
	parts := [][]byte{[]byte(`{"type":"` + messageType + `","id":`), id}
	if payload != nil {
		parts = append(parts, []byte(`,"payload":`))
		parts = append(parts, payload...)
	}
	r.socket.send(append(parts, []byte(`}`))...)
}
