// Package pg is what the other packages of db run their statements on: the pool or a transaction, and ways to wait, share and scan.
//
// bun's builders spell values into the SQL. That is sound for ids, times, bytes and plain text, because every connection pins
// standard_conforming_strings. It is not for JSON or arrays of text, and spelled values can reach PostgreSQL's log. So those,
// password hashes and whatever is typed at sign-in go through [DB.Bind], as do the statements that must be fast.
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
	// ActorID is the user on whose behalf it writes, for the security log. It is null for the operator.
	ActorID uuid.NullUUID
	waiting *waitingRoom
}

// New runs statements on the pool.
func New(pool *connect.Pool) *DB {
	queries := bun.NewDB(pool.DB, pgdialect.New()).WithQueryHook(traceHook{})
	return &DB{IDB: queries, Pool: pool, Conn: pool.DB, waiting: newWaitingRoom(pool.Stats().MaxOpenConnections)}
}

// OnBehalfOf returns the same database or transaction, with an ActorID.
func (db *DB) OnBehalfOf(actorID uuid.NullUUID) *DB {
	acting := *db
	acting.ActorID = actorID
	return &acting
}

// InTransaction is false for the pool.
func (db *DB) InTransaction() bool {
	_, isTransaction := db.Conn.(*sql.Tx)
	return isTransaction
}

// InTx runs work in a transaction, or in the one that is open already.
// The rules rely on each statement seeing what was committed before it.
func (db *DB) InTx(ctx context.Context, work func(tx *DB) error) error {
	if db.InTransaction() {
		return work(db)
	}
	return db.RunInTx(ctx, &sql.TxOptions{Isolation: sql.LevelReadCommitted}, func(_ context.Context, tx bun.Tx) error {
		return work(&DB{IDB: tx, Pool: db.Pool, Conn: tx.Tx, ActorID: db.ActorID})
	})
}

// Scanning runs work that may be quickest by reading much of a table, or by sorting.
// Other statements keep to their keys; package connect says why.
func (db *DB) Scanning(ctx context.Context, work func(tx *DB) error) error {
	return db.Reading(ctx, func() error {
		return db.InTx(ctx, func(tx *DB) error {
			if _, err := tx.ExecContext(ctx, connect.AllowScans); err != nil {
				return err
			}
			return work(tx)
		})
	})
}

// Bind gives a statement its name in traces, and the values of $1, $2 and so on.
func (db *DB) Bind(name string, values ...any) *bind.Binding {
	return bind.New(db.Conn, db.Pool.Mode, name, values...)
}

// Run runs a statement that returns no rows.
func (db *DB) Run(ctx context.Context, name, statement string, values ...any) error {
	return ErrorOf(db.NewRaw(statement).Conn(db.Bind(name, values...)).Exec(ctx))
}

// HasRows is the cheapest thing to ask of a table, for polls that mostly find nothing to do.
func (db *DB) HasRows(ctx context.Context, table string) (bool, error) {
	result, err := db.ExecContext(ctx, "SELECT FROM ? LIMIT 1", bun.Ident(table))
	if err != nil {
		return false, err
	}
	found, err := result.RowsAffected()
	return found > 0, err
}

// Lock waits its turn for a named lock, and holds it until the transaction ends.
func (db *DB) Lock(ctx context.Context, name string) error {
	return db.Run(ctx, "lock", "SELECT pg_advisory_xact_lock(hashtext($1))", "flsusers "+name)
}

// Models describes the structs that stand for tables.
var Models = pgdialect.New().Tables()

// CursorTime is how a cursor spells a time.
const CursorTime = "2006-01-02T15:04:05.000000Z"

// FromNow is a time by the database's clock, which all replicas share.
func FromNow(d time.Duration) schema.QueryAppender {
	return bun.SafeQuery("now() + make_interval(secs => ?)", d.Seconds())
}

// InUTC leaves nil as it is.
func InUTC(t *time.Time) *time.Time {
	if t == nil {
		return nil
	}
	return new(t.UTC())
}

// HashOf needs no salt and no stretching, because tokens and codes are random.
func HashOf(text string) []byte {
	hash := sha256.Sum256([]byte(text))
	return hash[:]
}
