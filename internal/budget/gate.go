// Package budget keeps one caller's requests from costing other callers much.
//
// A Gate stands in front of the routes, and gives each request a Claim on three things:
//
//   - Memory, for the request and its answer. The first 64 KiB are free, so a small request is never turned away
//     because of large ones. A larger one for which there is no room is refused at once.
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

// ErrFull means that there is no room for some work at the moment.
var ErrFull = errors.New("the replica has no room for this request")

// Strangers is the caller of a request without a valid token.
const Strangers = ""

// Gate is the budget of one replica.
type Gate struct {
	timeout       time.Duration
	identify      func(ctx context.Context, authorization string) string
	memory, turns Pool
}

// NewGate takes the time limit of one operation, and a function that names the user of an Authorization header, or else Strangers.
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
	// Authorization spells that token as the header would.
	Authorization(r *http.Request) string
}

// Guard lets a door's requests in as far as the budget allows.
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
			claim.turn = g.turns.Hold(claim.readersLine)
		}
		r = r.WithContext(ctx)
		if claim.admit(w, r) != nil {
			claim.End()
			refuseUnread(door, w, r)
			return
		}
		answer := &answerWriter{ResponseWriter: w, claim: claim, door: door, request: r}
		answer.serve()
	})
}

// readersLine gives the strangers who only read a line of their own, so that a flood of tiny requests holds up no sign-in.
func (c *Claim) readersLine() string {
	return cmp.Or(c.caller(), "reading strangers")
}

// callerOf returns a function that asks the database at most once.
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

// admit receives the whole request before it waits for a turn, so that a slow sender holds none. Unpacking is work, and comes after.
// What else is wrong with the body is left to the door, which knows whether another refusal comes first.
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

// refuseUnread answers first, and then reads away the rest of the body.
// Closing the connection on a caller who still sends would make that caller miss the answer.
func refuseUnread(door Door, w http.ResponseWriter, r *http.Request) {
	const restTimeout = 2 * time.Second
	connection := http.NewResponseController(w)
	_ = connection.EnableFullDuplex() // HTTP/2 needs no asking.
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
