// Package connect keeps a pool of connections to whichever of a URL's hosts accepts writes.
//
// pgx alone is not enough. It tries the hosts in order under the caller's context, so an unresponsive first host uses up
// every request's time. And it checks that a host accepts writes only when it connects, not afterwards.
package connect

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// ReadOnly is the SQLSTATE with which a standby refuses a write.
const ReadOnly = "25006"

// Pool is a pool of connections to one database.
type Pool struct {
	*sql.DB
	// Mode is the pgx mode in which repeated statements run. The URL can turn prepared statements off, for a pooler.
	Mode pgx.QueryExecMode
}

// Open parses the URL, and returns a pool of at most size connections. It does not connect yet.
func Open(url string, size int) (*Pool, error) {
	config, err := parseURL(url)
	if err != nil {
		return nil, err
	}
	pool := &Pool{Mode: config.DefaultQueryExecMode}
	// By default, do not prepare. A statement that has its values in its text is never repeated, so preparing it would be wasted.
	config.DefaultQueryExecMode = pgx.QueryExecModeExec
	config.OnPgError = pool.shouldKeepConnection

	hosts := &hosts{connectors: connectorsByHost(config, pool.setUp)}
	hosts.poolCtx, hosts.cancel = context.WithCancel(context.Background())
	pool.DB = sql.OpenDB(hosts)
	pool.SetMaxOpenConns(size)
	pool.SetMaxIdleConns(size)
	pool.SetConnMaxLifetime(30 * time.Minute)
	return pool, nil
}

// DropIdle closes the idle connections. If one connection has died silently or turned read-only, so have the others,
// and each of them would otherwise fail one request.
func (p *Pool) DropIdle() {
	p.SetMaxIdleConns(0)
	p.SetMaxIdleConns(p.Stats().MaxOpenConnections)
}

// shouldKeepConnection reports whether a connection stays open after an error from PostgreSQL.
// If the host has turned read-only, it also drops the idle connections.
func (p *Pool) shouldKeepConnection(_ *pgconn.PgConn, refusal *pgconn.PgError) bool {
	if refusal.Code == ReadOnly {
		p.DropIdle()
		return false
	}
	return !strings.EqualFold(refusal.Severity, "FATAL")
}

// These settings are made with statements instead of start-up parameters, because poolers refuse such parameters.
const (
	// useReadCommitted overrides a stricter default, under which concurrent statements would fail instead of waiting.
	useReadCommitted = `SELECT set_config('default_transaction_isolation', 'read committed', false)
		WHERE current_setting('default_transaction_isolation') <> 'read committed';`
	// preferIndexes steers the plans that a connection caches (for prepared statements, triggers and foreign keys) to index scans.
	// A plan made while a table is small would scan or sort the whole table, and keep doing so as it grows, until the next ANALYZE.
	// With these settings, an unavoidable scan or sort looks expensive enough to be JIT-compiled, so JIT is turned off too.
	preferIndexes = "SET enable_seqscan = off; SET enable_bitmapscan = off; SET enable_sort = off; SET jit = off;"
	// AllowScans turns scans and sorts back on for one transaction.
	AllowScans = "SET LOCAL enable_seqscan = DEFAULT; SET LOCAL enable_bitmapscan = DEFAULT; SET LOCAL enable_sort = DEFAULT"
)

// setUp applies our session settings to a new connection.
func (p *Pool) setUp(ctx context.Context, conn *pgx.Conn) error {
	script := useReadCommitted
	if p.Mode == pgx.QueryExecModeCacheStatement { // Any other mode means a pooler, which would leak the settings to other clients.
		script += preferIndexes
	}
	err := conn.PgConn().Exec(ctx, script).Close()
	if err != nil {
		_ = conn.Close(ctx) // The first error says more.
	}
	return err
}

// refuseReadOnly discards a pooled connection before its reuse if the server has turned read-only.
// PostgreSQL 14 and later report that without being asked, so no write has to fail first.
func refuseReadOnly(_ context.Context, conn *pgx.Conn) error {
	if conn.PgConn().ParameterStatus("default_transaction_read_only") == "on" {
		return driver.ErrBadConn
	}
	return nil
}
