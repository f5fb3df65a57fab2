package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"

	"flsusers/db/private"
)

var (
	//go:embed data.sql
	dataSQL string
	//go:embed bare.sql
	bareSQL string
)

// lab is the PostgreSQL and the processes of one run.
type lab struct {
	postgres  *private.Server
	pgbench   string
	scratch   string
	processes []*process
}

// site is one filled database, and what serves it.
type site struct {
	*lab
	binary  string
	url     string
	users   int
	conn    *pgx.Conn
	service *process
	// upgrade is how long the service took to migrate the data and become ready.
	upgrade time.Duration
	// names holds the user name and the friendly name of user n.
	names [][2]string
	// signIns counts those that were sent.
	signIns atomic.Int64
}

func startLab(ctx context.Context) (l *lab, err error) {
	bin, err := private.Binaries(ctx)
	if err != nil {
		return nil, err
	}
	l = &lab{pgbench: filepath.Join(bin, "pgbench")}
	if l.scratch, err = os.MkdirTemp("", "flsusers-bench-"); err != nil {
		return nil, err
	}
	// Durability is PostgreSQL's default: fsync and synchronous_commit are on.
	// Statements are counted only in the databases of countWork, which turns that on.
	l.postgres, err = private.Start(ctx, "",
		"shared_buffers=2GB", "max_wal_size=16GB", "checkpoint_timeout=1h", "maintenance_work_mem=512MB",
		"shared_preload_libraries=pg_stat_statements", "pg_stat_statements.track=none", "compute_query_id=off")
	return l, err
}

func (l *lab) stop() {
	for _, p := range l.processes {
		p.stop()
	}
	if err := errors.Join(l.postgres.Stop(), os.RemoveAll(l.scratch)); err != nil {
		log.Print(err)
	}
}

func (l *lab) newSite(ctx context.Context, name, binary string, users int) (*site, error) {
	log.Printf("loading %d users", users)
	admin, err := pgx.Connect(ctx, l.postgres.URL())
	if err != nil {
		return nil, err
	}
	defer admin.Close(ctx)
	if _, err := admin.Exec(ctx, "CREATE DATABASE "+name); err != nil {
		return nil, err
	}
	s := &site{lab: l, binary: binary, url: strings.Replace(l.postgres.URL(), "/postgres?", "/"+name+"?", 1), users: users}
	if s.conn, err = pgx.Connect(ctx, s.url); err != nil {
		return nil, err
	}
	if err := s.fillInFormat1(ctx); err != nil {
		return nil, fmt.Errorf("load the data: %w", err)
	}
	start := time.Now()
	if s.service, err = s.startReplica(ctx); err != nil {
		return nil, err
	}
	s.upgrade = time.Since(start)
	if err := s.exec(ctx, bareSQL, "VACUUM ANALYZE", "CHECKPOINT"); err != nil {
		return nil, err
	}
	rows, _ := s.conn.Query(ctx, "SELECT ARRAY[user_name, friendly_name]::text[] FROM generate_series(0, $1::int) AS n "+
		"JOIN users ON id = md5(n::text)::uuid ORDER BY n", min(users, *small)) // CollectRows reports the error.
	s.names, err = pgx.CollectRows(rows, pgx.RowTo[[2]string])
	return s, err
}

// fillInFormat1 leaves the later migrations to the service, so that their time is measured too.
func (s *site) fillInFormat1(ctx context.Context) error {
	format1, err := os.ReadFile("db/migrations/0001_accounts.sql")
	if err != nil {
		return err
	}
	return s.exec(ctx, string(format1),
		"CREATE TABLE schema_migrations (version integer PRIMARY KEY); INSERT INTO schema_migrations VALUES (1)",
		"SET gin_pending_list_limit = '256MB'; SET work_mem = '512MB'",
		strings.NewReplacer(":users", strconv.Itoa(s.users), ":watchers", strconv.Itoa(watchers)).Replace(dataSQL),
		"VACUUM ANALYZE")
}

func (s *site) exec(ctx context.Context, scripts ...string) error {
	for _, script := range scripts {
		if _, err := s.conn.Exec(ctx, script); err != nil {
			return err
		}
	}
	return nil
}

func (s *site) startReplica(ctx context.Context, flags ...string) (*process, error) {
	return s.start(ctx, func(address string) []string {
		return append([]string{s.binary, "serve", "--database-url", s.url, "--listen", address, "--drain", "0s"}, flags...)
	}, "/readyz")
}

func (s *site) startPeer(ctx context.Context) (*process, error) {
	url := strings.Replace(s.url, "@/", "@localhost/", 1)
	return s.start(ctx, func(address string) []string {
		host, port, _ := strings.Cut(address, ":")
		return []string{"env", "NODE_ENV=production", "GRAPHILE_ENV=production", "node", "bench/peer/server.ts", url, host, port}
	}, "/graphql")
}

// backends lists PostgreSQL's processes for this database.
func (s *site) backends(ctx context.Context) ([]int, error) {
	rows, _ := s.conn.Query(ctx, "SELECT pid FROM pg_stat_activity WHERE datname = current_database()") // CollectRows reports the error.
	return pgx.CollectRows(rows, pgx.RowTo[int])
}

// checkHistoryCount looks at the newest transactions only, since counting them all would disturb the next round.
func (s *site) checkHistoryCount(ctx context.Context, acknowledged int) error {
	var recorded int
	err := s.conn.QueryRow(ctx, "SELECT count(*) FROM user_history WHERE xid > current_setting('bench.since')::xid8").Scan(&recorded)
	if err == nil && recorded != acknowledged {
		return fmt.Errorf("%d updates were acknowledged, but the history has %d", acknowledged, recorded)
	}
	return err
}

func (s *site) resetHistoryCount(ctx context.Context) error {
	_, err := s.conn.Exec(ctx, "SELECT set_config('bench.since', pg_current_xact_id()::text, false)")
	return err
}
