package db

import (
	"context"
	"sync"

	"flsusers/db/internal/batch"
	"flsusers/internal/account"
	"flsusers/internal/telemetry"
)

// sharedStatements are those that concurrent requests run together; package batch says how.
type sharedStatements struct {
	users    *sharedStatement[userLookup, *callerAndUser]
	catalogs *sharedStatement[catalogLookup, account.Catalog]
	horizons *sharedStatement[struct{}, Cursor]

	mu sync.Mutex
	// writes holds one for each set of columns.
	writes map[string]*userWriter
}

func newSharedStatements(s *Store) *sharedStatements {
	return &sharedStatements{
		users:    share(s, "read user", (*Store).readUsers),
		catalogs: share(s, "read clubs and roles", (*Store).readCatalogs),
		horizons: share(s, "read horizon", (*Store).readHorizons),
		writes:   map[string]*userWriter{},
	}
}

// statement returns one result for each request, in order.
type statement[In, Out any] func(s *Store, ctx context.Context, requests []In) ([]Out, error)

type sharedStatement[In, Out any] struct {
	// name names the statement in traces.
	name    string
	run     statement[In, Out]
	batcher batch.Batcher[In, Out]
}

func share[In, Out any](s *Store, name string, run statement[In, Out]) *sharedStatement[In, Out] {
	shared := &sharedStatement[In, Out]{name: name, run: run}
	shared.batcher.Run = func(ctx context.Context, requests []In) ([]Out, error) {
		results, err := run(s, ctx, requests)
		if ctx.Err() != nil {
			s.pool.DropIdle() // The server may have vanished without a word.
		}
		return results, err
	}
	return shared
}

// do runs the request with others. Only a transaction cannot share.
func (shared *sharedStatement[In, Out]) do(ctx context.Context, s *Store, request In) (_ Out, err error) {
	ctx, span := telemetry.StartSpan(ctx, "sql", shared.name)
	defer func() { telemetry.EndSpan(span, err) }()
	if s.inTransaction() {
		return shared.alone(ctx, s, request)
	}
	return shared.batcher.Do(ctx, request)
}

func (shared *sharedStatement[In, Out]) alone(ctx context.Context, s *Store, request In) (Out, error) {
	results, err := shared.run(s, ctx, []In{request})
	if err != nil {
		var none Out
		return none, err
	}
	return results[0], nil
}
