package db

import (
	"context"

	"flsusers/internal/account"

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

// freeIfFrozen frees a transaction's locks if this replica freezes.
const freeIfFrozen = "set_config('idle_in_transaction_session_timeout', '10s', true)"

// withUserLocked runs work in a transaction, once it has the user's lock.
func (s *Store) withUserLocked(ctx context.Context, id uuid.UUID, work func(tx *Store) error) error {
	return s.inWaitingTx(ctx, func(tx *Store) error {
		if err := tx.exec(ctx, "lock user", "SELECT "+freeIfFrozen+", pg_advisory_xact_lock("+userLock("$1::uuid")+")", id); err != nil {
			return err
		}
		return work(tx)
	})
}

// withListLocked runs work in a transaction, while no other list is written and no import runs.
// So two lists cannot deadlock over users or names, and PostgreSQL's room for a few thousand locks is enough.
func (s *Store) withListLocked(ctx context.Context, work func(tx *Store) error) error {
	return s.inWaitingTx(ctx, func(tx *Store) error {
		if err := tx.exec(ctx, "limit idling", "SELECT "+freeIfFrozen); err != nil {
			return err
		}
		return tx.Exclusively(ctx, work)
	})
}

// lockUsers belongs inside withListLocked. It locks only those whom the caller sees, so that nobody can hold up another club.
func (s *Store) lockUsers(ctx context.Context, caller account.Caller, ids []uuid.UUID) error {
	b := s.bind("lock users", ids)
	q := s.NewSelect().TableExpr("users AS u").ColumnExpr("pg_advisory_xact_lock(" + userLock("u.id") + ")").Where("u.id = ANY ($1)")
	keepVisible(q, b, caller)
	return errorOf(q.Conn(b).Exec(ctx))
}

// inWaitingTx keeps those who wait for locks from taking all of the connections.
func (s *Store) inWaitingTx(ctx context.Context, work func(tx *Store) error) error {
	if !s.inTransaction() {
		select {
		case s.queueing <- struct{}{}:
			defer func() { <-s.queueing }()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return s.inTx(ctx, work)
}
