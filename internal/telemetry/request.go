package telemetry

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"sync"
)

// Request collects the labels of one HTTP request as it passes through the layers.
// Each label comes from a fixed set, never from the caller's text.
type Request struct {
	ID string
	// UserAgent is the caller's header. It is no label: the security log names the device by it.
	UserAgent string

	mu        sync.Mutex // A WebSocket runs several operations at once.
	door      string
	route     string
	operation string
	errorCode string
	longLived bool
}

type requestKey struct{}

// RequestFrom returns the context's request. Outside of one, labels go nowhere.
func RequestFrom(ctx context.Context) *Request {
	if request, ok := ctx.Value(requestKey{}).(*Request); ok {
		return request
	}
	return &Request{}
}

func newRequest(userAgent string) *Request {
	var id [8]byte
	_, _ = rand.Read(id[:]) // It never fails.
	return &Request{ID: hex.EncodeToString(id[:]), UserAgent: userAgent, door: "other", route: "other", operation: "none"}
}

// SetRoute names the door and the route pattern that matched.
func (r *Request) SetRoute(door, route string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.door, r.route = door, route
}

// SetOperation names the GraphQL root field that runs.
func (r *Request) SetOperation(field string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.operation = field
}

// SetErrorCode names the error, or the first user error, that the caller gets.
func (r *Request) SetErrorCode(code string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.errorCode = code
}

// SetLongLived marks a subscription or a WebSocket, whose lifetime says nothing about the service's speed.
func (r *Request) SetLongLived() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.longLived = true
}

type labels struct {
	door, route, operation, errorCode string
	longLived                         bool
}

func (r *Request) labels() labels {
	r.mu.Lock()
	defer r.mu.Unlock()
	return labels{r.door, r.route, r.operation, r.errorCode, r.longLived}
}
