package db

import (
	"context"

	"github.com/google/uuid"
)

// userLock is the key of the advisory lock that a writer holds on a user until it commits.
//
// The invariant: a user's versions rise with the ids of the transactions that wrote them. The feed
// runs in the order of those ids, so this is what gives subscribers each user's versions in order.
//
// A row lock would not do. Suppose that writers A and B both wait for the row, and that waiting gives A
// the id 10 and B the id 11. Row locks have no fair queue, so B may go first: version 2 has id 11, and
// version 3 has id 10. Waiting for an advisory lock takes no id, and its queue is fair. A writer thus
// gets its id only after it has read the version that it replaces.
func userLock(id string) string {
	return "hashtext('flsusers user'), uuid_hash(" + id + ")"
}

// withUserLocked runs work in a transaction, once it has the user's lock.
func (s *Store) withUserLocked(ctx context.Context, id uuid.UUID, work func(tx *Store) error) error {
	if !s.inTransaction() {
		select {
		case s.queueing <- struct{}{}:
			defer func() { <-s.queueing }()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return s.inTx(ctx, func(tx *Store) error {
		// The time-out frees the lock if this replica freezes.
		err := tx.exec(ctx, "lock user",
			"SELECT set_config('idle_in_transaction_session_timeout', '10s', true), pg_advisory_xact_lock("+userLock("$1::uuid")+")", id)
		if err != nil {
			return err
		}
		return work(tx)
	})
}
