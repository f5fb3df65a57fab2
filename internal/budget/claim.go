package budget

import (
	"context"
	"math/bits"
	"net/http"
	"runtime"
	"sync/atomic"
	"time"
)

const (
	// Small is the memory that a request may take without drawing on the budget.
	Small = 64 << 10
	// MessagesAtOnce may be under way on one WebSocket. Together they get as much for free as one request.
	MessagesAtOnce = 16

	// longestTurn lets a caller's next request in while one waits for something else, such as a lock.
	longestTurn = 250 * time.Millisecond
	// PartTimeout is how long a request, or one part of a download, may take beyond the time of one operation.
	PartTimeout = 30 * time.Second
)

// Claim is what one request, or one message on a WebSocket, has of the budget.
type Claim struct {
	gate   *Gate
	caller func() string
	// connection is nil for a message.
	connection *http.ResponseController

	// weight is that of the request. The memory held is that plus the answer's size, less what is free.
	weight, free int
	memory, turn *Hold
	// kept is the size of the events that a subscriber has in hand.
	kept atomic.Int64

	cancel             context.CancelFunc
	deadline, turnOver *time.Timer
}

type claimKey struct{}

func (g *Gate) newClaim(ctx context.Context, caller func() string, free int) (context.Context, *Claim) {
	c := &Claim{gate: g, caller: caller, free: free, memory: g.memory.Hold(caller), turn: g.turns.Hold(caller)}
	ctx, c.cancel = context.WithCancel(context.WithValue(ctx, claimKey{}, c))
	c.deadline = time.AfterFunc(g.timeout+PartTimeout, c.cancel)
	return ctx, c
}

// From returns the claim of the context's request. A program may serve a door without a gate, and then each claim has a budget to itself.
func From(ctx context.Context) *Claim {
	if c, ok := ctx.Value(claimKey{}).(*Claim); ok {
		return c
	}
	unshared := NewGate(time.Minute, func(context.Context, string) string { return Strangers })
	_, c := unshared.newClaim(context.Background(), func() string { return Strangers }, Small)
	c.KeepOpen()
	return c
}

// Caller names the user whose request this is, or Strangers. It may ask the database.
func (c *Claim) Caller() string {
	return c.caller()
}

// Authorize has the later messages on a WebSocket count for the user of this Authorization header.
func (c *Claim) Authorize(ctx context.Context, authorization string) {
	c.caller = c.gate.callerOf(ctx, authorization)
}

// ForMessage starts the claim of one message on this request's WebSocket. That claim must be ended.
func (c *Claim) ForMessage(ctx context.Context) (context.Context, *Claim) {
	return c.gate.newClaim(ctx, c.caller, Small/MessagesAtOnce)
}

// End gives everything back.
func (c *Claim) End() {
	c.deadline.Stop()
	c.EndTurn()
	c.memory.Close()
	c.cancel()
}

// IsSmall reports whether the request may be kept open. A larger one would hold its room for as long as it likes.
func (c *Claim) IsSmall() bool {
	return c.weight <= Small
}

// KeepOpen is for a subscription or a WebSocket that IsSmall. It has no deadline, and holds neither a turn nor memory while it waits.
func (c *Claim) KeepOpen() {
	c.deadline.Stop()
	c.EndTurn()
	c.weight = 0
	c.memory.Release()
}

// Patience bounds a wait in a line, and then ends its context with the cause ErrFull. That is as long as an operation may take.
// In a flood it is much shorter for strangers: someone who wants to sign in shares their lines, and should be told soon.
func (c *Claim) Patience(ctx context.Context) (context.Context, context.CancelFunc) {
	patience := c.gate.timeout
	if c.gate.turns.isFlooded() && c.caller() == Strangers {
		patience /= 8
	}
	return context.WithTimeoutCause(ctx, patience, ErrFull)
}

// AwaitTurn fails with ErrFull if no turn comes free in time.
func (c *Claim) AwaitTurn(ctx context.Context) error {
	c.turn.rank = bits.Len(uint(c.weight))
	if !c.turn.Grow(1) {
		ctx, cancel := c.Patience(ctx)
		defer cancel()
		if err := c.turn.Await(ctx, 1); err != nil {
			return err
		}
	}
	if c.weight > Small/MessagesAtOnce {
		letOthersArrive()
	}
	c.turnOver = time.AfterFunc(longestTurn, c.turn.Release)
	return nil
}

// letOthersArrive follows the taking of a turn or of memory for more than a tiny request. Otherwise each of a thousand requests
// could finish before the next began. They would then wait in Go's own queue, where none is refused and no caller goes first.
func letOthersArrive() {
	runtime.Gosched()
}

// EndTurn comes before anything is sent, so that a caller who does not read holds no turn.
func (c *Claim) EndTurn() {
	if c.turnOver != nil {
		c.turnOver.Stop()
	}
	c.turn.Release()
}

// NextPart comes between the parts of a download. It renews the deadline, and waits for a new turn.
func (c *Claim) NextPart(ctx context.Context) error {
	if c.connection == nil {
		return nil
	}
	allowed := c.gate.timeout + PartTimeout
	c.deadline.Reset(allowed)
	_ = c.connection.SetWriteDeadline(time.Now().Add(allowed)) // A broken connection shows at the next write.
	c.EndTurn()
	return c.AwaitTurn(ctx)
}

// count adds to the request's weight.
func (c *Claim) count(weight int) error {
	c.weight += weight
	if err := c.Reserve(0); err != nil {
		return err
	}
	if c.weight > Small {
		letOthersArrive()
	}
	return nil
}

// Reserve makes room for an answer of this size, or fails with ErrFull.
func (c *Claim) Reserve(size int) error {
	if needed := c.needs(size); needed > 0 && !c.memory.Grow(needed) {
		return ErrFull
	}
	return nil
}

// Keep makes room for a subscriber's events, or fails with ErrFull. The room stays until Drop.
func (c *Claim) Keep(size int) error {
	c.kept.Store(int64(size))
	c.Sent()
	return c.Reserve(size)
}

// AwaitRoom is Keep, but waits until ctx ends.
func (c *Claim) AwaitRoom(ctx context.Context, size int) error {
	c.kept.Store(int64(size))
	return c.memory.Await(ctx, c.needs(size))
}

// Drop gives back the room of Keep or AwaitRoom.
func (c *Claim) Drop() {
	c.kept.Store(0)
	c.Sent()
}

// Sent gives back the room of one answer in a stream.
func (c *Claim) Sent() {
	c.memory.Shrink(c.needs(int(c.kept.Load())))
}

func (c *Claim) needs(size int) int {
	return max(c.weight+size-c.free, 0)
}
