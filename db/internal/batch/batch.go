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
	// patience is the time for a request that brings no deadline, so that it cannot hold a lane for ever.
	patience = time.Minute
)

// lanes is how many statements of one kind run at once. Fewer make larger batches.
var lanes = max(runtime.GOMAXPROCS(0)/2, 1)

// Batcher is one kind of statement.
type Batcher[In, Out any] struct {
	// Run returns one result for each request, in order. Its error is that of every request.
	Run func(ctx context.Context, requests []In) ([]Out, error)

	mu        sync.Mutex
	queue     []*ticket[In, Out]
	busyLanes int
}

type ticket[In, Out any] struct {
	request  In
	deadline time.Time
	// done is closed once result and err are set.
	done   chan struct{}
	result Out
	err    error
}

// Do waits for the request's result, or until ctx ends.
func (b *Batcher[In, Out]) Do(ctx context.Context, request In) (Out, error) {
	deadline, hasDeadline := ctx.Deadline()
	if !hasDeadline {
		deadline = time.Now().Add(patience)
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

func (b *Batcher[In, Out]) runLane() {
	for {
		runtime.Gosched() // Requests that are ready to run may join first. If there are none, this takes no time.
		batch := b.take()
		if batch == nil {
			return
		}
		b.answer(batch)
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
	batch := slices.Clip(b.queue[:size])
	b.queue = b.queue[size:]
	return batch
}

// answer runs the statement until the latest deadline, on no caller's context:
// one who leaves, or runs out of time, must not fail the others.
func (b *Batcher[In, Out]) answer(batch []*ticket[In, Out]) {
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
