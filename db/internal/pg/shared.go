package pg

import (
	"context"

	"flsusers/db/internal/batch"
	"flsusers/internal/telemetry"
)

// Statement runs one SQL statement for a batch of requests, and returns one result for each request, in order.
type Statement[In, Out any] func(ctx context.Context, db *DB, requests []In) ([]Out, error)

// Shared is a statement that concurrent requests run together; package batch says how.
type Shared[In, Out any] struct {
	// name names the statement in traces.
	name    string
	run     Statement[In, Out]
	batcher batch.Batcher[In, Out]
}

// Share returns a Shared that runs its batches on db, which must be the pool.
func Share[In, Out any](db *DB, name string, run Statement[In, Out]) *Shared[In, Out] {
	shared := &Shared[In, Out]{name: name, run: run}
	shared.batcher.Run = func(ctx context.Context, requests []In) ([]Out, error) {
		results, err := run(ctx, db, requests)
		if ctx.Err() != nil {
			db.Pool.DropIdle() // The server may have gone away without closing its connections.
		}
		return results, err
	}
	return shared
}

// Do runs the request in a batch with concurrent requests. If db is a transaction, the request runs alone in that transaction.
func (shared *Shared[In, Out]) Do(ctx context.Context, db *DB, request In) (_ Out, err error) {
	ctx, span := telemetry.StartSpan(ctx, "sql", shared.name)
	defer func() { telemetry.EndSpan(span, err) }()
	if db.InTransaction() {
		return shared.Alone(ctx, db, request)
	}
	return shared.batcher.Do(ctx, request)
}

// Alone runs the request on db in a statement of its own, without batching.
func (shared *Shared[In, Out]) Alone(ctx context.Context, db *DB, request In) (Out, error) {
	results, err := shared.run(ctx, db, []In{request})
	if err != nil {
		var none Out
		return none, err
	}
	return results[0], nil
}
