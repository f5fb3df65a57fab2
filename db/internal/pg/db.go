// Package pg provides the database handle, DB, on which the other packages of db run their statements. It also has helpers for
// retrying after lock timeouts, batching statements and scanning rows.
//
// bun's query builders inline values into the SQL text. That is safe for ids, times, bytes and plain text, because every
// connection pins standard_conforming_strings. It is not safe for JSON or arrays of text, and inlined values can reach
// PostgreSQL's log. So JSON, arrays of text, password hashes and whatever is typed at sign-in are sent as parameters, with
// [DB.Bind]. The statements that must be fast use parameters too.
package pg

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
	"github.com/uptrace/bun/schema"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/connect"
)

// DB is the database, or one transaction in it.
type DB struct {
	bun.IDB
	Pool *connect.Pool
	// Conn is what IDB runs on: the pool, or a transaction.
	Conn bun.IConn
	// ActorID is the user whom the security log names as the actor of this DB's writes. It is null for the operator.
	ActorID uuid.NullUUID
	limits  *connectionLimits
}

// New returns a DB that runs its statements on the pool.
func New(pool *connect.Pool) *DB {
	queries := bun.NewDB(pool.DB, pgdialect.New()).WithQueryHook(traceHook{})
	return &DB{IDB: queries, Pool: pool, Conn: pool.DB, limits: newConnectionLimits(pool.Stats().MaxOpenConnections)}
}

// OnBehalfOf returns the same database or transaction, with an ActorID.
func (db *DB) OnBehalfOf(actorID uuid.NullUUID) *DB {
	acting := *db
	acting.ActorID = actorID
	return &acting
}

// InTransaction reports whether db is a transaction rather than the pool.
func (db *DB) InTransaction() bool {
	_, isTransaction := db.Conn.(*sql.Tx)
	return isTransaction
}

// InTx runs work in a new transaction, or in the current one if db is a transaction already.
// It uses READ COMMITTED, because the rules rely on each statement seeing what was committed before it.
func (db *DB) InTx(ctx context.Context, work func(tx *DB) error) error {
	if db.InTransaction() {
		return work(db)
	}
	return db.RunInTx(ctx, &sql.TxOptions{Isolation: sql.LevelReadCommitted}, func(_ context.Context, tx bun.Tx) error {
		return work(&DB{IDB: tx, Pool: db.Pool, Conn: tx.Tx, ActorID: db.ActorID})
	})
}

// InTxAllowingScans runs work in a transaction in which the planner may choose table scans and sorts, for queries that are quickest that
// way. All other statements are steered toward index lookups; package connect says why.
func (db *DB) InTxAllowingScans(ctx context.Context, work func(tx *DB) error) error {
	return db.WithLongReadSlot(ctx, func() error {
		return db.InTx(ctx, func(tx *DB) error {
			if _, err := tx.ExecContext(ctx, connect.AllowScans); err != nil {
				return err
			}
			return work(tx)
		})
	})
}

// Bind returns the connection for one statement with parameters. The values are $1, $2 and so on, and the name appears in traces.
func (db *DB) Bind(name string, values ...any) *bind.Binding {
	return bind.New(db.Conn, db.Pool.Mode, name, values...)
}

// Run runs a statement that returns no rows.
func (db *DB) Run(ctx context.Context, name, statement string, values ...any) error {
	return ErrorOf(db.NewRaw(statement).Conn(db.Bind(name, values...)).Exec(ctx))
}

// HasRows reports whether a table has any row. It is the cheapest possible query, for polls that mostly find nothing to do.
func (db *DB) HasRows(ctx context.Context, table string) (bool, error) {
	result, err := db.ExecContext(ctx, "SELECT FROM ? LIMIT 1", bun.Ident(table))
	if err != nil {
		return false, err
	}
	found, err := result.RowsAffected()
	return found > 0, err
}

// Lock waits for the advisory lock with this name, and holds it until the transaction ends.
func (db *DB) Lock(ctx context.Context, name string) error {
	return db.Run(ctx, "lock", "SELECT pg_advisory_xact_lock(hashtext($1))", "flsusers "+name)
}

// Models is bun's registry of table models. It maps a struct's fields to columns.
var Models = pgdialect.New().Tables()

// CursorTime is the layout of a time in a pagination cursor.
const CursorTime = "2006-01-02T15:04:05.000000Z"

// FromNow returns the SQL for the current time plus d. It uses the database's clock, which all replicas share.
func FromNow(d time.Duration) schema.QueryAppender {
	return bun.SafeQuery("now() + make_interval(secs => ?)", d.Seconds())
}

// InUTC converts an optional time to UTC. It returns nil for nil.
func InUTC(t *time.Time) *time.Time {
	if t == nil {
		return nil
	}
	return new(t.UTC())
}

// HashOf returns the SHA-256 hash under which a token or code is stored. Both are random, so they need no salt or stretching.
func HashOf(text string) []byte {
	hash := sha256.Sum256([]byte(text))
	return hash[:]
}
