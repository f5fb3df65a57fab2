// Package batch lets concurrent requests share one statement.
//
// The invariant: each request is answered by a statement that began after the request was made.
// So sharing is never caching, and a caller sees everything that was committed before it asked.
//
// For example, request A finds a lane free and no other request ready, so its statement starts with A alone.
// B, C and D arrive while it runs. They do not join it, but go into the next statement together, which
// starts as soon as A's has ended. Nothing waits on a timer, so batches form only under load.
package batch

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"time"
)

const (
	maxBatch = 64
	// defaultTimeout applies to a request without a deadline, so that it cannot hold a lane for ever.
	defaultTimeout = time.Minute
)

// lanes is how many statements one Batcher runs at once. Each lane is a goroutine. Fewer lanes make larger batches.
var lanes = max(runtime.GOMAXPROCS(0)/2, 1)

// Batcher collects concurrent requests for one kind of statement, and runs them in batches.
type Batcher[In, Out any] struct {
	// Run runs one batch, and returns one result for each request, in order. If it fails, every request gets its error.
	Run func(ctx context.Context, requests []In) ([]Out, error)

	mu        sync.Mutex
	queue     []*ticket[In, Out]
	busyLanes int
}

// ticket is a queued request, with room for its result.
type ticket[In, Out any] struct {
	request  In
	deadline time.Time
	// done is closed once result and err are set.
	done   chan struct{}
	result Out
	err    error
}

// Do queues the request, and waits for its result or until ctx ends.
func (b *Batcher[In, Out]) Do(ctx context.Context, request In) (Out, error) {
	deadline, hasDeadline := ctx.Deadline()
	if !hasDeadline {
		deadline = time.Now().Add(defaultTimeout)
	}
	t := &ticket[In, Out]{request: request, deadline: deadline, done: make(chan struct{})}
	b.enqueue(t)
	select {
	case <-t.done:
		return t.result, t.err
	case <-ctx.Done():
		b.withdraw(t)
		var none Out
		return none, ctx.Err()
	}
}

func (b *Batcher[In, Out]) enqueue(t *ticket[In, Out]) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.queue = append(b.queue, t)
	if b.busyLanes < lanes {
		b.busyLanes++
		go b.runLane()
	}
}

func (b *Batcher[In, Out]) withdraw(t *ticket[In, Out]) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.queue = slices.DeleteFunc(b.queue, func(queued *ticket[In, Out]) bool { return queued == t })
}

// runLane runs one batch after another until the queue is empty.
func (b *Batcher[In, Out]) runLane() {
	for {
		runtime.Gosched() // Let runnable goroutines queue their requests first. If there are none, this takes no time.
		batch := b.take()
		if batch == nil {
			return
		}
		b.runBatch(batch)
	}
}

// take returns the next batch. If there is none, it frees the lane and returns nil.
func (b *Batcher[In, Out]) take() []*ticket[In, Out] {
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(b.queue) == 0 {
		b.queue = nil
		b.busyLanes--
		return nil
	}
	size := min(len(b.queue), maxBatch)
	batch := b.queue[:size]
	// Copy the rest. If it shared the batch's array, the batch's results would stay in memory for as long as anyone is queued.
	b.queue = slices.Clone(b.queue[size:])
	return batch
}

// runBatch runs the statement, and gives each ticket its result. It uses a context of its own, with the batch's latest deadline,
// because a caller who cancels or times out must not fail the others.
func (b *Batcher[In, Out]) runBatch(batch []*ticket[In, Out]) {
	requests := make([]In, len(batch))
	var latest time.Time
	for i, t := range batch {
		requests[i] = t.request
		if t.deadline.After(latest) {
			latest = t.deadline
		}
	}
	ctx, cancel := context.WithDeadline(context.Background(), latest)
	defer cancel()

	results, err := b.Run(ctx, requests)
	for i, t := range batch {
		t.err = err
		if err == nil {
			t.result = results[i]
		}
		close(t.done)
	}
}
