package pg

import (
	"cmp"
	"context"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/google/uuid"
)

// A writer who meets a lock waits for it only briefly. Then it rolls back, steps aside, and tries again until its deadline.
// So it holds neither locks nor a connection while it is held up: nobody else waits on its account, and no two writers
// can deadlock, in whatever order they take users, names and links.

// waitBriefly is well within deadlock_timeout. It also frees a transaction's locks if this replica freezes.
const waitBriefly = "SELECT set_config('lock_timeout', '100ms', true), set_config('idle_in_transaction_session_timeout', '10s', true)"

const (
	firstPause   = 20 * time.Millisecond
	longestPause = 400 * time.Millisecond
	// shortList is each connection's share of PostgreSQL's room for locks, max_locks_per_transaction, by default.
	shortList = 64
)

// places bound how many do something at once. Those who wait go in order.
type places chan struct{}

// waitingRoom shares out the connections of those who take locks, and leaves the rest to readers.
type waitingRoom struct {
	singles, lists places
	// hindered are needed beside those by a writer who has met a lock before.
	hindered places
	// longReads keeps pages and histories from taking the connections that a check of a token or a plain update needs.
	longReads places

	mu sync.Mutex
	// turns have one place each. So a user with many writers, or a club with many lists, has only one in the queues above.
	turns map[turnKey]*turn
}

type turnKey struct {
	id             uuid.UUID
	isList, isLong bool
}

type turn struct {
	place   places
	writers int
}

func newWaitingRoom(poolSize int) *waitingRoom {
	half, quarter := (poolSize+1)/2, (poolSize+3)/4
	return &waitingRoom{
		singles: make(places, half), lists: make(places, quarter), hindered: make(places, quarter),
		longReads: make(places, max(poolSize-quarter, 1)), turns: map[turnKey]*turn{},
	}
}

func (w *waitingRoom) join(key turnKey) (place places, leave func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	joined := cmp.Or(w.turns[key], &turn{place: make(places, 1)})
	w.turns[key] = joined
	joined.writers++
	return joined.place, func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		if joined.writers--; joined.writers == 0 {
			delete(w.turns, key)
		}
	}
}

// Reading runs work that may read much, once there is a place for it. A transaction has its connection already.
func (db *DB) Reading(ctx context.Context, work func() error) error {
	if db.InTransaction() {
		return work()
	}
	select {
	case db.waiting.longReads <- struct{}{}:
		defer func() { <-db.waiting.longReads }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// InLockingTx runs work that takes the locks of one user, in a transaction. The work may run again.
func (db *DB) InLockingTx(ctx context.Context, userID uuid.UUID, work func(tx *DB) error) error {
	if db.InTransaction() {
		return work(db)
	}
	return db.untilUnhindered(ctx, work, turnKey{id: userID}, db.waiting.singles)
}

// InListTx is InLockingTx for a list of users that comes from a club.
func (db *DB) InListTx(ctx context.Context, clubID uuid.UUID, length int, work func(tx *DB) error) error {
	if db.InTransaction() {
		return work(db)
	}
	return db.untilUnhindered(ctx, work, turnKey{id: clubID, isList: true, isLong: length > shortList}, db.waiting.lists)
}

func (db *DB) untilUnhindered(ctx context.Context, work func(tx *DB) error, key turnKey, shared places) error {
	ownTurn, leave := db.waiting.join(key)
	defer leave()
	needed, refund := []places{ownTurn, shared}, allowanceOf(ctx).checkpoint()
	for pause := firstPause; ; pause = min(2*pause, longestPause) {
		err := db.tryBriefly(ctx, work, needed)
		if !HasClass(err, LockTimeout, RolledBack, NoRoomForLocks) {
			return err
		}
		refund()
		needed = []places{ownTurn, db.waiting.hindered, shared}
		select {
		case <-time.After(rand.N(pause)): //nolint:gosec // It only keeps two writers from meeting again.
		case <-ctx.Done():
			return err
		}
	}
}

func (db *DB) tryBriefly(ctx context.Context, work func(tx *DB) error, needed []places) error {
	for _, queue := range needed {
		select {
		case queue <- struct{}{}:
			defer func() { <-queue }()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return db.InTx(ctx, func(tx *DB) error {
		if err := tx.Run(ctx, "limit waiting", waitBriefly); err != nil {
			return err
		}
		return work(tx)
	})
}
