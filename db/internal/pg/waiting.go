package pg

import (
	"cmp"
	"context"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/google/uuid"
)

// This file limits and retries the transactions that take locks.
//
// A writer waits for a lock only briefly. Then it rolls back, pauses, and retries until its deadline. During the pause it holds
// neither locks nor a connection. So a blocked writer does not block others, and no two writers can deadlock, in whatever order
// they lock users, names and links.

// setShortTimeouts gives a transaction a lock timeout that is well below deadlock_timeout.
// It also sets an idle timeout, which frees the transaction's locks if this replica freezes.
const setShortTimeouts = "SELECT set_config('lock_timeout', '100ms', true), set_config('idle_in_transaction_session_timeout', '10s', true)"

const (
	firstPause   = 20 * time.Millisecond
	longestPause = 400 * time.Millisecond
	// maxShortList is the longest list whose locks fit into one connection's share of PostgreSQL's lock table. It is the default
	// of max_locks_per_transaction.
	maxShortList = 64
)

// semaphore limits how many goroutines do something at once: send to acquire a slot, and receive to release it.
// Waiters are served in order.
type semaphore chan struct{}

// connectionLimits caps how many of the pool's connections each kind of slow work may use, so that some are left for quick reads.
type connectionLimits struct {
	// singleWrites limits the transactions of InLockingTx, and listWrites those of InListTx.
	singleWrites, listWrites semaphore
	// retrySlots limits how many writers may retry at once after a lock timeout. Such a writer also needs its usual slot.
	retrySlots semaphore
	// longReads keeps pages and histories from taking the connections that a check of a token or a plain update needs.
	longReads semaphore

	mu sync.Mutex
	// queues lets one writer at a time proceed for each key. So a user with many writers, or a club with many lists, has only
	// one of them competing for the semaphores above.
	queues map[queueKey]*writerQueue
}

// queueKey says which writers wait for each other: those of one user, of one club's short lists, or of one club's long lists.
type queueKey struct {
	id             uuid.UUID
	isList, isLong bool
}

// writerQueue has a single slot. It counts the writers that hold the slot or want it, so that the last can remove the queue.
type writerQueue struct {
	slot    semaphore
	writers int
}

func newConnectionLimits(poolSize int) *connectionLimits {
	half, quarter := (poolSize+1)/2, (poolSize+3)/4
	return &connectionLimits{
		singleWrites: make(semaphore, half), listWrites: make(semaphore, quarter), retrySlots: make(semaphore, quarter),
		longReads: make(semaphore, max(poolSize-quarter, 1)), queues: map[queueKey]*writerQueue{},
	}
}

// join adds a writer to the key's queue, and returns the queue's slot without acquiring it. The writer must call leave when done.
func (l *connectionLimits) join(key queueKey) (slot semaphore, leave func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	joined := cmp.Or(l.queues[key], &writerQueue{slot: make(semaphore, 1)})
	l.queues[key] = joined
	joined.writers++
	return joined.slot, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		if joined.writers--; joined.writers == 0 {
			delete(l.queues, key)
		}
	}
}

// WithLongReadSlot runs work that may read a lot, after waiting for a slot in longReads.
// In a transaction it does not wait, because a transaction has its connection already.
func (db *DB) WithLongReadSlot(ctx context.Context, work func() error) error {
	if db.InTransaction() {
		return work()
	}
	select {
	case db.limits.longReads <- struct{}{}:
		defer func() { <-db.limits.longReads }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// InLockingTx runs work that takes the locks of one user, in a transaction. After a lock timeout it rolls back and retries, so
// work may run more than once. If db is a transaction already, work simply runs in it.
func (db *DB) InLockingTx(ctx context.Context, userID uuid.UUID, work func(tx *DB) error) error {
	if db.InTransaction() {
		return work(db)
	}
	return db.runWithLockRetries(ctx, work, queueKey{id: userID}, db.limits.singleWrites)
}

// InListTx is like InLockingTx, for work that locks a list of users. clubID is the club that sent the list.
func (db *DB) InListTx(ctx context.Context, clubID uuid.UUID, length int, work func(tx *DB) error) error {
	if db.InTransaction() {
		return work(db)
	}
	return db.runWithLockRetries(ctx, work, queueKey{id: clubID, isList: true, isLong: length > maxShortList}, db.limits.listWrites)
}

// runWithLockRetries runs work in a transaction. After a lock timeout, a deadlock, a serialization failure or a full lock table,
// it retries with a random, growing pause until ctx ends.
func (db *DB) runWithLockRetries(ctx context.Context, work func(tx *DB) error, key queueKey, shared semaphore) error {
	ownSlot, leave := db.limits.join(key)
	defer leave()
	needed, refund := []semaphore{ownSlot, shared}, allowanceOf(ctx).checkpoint()
	for pause := firstPause; ; pause = min(2*pause, longestPause) {
		err := db.tryOnce(ctx, work, needed)
		if !HasClass(err, LockTimeout, RolledBack, NoRoomForLocks) {
			return err
		}
		refund()
		needed = []semaphore{ownSlot, db.limits.retrySlots, shared}
		select {
		case <-time.After(rand.N(pause)): //nolint:gosec // This is only jitter, so that two writers do not collide again.
		case <-ctx.Done():
			return err
		}
	}
}

// tryOnce acquires a slot of each needed semaphore, in order, and then runs work in a transaction with a short lock timeout.
func (db *DB) tryOnce(ctx context.Context, work func(tx *DB) error, needed []semaphore) error {
	for _, slots := range needed {
		select {
		case slots <- struct{}{}:
			defer func() { <-slots }()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return db.InTx(ctx, func(tx *DB) error {
		if err := tx.Run(ctx, "limit waiting", setShortTimeouts); err != nil {
			return err
		}
		return work(tx)
	})
}
