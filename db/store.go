// Package db keeps users in PostgreSQL, through bun. Each table has a model, in a file named after it.
//
// bun's builders spell values into the SQL. That is sound for ids, times, bytes and plain text, because every connection pins
// standard_conforming_strings. It is not for JSON or arrays of text, and spelled values can reach PostgreSQL's log. So those,
// password hashes and whatever is typed at sign-in go through package bind, as do the statements that must be fast.
package db

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
	"github.com/uptrace/bun/schema"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/connect"
)

// Store is the database, or one transaction in it.
type Store struct {
	bun.IDB
	pool *connect.Pool
	// conn is what IDB runs on: the pool, or a transaction.
	conn   bun.IConn
	shared *sharedStatements
	// queueing keeps writers who wait for a lock from taking more than half of the pool.
	queueing chan struct{}
}

// Open connects to the database and checks that it answers.
func Open(ctx context.Context, url string, poolSize int) (*Store, error) {
	pool, err := connect.Open(url, poolSize)
	if err != nil {
		return nil, err
	}
	if err := pool.PingContext(ctx); err != nil {
		return nil, errors.Join(explainConnectError(err), pool.Close())
	}
	s := &Store{IDB: bun.NewDB(pool.DB, pgdialect.New()).WithQueryHook(traceHook{}), pool: pool, conn: pool.DB}
	s.queueing = make(chan struct{}, (poolSize+1)/2)
	s.shared = newSharedStatements(s)
	return s, nil
}

// Close ends all connections.
func (s *Store) Close() error {
	return s.pool.Close()
}

// Pool is for statistics. It is nil in a transaction.
func (s *Store) Pool() *sql.DB {
	if s.inTransaction() {
		return nil
	}
	return s.pool.DB
}

// CheckWritable fails unless a host answers that accepts writes.
func (s *Store) CheckWritable(ctx context.Context) error {
	for range 2 {
		var readOnly bool
		err := s.pool.QueryRowContext(ctx, "SELECT current_setting('transaction_read_only')::bool").Scan(&readOnly)
		if err == nil && !readOnly {
			return nil
		}
		s.pool.DropIdle() // The next connection looks at the other hosts too.
		if err != nil {
			return err
		}
	}
	return errors.New("the database is read-only")
}

func (s *Store) inTransaction() bool {
	_, isTransaction := s.conn.(*sql.Tx)
	return isTransaction
}

// inTx runs work in a transaction, or in the one that is open already.
// The rules rely on each statement seeing what was committed before it.
func (s *Store) inTx(ctx context.Context, work func(tx *Store) error) error {
	if s.inTransaction() {
		return work(s)
	}
	return s.RunInTx(ctx, &sql.TxOptions{Isolation: sql.LevelReadCommitted}, func(_ context.Context, tx bun.Tx) error {
		return work(&Store{IDB: tx, pool: s.pool, conn: tx.Tx, shared: s.shared})
	})
}

// scanning runs work that may be quickest by reading much of a table, or by sorting. Other statements keep to their keys; package connect says why.
func (s *Store) scanning(ctx context.Context, work func(tx *Store) error) error {
	return s.inTx(ctx, func(tx *Store) error {
		if _, err := tx.ExecContext(ctx, connect.AllowScans); err != nil {
			return err
		}
		return work(tx)
	})
}

// bind gives a statement its name in traces, and the values of $1, $2 and so on.
func (s *Store) bind(name string, values ...any) *bind.Binding {
	return bind.New(s.conn, s.pool.Mode, name, values...)
}

// exec runs a statement that returns no rows.
func (s *Store) exec(ctx context.Context, name, statement string, values ...any) error {
	return errorOf(s.NewRaw(statement).Conn(s.bind(name, values...)).Exec(ctx))
}

func errorOf(_ sql.Result, err error) error {
	return err
}

// fromNow is a time by the database's clock, which all replicas share.
func fromNow(d time.Duration) schema.QueryAppender {
	return bun.SafeQuery("now() + make_interval(secs => ?)", d.Seconds())
}

// lock waits its turn for a named lock, and holds it until the transaction ends.
func (s *Store) lock(ctx context.Context, name string) error {
	return s.exec(ctx, "lock", "SELECT pg_advisory_xact_lock(hashtext($1))", "flsusers "+name)
}
