// Package db keeps users in PostgreSQL, through bun.
package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"sync"
	"time"

	"flsusers/internal/account"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
)

// connectTimeout is per host, so that a request has time to try the next one.
const connectTimeout = 2 * time.Second

// Store is the database, or one transaction in it.
type Store struct {
	bun.IDB
	// pool is nil in a transaction.
	pool *sql.DB
	// conn is what IDB runs on, without bun's habit of putting values into the SQL text.
	conn bun.IConn
	// prepared is how bound statements run. The URL can turn preparing off for a pooler.
	prepared pgx.QueryExecMode
	batchers *batchers
	// queueing keeps writers who wait for a lock from taking more than half of the pool.
	queueing chan struct{}
}

// batchers are the statements that concurrent requests share.
type batchers struct {
	users    batcher[userLookup, *callerAndUser]
	catalogs batcher[catalogLookup, account.Catalog]
	// writes holds one for each set of columns.
	writes sync.Map
}

// Open connects to the database and checks that it answers.
func Open(ctx context.Context, url string, poolSize int) (*Store, error) {
	config, err := pgx.ParseConfig(url)
	if err != nil {
		// pgx quotes the URL, and cannot always hide the password in one that it cannot parse.
		return nil, errors.New("the database URL is not valid: expected postgres://user:password@host:port/database?option=value")
	}
	prepared := config.DefaultQueryExecMode
	// A statement with its values in the text is never repeated, so preparing it is waste.
	config.DefaultQueryExecMode = pgx.QueryExecModeExec
	config.RuntimeParams["standard_conforming_strings"] = "on"
	config.RuntimeParams["client_encoding"] = "UTF8"
	config.RuntimeParams["datestyle"] = "ISO"
	if config.RuntimeParams["application_name"] == "" {
		config.RuntimeParams["application_name"] = "flsusers"
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = connectTimeout
	}
	if config.ValidateConnect == nil {
		config.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsReadWrite
	}

	pool := stdlib.OpenDB(*config)
	pool.SetMaxOpenConns(poolSize)
	pool.SetMaxIdleConns(poolSize)
	pool.SetConnMaxLifetime(30 * time.Minute)
	if err := pool.PingContext(ctx); err != nil {
		return nil, errors.Join(fmt.Errorf("connect to the database: %w", err), pool.Close())
	}
	shared := &batchers{}
	shared.users.name, shared.users.run = "read user", readUsers
	shared.catalogs.name, shared.catalogs.run = "read clubs and roles", readCatalogs
	return &Store{
		IDB: bun.NewDB(pool, pgdialect.New()), pool: pool, conn: pool, prepared: prepared, batchers: shared,
		queueing: make(chan struct{}, (poolSize+1)/2),
	}, nil
}

// Close ends all connections.
func (s *Store) Close() error {
	return s.pool.Close()
}

// Pool is for health checks and statistics.
func (s *Store) Pool() *sql.DB {
	return s.pool
}

// dropIdleConnections follows a time-out. If the server vanished without a word, each would cost one more.
func (s *Store) dropIdleConnections() {
	s.pool.SetMaxIdleConns(0)
	s.pool.SetMaxIdleConns(s.pool.Stats().MaxOpenConnections)
}

func (s *Store) inTransaction() bool {
	return s.pool == nil
}

// inTx runs work in a transaction. The rules rely on each statement seeing what was committed before it.
func (s *Store) inTx(ctx context.Context, work func(tx *Store) error) error {
	return s.RunInTx(ctx, &sql.TxOptions{Isolation: sql.LevelReadCommitted}, func(_ context.Context, tx bun.Tx) error {
		return work(&Store{IDB: tx, conn: tx.Tx, prepared: s.prepared, batchers: s.batchers})
	})
}

// lock waits its turn for a named lock, and holds it until the transaction ends.
func (s *Store) lock(ctx context.Context, name string) error {
	_, err := s.bind("lock", "flsusers "+name).ExecContext(ctx, "SELECT pg_advisory_xact_lock(hashtext($1))")
	return err
}
