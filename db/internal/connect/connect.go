// Package connect keeps a pool of connections to whichever of a URL's hosts accepts writes.
//
// pgx alone tries the hosts in order on the caller's context, so a silent first host uses up every
// request's time. It also checks that a host accepts writes only when it connects.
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

// ReadOnly is the code with which a standby refuses a write.
const ReadOnly = "25006"

// Pool is the connections to one database.
type Pool struct {
	*sql.DB
	// Mode is how repeated statements run. The URL can turn preparing off, for a pooler.
	Mode pgx.QueryExecMode
}

// Open reads the URL. It does not connect yet.
func Open(url string, size int) (*Pool, error) {
	config, err := parseURL(url)
	if err != nil {
		return nil, err
	}
	pool := &Pool{Mode: config.DefaultQueryExecMode}
	// A statement with its values in the text is never repeated, so preparing it is waste.
	config.DefaultQueryExecMode = pgx.QueryExecModeExec
	config.OnPgError = pool.survives

	hosts := &hosts{connectors: connectorsByHost(config, pool.setUp)}
	hosts.open, hosts.close = context.WithCancel(context.Background())
	pool.DB = sql.OpenDB(hosts)
	pool.SetMaxOpenConns(size)
	pool.SetMaxIdleConns(size)
	pool.SetConnMaxLifetime(30 * time.Minute)
	return pool, nil
}

// DropIdle closes the connections that are not in use. If one has failed silently or
// turned read-only, so have the others, and each would otherwise cost a request.
func (p *Pool) DropIdle() {
	p.SetMaxIdleConns(0)
	p.SetMaxIdleConns(p.Stats().MaxOpenConnections)
}

// survives decides whether a connection is kept after an error.
func (p *Pool) survives(_ *pgconn.PgConn, refusal *pgconn.PgError) bool {
	if refusal.Code == ReadOnly {
		p.DropIdle()
		return false
	}
	return !strings.EqualFold(refusal.Severity, "FATAL")
}

// These are no start-up parameters, because poolers refuse those.
const (
	// useReadCommitted overrides a stricter default, under which concurrent statements would fail instead of waiting.
	useReadCommitted = `SELECT set_config('default_transaction_isolation', 'read committed', false)
		WHERE current_setting('default_transaction_isolation') <> 'read committed';`
	// useKeys is for the plans that a connection keeps: those of prepared statements, triggers and foreign keys. Made while
	// a table is small, they would read or sort all of it, and go on so as it grows, until it is next analyzed.
	// A scan or sort that cannot be avoided now seems so expensive that it would be compiled, so that is off too.
	useKeys = "SET enable_seqscan = off; SET enable_bitmapscan = off; SET enable_sort = off; SET jit = off;"
	// AllowScans takes that back for one transaction.
	AllowScans = "SET LOCAL enable_seqscan = DEFAULT; SET LOCAL enable_bitmapscan = DEFAULT; SET LOCAL enable_sort = DEFAULT"
)

func (p *Pool) setUp(ctx context.Context, conn *pgx.Conn) error {
	script := useReadCommitted
	if p.Mode == pgx.QueryExecModeCacheStatement { // Otherwise there is a pooler, which would hand the settings on to others.
		script += useKeys
	}
	err := conn.PgConn().Exec(ctx, script).Close()
	if err != nil {
		_ = conn.Close(ctx) // The first error says more.
	}
	return err
}

// refuseReadOnly heeds what PostgreSQL 14 and later report unasked, so that no write has to fail first.
func refuseReadOnly(_ context.Context, conn *pgx.Conn) error {
	if conn.PgConn().ParameterStatus("default_transaction_read_only") == "on" {
		return driver.ErrBadConn
	}
	return nil
}
