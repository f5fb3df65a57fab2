package db

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"flsusers/internal/telemetry"
)

const maxBatch = 64

// lanes is how many statements of one kind run at once. Fewer make larger batches.
var lanes = max(runtime.GOMAXPROCS(0)/2, 1)

// batcher lets requests that arrive while a statement runs share the next one.
// Nothing waits for company, and nothing is cached: each request is answered by a
// statement that began after it was made.
type batcher[In, Out any] struct {
	// name names the statement in traces.
	name string
	// run returns one result for each request, in order.
	run func(ctx context.Context, s *Store, requests []In) ([]Out, error)

	mu      sync.Mutex
	queue   []*ticket[In, Out]
	running int
}

// onePlan hides an array parameter from the planner. Knowing its length, PostgreSQL
// would find a plan of its own cheaper for every small batch, and never stop planning.
func onePlan(parameter, element string) string {
	return "(SELECT " + parameter + "::" + element + "[])::" + element + "[]"
}

type ticket[In, Out any] struct {
	request  In
	deadline time.Time
	done     chan struct{}
	result   Out
	err      error
}

func (b *batcher[In, Out]) do(ctx context.Context, s *Store, request In) (result Out, err error) {
	deadline, bounded := ctx.Deadline()
	if s.inTransaction() || !bounded { // Without a deadline it is a command, and alone.
		results, err := b.run(ctx, s, []In{request})
		if err != nil {
			return result, err
		}
		return results[0], nil
	}
	_, span := telemetry.StartSpan(ctx, "sql", b.name)
	defer func() { endSpan(span, err) }()

	t := &ticket[In, Out]{request: request, deadline: deadline, done: make(chan struct{})}
	b.mu.Lock()
	if b.queue = append(b.queue, t); b.running < lanes {
		b.running++
		go b.work(s)
	}
	b.mu.Unlock()
	select {
	case <-t.done:
		return t.result, t.err
	case <-ctx.Done():
		b.mu.Lock()
		defer b.mu.Unlock()
		b.queue = slices.DeleteFunc(b.queue, func(queued *ticket[In, Out]) bool { return queued == t })
		return result, ctx.Err()
	}
}

func (b *batcher[In, Out]) work(s *Store) {
	for batch := b.take(); len(batch) > 0; batch = b.take() {
		requests := make([]In, len(batch))
		for i, t := range batch {
			requests[i] = t.request
		}
		// No one caller's context: its leaving must not fail the others.
		ctx, cancel := context.WithDeadline(context.Background(), batch[len(batch)-1].deadline)
		results, err := b.run(ctx, s, requests)
		if ctx.Err() != nil {
			s.dropIdleConnections()
		}
		cancel()
		for i, t := range batch {
			if t.err = err; err == nil {
				t.result = results[i]
			}
			close(t.done)
		}
	}
}

// take returns the next batch. An empty one ends the lane.
func (b *batcher[In, Out]) take() []*ticket[In, Out] {
	b.mu.Lock()
	defer b.mu.Unlock()
	n := min(len(b.queue), maxBatch)
	batch := b.queue[:n:n]
	if b.queue = b.queue[n:]; n == 0 {
		b.queue = nil
		b.running--
	}
	return batch
}
