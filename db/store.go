// Package db keeps users in PostgreSQL.
//
// Every write to a user takes the same steps: read, decide, verify, commit. The SQL for each subject is in a package under
// internal, and Store is the facade for those packages.
package db

import (
	"context"
	"database/sql"
	"errors"

	"github.com/uptrace/bun"

	"flsusers/db/internal/apps"
	"flsusers/db/internal/attempts"
	"flsusers/db/internal/catalog"
	"flsusers/db/internal/codes"
	"flsusers/db/internal/connect"
	"flsusers/db/internal/deliveries"
	"flsusers/db/internal/feed"
	"flsusers/db/internal/history"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/retries"
	"flsusers/db/internal/securitylog"
	"flsusers/db/internal/submissions"
	"flsusers/db/internal/tokens"
	"flsusers/db/internal/users"
	"flsusers/db/internal/webhooks"
	"flsusers/internal/account"
)

// Store is the database, or one transaction in it.
type Store struct {
	bun.IDB
	db     *pg.DB
	shared *sharedStatements
}

// sharedStatements holds what all requests share, mainly the statements that batch concurrent requests.
type sharedStatements struct {
	users    *pg.Shared[userLookup, *callerAndUser]
	catalogs *pg.Shared[catalog.Lookup, account.Catalog]
	horizons *pg.Shared[struct{}, Cursor]
	bases    history.Bases
	updates  users.Shortcut
	mail     deliveries.Turns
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
	db := pg.New(pool)
	shared := &sharedStatements{
		users:    pg.Share(db, "read user", readUsers),
		catalogs: pg.Share(db, "read clubs and roles", catalog.LookUp),
		horizons: pg.Share(db, "read horizon", feed.ReadHorizons),
		bases:    history.NewBases(db),
	}
	return &Store{IDB: db.IDB, db: db, shared: shared}, nil
}

// in returns a Store that runs its statements in the transaction.
func (s *Store) in(tx *pg.DB) *Store {
	return &Store{IDB: tx.IDB, db: tx, shared: s.shared}
}

// Close ends all connections.
func (s *Store) Close() error {
	return s.db.Pool.Close()
}

// Pool returns the connection pool, for reading its statistics. It returns nil in a transaction.
func (s *Store) Pool() *sql.DB {
	if s.db.InTransaction() {
		return nil
	}
	return s.db.Pool.DB
}

// CheckWritable returns an error unless it can reach a database host that accepts writes.
func (s *Store) CheckWritable(ctx context.Context) error {
	for range 2 {
		var readOnly bool
		err := s.db.Pool.QueryRowContext(ctx, "SELECT current_setting('transaction_read_only')::bool").Scan(&readOnly)
		if err == nil && !readOnly {
			return nil
		}
		s.db.Pool.DropIdle() // A new connection tries the other hosts too.
		if err != nil {
			return err
		}
	}
	return errors.New("the database is read-only")
}

// Purge deletes expired tokens, codes and keys, password attempts and requests that no longer count toward a limit, and old
// records of mail and events.
func (s *Store) Purge(ctx context.Context) error {
	for _, purge := range []func(context.Context, *pg.DB) error{
		tokens.Purge, codes.Purge, submissions.Purge, attempts.Purge, deliveries.Purge, deliveries.Sweep, retries.Purge, apps.Purge,
		securitylog.Purge,
	} {
		if err := purge(ctx, s.db); err != nil {
			return err
		}
	}
	return nil
}

// SweepVisits runs the part of Purge that deletes rows which even anonymous visitors can create: the outcomes of forms, and the
// counts of wrong passwords.
func (s *Store) SweepVisits(ctx context.Context) error {
	return errors.Join(submissions.Purge(ctx, s.db), attempts.Purge(ctx, s.db))
}

// Webhooks gives access to the stored webhooks.
func (s *Store) Webhooks() webhooks.Table {
	return webhooks.Table{DB: s.db}
}

// Once guards against a form being submitted twice. It runs work and remembers the outcome, unless the sender's last form was
// the same. In that case it returns the earlier outcome, and waits for it if the work is still running on any replica.
// An empty outcome is not remembered.
func (s *Store) Once(ctx context.Context, sender, form string, work func() (outcome string)) (string, error) {
	return submissions.Once(ctx, s.db, sender, form, work)
}

// Outcome returns what Once has remembered, or "" if that was not the sender's last form.
func (s *Store) Outcome(ctx context.Context, sender, form string) (string, error) {
	return submissions.Outcome(ctx, s.db, sender, form)
}
