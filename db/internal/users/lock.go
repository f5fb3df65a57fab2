package users

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// lockKey returns the SQL for the key of the advisory lock that a writer holds on a user until it commits.
//
// The invariant: a user's versions rise with the ids of the transactions that wrote them. The feed
// runs in the order of those ids, so this is what gives subscribers each user's versions in order.
//
// A row lock would not do. Suppose that writers A and B both wait for the row, and that waiting gives A
// the id 10 and B the id 11. Row locks have no fair queue, so B may go first: version 2 has id 11, and
// version 3 has id 10. Waiting for an advisory lock takes no id, and its queue is fair. A writer thus
// gets its id only after it has read the version that it replaces.
func lockKey(id string) string {
	return "hashtext('flsusers user'), uuid_hash(" + id + ")"
}

// Lock takes one user's advisory lock. It then also locks the user's row, because an import does not take the advisory lock.
func Lock(ctx context.Context, tx *pg.DB, id uuid.UUID) error {
	if err := tx.Run(ctx, "lock user", "SELECT pg_advisory_xact_lock("+lockKey("$1::uuid")+")", id); err != nil {
		return err
	}
	return tx.Run(ctx, "hold user", "SELECT FROM users WHERE id = $1 FOR SHARE", id)
}

// LockVisible takes the advisory locks of several users. It skips users whom the caller may not see, so that nobody can block
// another club. It locks in the order of the ids, so that if two lists have the same users, one simply waits for the other.
func LockVisible(ctx context.Context, tx *pg.DB, caller account.Caller, ids []uuid.UUID) error {
	b := tx.Bind("lock users", ids)
	q := tx.NewSelect().TableExpr("users AS u").ColumnExpr("pg_advisory_xact_lock(" + lockKey("u.id") + ")").Where("u.id = ANY ($1)")
	KeepVisible(q, b, caller)
	return pg.ErrorOf(q.Order("u.id").Conn(b).Exec(ctx))
}
