// Package budget does admission control, so that one caller's requests cannot take much capacity from other callers.
//
// A Gate stands in front of the routes, and gives each request a Claim on three things:
//
//   - Memory, for the request and its answer. The first 64 KiB are free, so a small request is never turned away
//     because of large ones. A larger request is refused at once if there is not enough memory for it.
//   - A turn to work. Only a few requests of one caller work at once, and the others wait, the smallest first.
//   - Time. A request that has not been answered by its deadline is cancelled.
//
// A caller is a user, with all of that user's tokens. Visitors without a valid token count as one caller together.
package budget

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"runtime"
	"sync"
	"time"

	"flsusers/internal/web"
)

// ErrFull means that the replica has no memory or no turn for some work at the moment.
var ErrFull = errors.New("the replica has no room for this request")

// Strangers is the one caller name that all requests without a valid token share.
const Strangers = ""

// Gate admits the requests of one replica, and shares out its memory and turns among the callers.
type Gate struct {
	timeout       time.Duration
	identify      func(ctx context.Context, authorization string) string
	memory, turns Pool
}

// NewGate returns a gate for one replica. timeout is the time limit of one operation.
// identify returns the user of an Authorization header, or Strangers if the token is not valid.
func NewGate(timeout time.Duration, identify func(ctx context.Context, authorization string) string) *Gate {
	processors := max(runtime.GOMAXPROCS(0), 2)
	return &Gate{
		timeout: timeout, identify: identify,
		memory: Pool{Open: 4 << 20, Shared: 32 << 20, Share: 8 << 20},
		turns:  Pool{Open: 16 * processors, Shared: 32 * processors, Share: 4 * processors},
	}
}

// Door is a group of routes whose callers expect errors in one format.
type Door interface {
	http.Handler
	// Refuse answers with an error in that format.
	Refuse(w http.ResponseWriter, r *http.Request, status int, message string)
}

// CookieDoor is a door whose callers send their token in a cookie.
type CookieDoor interface {
	// Authorization returns the cookie's token in the form of an Authorization header.
	Authorization(r *http.Request) string
}

// Guard wraps a door, so that each request gets a Claim. A request for which the budget has no room is refused with a 503.
func (g *Gate) Guard(door Door) http.Handler {
	authorizationOf := func(r *http.Request) string { return r.Header.Get("Authorization") }
	if withCookies, ok := door.(CookieDoor); ok {
		authorizationOf = withCookies.Authorization
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, claim := g.newClaim(r.Context(), g.callerOf(r.Context(), authorizationOf(r)), Small)
		defer claim.End()
		claim.connection = http.NewResponseController(w)
		if r.Method == http.MethodGet {
			claim.turn = g.turns.Hold(claim.readerQueueName)
		}
		r = r.WithContext(ctx)
		if claim.admit(w, r) != nil {
			claim.End()
			refuseAndDrain(door, w, r)
			return
		}
		answer := &answerWriter{ResponseWriter: w, claim: claim, door: door, request: r}
		answer.serve()
	})
}

// readerQueueName names the queue in which a GET request waits for its turn. Strangers' GET requests have a queue of their own,
// so that a flood of tiny requests does not hold up sign-ins, which also come from Strangers.
func (c *Claim) readerQueueName() string {
	return cmp.Or(c.caller(), "reading strangers")
}

// callerOf returns a function that identifies the caller when it is first called, so the database is queried at most once.
func (g *Gate) callerOf(ctx context.Context, authorization string) func() string {
	return sync.OnceValue(func() string {
		if authorization == "" {
			return Strangers
		}
		ctx, cancel := context.WithTimeout(ctx, g.timeout/4)
		defer cancel()
		return g.identify(ctx, authorization)
	})
}

// admit reads the request's body, reserves memory for it and waits for a turn, or fails with ErrFull. It reads the whole body
// first, so that a slow sender holds no turn. Decompressing is work, so it comes after the wait. Any other fault in the body is
// left to the door, which knows whether another error takes precedence.
func (c *Claim) admit(w http.ResponseWriter, r *http.Request) error {
	if err := c.count(headWeight(r)); err != nil {
		return err
	}
	if r.ContentLength == 0 {
		return c.AwaitTurn(r.Context())
	}
	body := web.Receive(w, r, c.Meter)
	r.Body = body
	if errors.Is(body.Err, ErrFull) || c.AwaitTurn(r.Context()) != nil {
		return ErrFull
	}
	if body.Unpack(c.Meter); errors.Is(body.Err, ErrFull) {
		return ErrFull
	}
	return nil
}

// refuseAndDrain sends a 503, and then reads and discards the rest of the request's body.
// If we closed the connection while the caller was still sending, the caller would miss the response.
func refuseAndDrain(door Door, w http.ResponseWriter, r *http.Request) {
	const restTimeout = 2 * time.Second
	connection := http.NewResponseController(w)
	_ = connection.EnableFullDuplex() // HTTP/2 is always full duplex.
	w.Header().Set("Connection", "close")
	refuseAsFull(door, w, r)
	if connection.Flush() == nil && connection.SetReadDeadline(time.Now().Add(restTimeout)) == nil {
		_, _ = io.CopyN(io.Discard, r.Body, web.MaxBody) // The caller may well have stopped sending.
	}
}

func refuseAsFull(door Door, w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Retry-After", web.RetryAfter)
	door.Refuse(w, r, http.StatusServiceUnavailable, "The service is overloaded. Try again shortly.")
}
