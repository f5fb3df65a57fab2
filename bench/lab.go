package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"log"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"

	"flsusers/db/private"
)

var (
	//go:embed data.sql
	dataSQL string
	//go:embed floor.sql
	floorSQL string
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
	url           string
	users         int
	conn          *pgx.Conn
	service, peer *process
	// names holds the user name and the friendly name of user n.
	names [][2]string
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
	l.postgres, err = private.Start(ctx, "", "shared_buffers=2GB", "max_wal_size=16GB", "checkpoint_timeout=1h", "maintenance_work_mem=512MB")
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

func (l *lab) newSite(ctx context.Context, name string, users int) (*site, error) {
	log.Printf("loading %d users", users)
	admin, err := pgx.Connect(ctx, l.postgres.URL())
	if err != nil {
		return nil, err
	}
	defer admin.Close(ctx)
	if _, err := admin.Exec(ctx, "CREATE DATABASE "+name); err != nil {
		return nil, err
	}
	s := &site{lab: l, url: strings.Replace(l.postgres.URL(), "/postgres?", "/"+name+"?", 1), users: users}
	if s.service, err = s.startReplica(ctx); err != nil {
		return nil, err
	}
	if s.conn, err = pgx.Connect(ctx, s.url); err != nil {
		return nil, err
	}
	for _, script := range []string{"SET gin_pending_list_limit = '256MB'; SET work_mem = '512MB'", strings.ReplaceAll(dataSQL, ":users", strconv.Itoa(users)), floorSQL, "VACUUM ANALYZE", "CHECKPOINT"} {
		if _, err := s.conn.Exec(ctx, script); err != nil {
			return nil, fmt.Errorf("load the data: %w", err)
		}
	}
	rows, _ := s.conn.Query(ctx, "SELECT ARRAY[user_name, friendly_name]::text[] FROM generate_series(0, $1::int) AS n "+
		"JOIN users ON id = md5(n::text)::uuid ORDER BY n", min(users, *small)) // CollectRows reports the error.
	s.names, err = pgx.CollectRows(rows, pgx.RowTo[[2]string])
	return s, err
}

func (s *site) startReplica(ctx context.Context) (*process, error) {
	return s.start(ctx, func(address string) []string {
		return []string{*binary, "serve", "--database-url", s.url, "--listen", address, "--drain", "0s"}
	}, "/readyz")
}

func (l *lab) startPeer(ctx context.Context, s *site) (err error) {
	parsed, err := url.Parse(strings.Replace(s.url, "@/", "@localhost/", 1))
	if err != nil {
		return err
	}
	s.peer, err = l.start(ctx, func(address string) []string {
		host, port, _ := strings.Cut(address, ":")
		return []string{
			"env", "NODE_ENV=production", "node", "bench/peer/node_modules/postgraphile/cli.js",
			"--connection", parsed.String(), "--host", host, "--port", port, "--cluster-workers", "2",
			"--disable-query-log", "--disable-graphiql", "--disable-default-mutations", "--simple-collections", "only", "--no-setof-functions-contain-nulls",
		}
	}, "/graphql")
	return err
}

func (s *site) historyCount(ctx context.Context) (count int, err error) {
	// From the newest transactions only, since counting them all would disturb the next round.
	err = s.conn.QueryRow(ctx, "SELECT count(*) FROM user_history WHERE xid > current_setting('bench.since')::xid8").Scan(&count)
	return count, err
}

func (s *site) resetHistoryCount(ctx context.Context) error {
	_, err := s.conn.Exec(ctx, "SELECT set_config('bench.since', pg_current_xact_id()::text, false)")
	return err
}
