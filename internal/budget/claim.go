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
	// Small is how many bytes of memory a request may use without drawing on the budget.
	Small = 64 << 10
	// MessagesAtOnce is how many messages may be in progress on one WebSocket.
	// Together they get as much free memory as one request.
	MessagesAtOnce = 16

	// longestTurn is the time after which a request gives up its turn, and runs on without one. That lets the caller's next request
	// start while this one waits for something else, such as a lock.
	longestTurn = 250 * time.Millisecond
	// PartTimeout is how long a request, or one part of a download, may take on top of the timeout of one operation.
	PartTimeout = 30 * time.Second
)

// Claim is the part of the budget that one request, or one WebSocket message, holds: its memory, its turn and its deadline.
type Claim struct {
	gate   *Gate
	caller func() string
	// connection sets the write deadline of an HTTP request. It is nil for a WebSocket message.
	connection *http.ResponseController

	// weight is the estimated memory of the request itself (see weight.go), and free is how many bytes are not charged.
	// The claim holds weight plus the response's size, minus free.
	weight, free int
	memory, turn *Hold
	// eventBytes is the size of the events that a subscriber currently keeps in memory.
	eventBytes atomic.Int64

	cancel              context.CancelFunc
	deadline, turnTimer *time.Timer
}

type claimKey struct{}

func (g *Gate) newClaim(ctx context.Context, caller func() string, free int) (context.Context, *Claim) {
	c := &Claim{gate: g, caller: caller, free: free, memory: g.memory.Hold(caller), turn: g.turns.Hold(caller)}
	ctx, c.cancel = context.WithCancel(context.WithValue(ctx, claimKey{}, c))
	c.deadline = time.AfterFunc(g.timeout+PartTimeout, c.cancel)
	return ctx, c
}

// From returns the claim of the context's request. A program may serve a Door without a Gate.
// From then returns a new claim with a budget of its own.
func From(ctx context.Context) *Claim {
	if c, ok := ctx.Value(claimKey{}).(*Claim); ok {
		return c
	}
	unshared := NewGate(time.Minute, func(context.Context, string) string { return Strangers })
	_, c := unshared.newClaim(context.Background(), func() string { return Strangers }, Small)
	c.KeepOpen()
	return c
}

// Caller returns the user who has made the request, or Strangers. It may query the database.
func (c *Claim) Caller() string {
	return c.caller()
}

// Authorize charges the later messages on a WebSocket to the user of this Authorization header.
func (c *Claim) Authorize(ctx context.Context, authorization string) {
	c.caller = c.gate.callerOf(ctx, authorization)
}

// ForMessage starts the claim of one message on this request's WebSocket. Call End on the new claim when the message is handled.
func (c *Claim) ForMessage(ctx context.Context) (context.Context, *Claim) {
	return c.gate.newClaim(ctx, c.caller, Small/MessagesAtOnce)
}

// End releases the claim's turn and memory, and cancels its context.
func (c *Claim) End() {
	c.deadline.Stop()
	c.EndTurn()
	c.memory.Close()
	c.cancel()
}

// IsSmall reports whether the request is small enough to be kept open, as a subscription or a WebSocket.
// A larger request could hold its memory for as long as its caller likes.
func (c *Claim) IsSmall() bool {
	return c.weight <= Small
}

// KeepOpen removes the deadline of a subscription or a WebSocket, and releases its turn and memory, so that it holds nothing
// while it waits. Call it only if IsSmall is true.
func (c *Claim) KeepOpen() {
	c.deadline.Stop()
	c.EndTurn()
	c.weight = 0
	c.memory.Release()
}

// WithQueueTimeout returns a context for waiting in a queue, which ends with the cause ErrFull after the timeout of one operation.
// During a flood, Strangers get an eighth of that time: someone who wants to sign in shares their queues, and should be told soon.
func (c *Claim) WithQueueTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	patience := c.gate.timeout
	if c.gate.turns.isFlooded() && c.caller() == Strangers {
		patience /= 8
	}
	return context.WithTimeoutCause(ctx, patience, ErrFull)
}

// AwaitTurn waits until the request may start to work. Of one caller's waiting requests, the smaller ones go first.
// It fails with ErrFull if no turn comes free in time.
func (c *Claim) AwaitTurn(ctx context.Context) error {
	c.turn.rank = bits.Len(uint(c.weight))
	if !c.turn.Grow(1) {
		ctx, cancel := c.WithQueueTimeout(ctx)
		defer cancel()
		if err := c.turn.Await(ctx, 1); err != nil {
			return err
		}
	}
	if c.weight > Small/MessagesAtOnce {
		letOthersArrive()
	}
	c.turnTimer = time.AfterFunc(longestTurn, c.turn.Release)
	return nil
}

// letOthersArrive yields the processor after a request that is not tiny has taken a turn or memory, so that other requests can
// reach the gate. Otherwise each of a thousand requests could finish before the next began. They would then wait in the Go
// scheduler's queue, which refuses none of them and knows nothing of callers.
func letOthersArrive() {
	runtime.Gosched()
}

// EndTurn releases the request's turn. Call it before sending anything, so that a caller who does not read holds no turn.
func (c *Claim) EndTurn() {
	if c.turnTimer != nil {
		c.turnTimer.Stop()
	}
	c.turn.Release()
}

// NextPart renews the deadline, and waits for a new turn. Call it between the parts of a download.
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

// count adds to the request's weight and reserves the memory for it, or fails with ErrFull.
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

// Reserve reserves memory for the request and a response of this size, or fails with ErrFull.
func (c *Claim) Reserve(size int) error {
	if needed := c.bytesToHold(size); needed > 0 && !c.memory.Grow(needed) {
		return ErrFull
	}
	return nil
}

// Keep reserves memory for a subscriber's events, or fails with ErrFull. The memory stays reserved until Drop.
func (c *Claim) Keep(size int) error {
	c.eventBytes.Store(int64(size))
	c.Sent()
	return c.Reserve(size)
}

// AwaitRoom is like Keep, but waits for the memory. It fails with ErrFull if ctx ends first.
func (c *Claim) AwaitRoom(ctx context.Context, size int) error {
	c.eventBytes.Store(int64(size))
	return c.memory.Await(ctx, c.bytesToHold(size))
}

// Drop releases the memory that Keep or AwaitRoom has reserved.
func (c *Claim) Drop() {
	c.eventBytes.Store(0)
	c.Sent()
}

// Sent releases the memory of one response in a stream, once it has been sent. The memory of Keep or AwaitRoom stays reserved.
func (c *Claim) Sent() {
	c.memory.Shrink(c.bytesToHold(int(c.eventBytes.Load())))
}

// bytesToHold returns how much the claim must take from the memory pool for the request and a response of this size.
func (c *Claim) bytesToHold(size int) int {
	return max(c.weight+size-c.free, 0)
}
