// Package attempts counts the wrong passwords for each user name, and blocks a name that has had too many.
// People sometimes type their password into the name field, so names are stored as hashes and sent as bound parameters.
package attempts

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

type attemptRow struct {
	bun.BaseModel `bun:"table:password_attempts,alias:a"`

	NameHash []byte `bun:",pk"`
	Attempts int
	LastAt   time.Time
}

const (
	blockLength = "interval '10 minutes'"
	// expired is the SQL condition that a row of password_attempts, aliased a, is too old to count.
	expired = "a.last_at <= now() - " + blockLength
	// Blocks is the SQL condition that a row of password_attempts, aliased a, currently blocks its name.
	Blocks = "a.attempts >= 5 AND NOT " + expired
	// BlockedUntil is the SQL for the time when the block on a user, aliased u, ends. It is null if the name is not blocked.
	BlockedUntil = "(SELECT least(a.last_at, now()) + " + blockLength + " FROM password_attempts AS a" +
		" WHERE a.name_hash = sha256(convert_to(u.name_key, 'UTF8')) AND u.deleted_at IS NULL AND " + Blocks + ")"
)

// Count records one more attempt for the name, and reports whether it is the last one allowed before the name is blocked.
// While the name is blocked, it returns an error of type account.Problems.
func Count(ctx context.Context, db *pg.DB, nameHash []byte) (isLast bool, err error) {
	err = db.InTx(ctx, func(tx *pg.DB) error {
		return tx.NewInsert().Model(&attemptRow{Attempts: 1}).Value("name_hash", "$1").Value("last_at", "now()").
			On("CONFLICT (name_hash) DO UPDATE").
			Set("attempts = CASE WHEN "+expired+" THEN 1 ELSE a.attempts + 1 END").Set("last_at = now()").
			Where("NOT ("+Blocks+")").Returning(Blocks).
			Conn(tx.Bind("count attempt", nameHash)).Scan(ctx, &isLast)
	})
	return isLast, pg.NoRowsMeans(err, account.Blocked())
}

// TakeBack undoes one call of Count, and leaves the name's earlier attempts counted.
func TakeBack(ctx context.Context, db *pg.DB, nameHash []byte) error {
	return db.InTx(ctx, func(tx *pg.DB) error {
		return pg.ErrorOf(tx.NewUpdate().Model((*attemptRow)(nil)).Set("attempts = attempts - 1").Where("name_hash = $1 AND attempts > 0").
			Conn(tx.Bind("take back attempt", nameHash)).Exec(ctx))
	})
}

// Forget resets the counts of these names, which also unblocks them.
func Forget(ctx context.Context, db *pg.DB, nameHashes ...[]byte) error {
	if len(nameHashes) == 0 {
		return nil
	}
	return db.InTx(ctx, func(tx *pg.DB) error {
		return pg.ErrorOf(tx.NewDelete().Model((*attemptRow)(nil)).Where("name_hash = ANY ($1)").
			Conn(tx.Bind("forget attempts", nameHashes)).Exec(ctx))
	})
}

// Purge removes the counts that are too old to block a name.
func Purge(ctx context.Context, db *pg.DB) error {
	return pg.ErrorOf(db.NewDelete().Model((*attemptRow)(nil)).Where(expired).Exec(ctx))
}
