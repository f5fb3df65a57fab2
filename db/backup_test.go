//go:build unix

package db_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/uptrace/bun"

	"flsusers/db"
	"flsusers/db/dbtest"
	"flsusers/db/demo"
	"flsusers/db/internal/programs"
	"flsusers/db/private"
	. "flsusers/server/apitest"
)

// backupSite is a database that nothing has migrated.
type backupSite struct {
	t *testing.T
	*db.Store
	db.DumpAccess
}

func backupSiteAt(t *testing.T, url string) backupSite {
	t.Helper()
	dir, err := private.Binaries(t.Context())
	Equal(t, err, nil)
	return backupSite{t, dbtest.Open(t, url), db.DumpAccess{URL: url, ProgramDir: dir}}
}

func (s backupSite) backUp(file string) string {
	return fmt.Sprint(s.Backup(s.t.Context(), s.DumpAccess, file))
}

func (s backupSite) restore(file string) string {
	return fmt.Sprint(s.Restore(s.t.Context(), s.DumpAccess, file))
}

func (s backupSite) run(script string) {
	s.t.Helper()
	conn, err := pgx.Connect(s.t.Context(), s.URL)
	Equal(s.t, err, nil)
	defer conn.Close(s.t.Context())
	_, err = conn.Exec(s.t.Context(), script)
	Equal(s.t, err, nil)
}

func (s backupSite) ask(query string) (answer string) {
	s.t.Helper()
	Equal(s.t, s.NewRaw(query).Scan(s.t.Context(), &answer), nil)
	return answer
}

func (s backupSite) hold(lock string) bun.Tx {
	s.t.Helper()
	holder, err := s.BeginTx(s.t.Context(), nil)
	Equal(s.t, err, nil)
	_, err = holder.ExecContext(s.t.Context(), lock)
	Equal(s.t, err, nil)
	return holder
}

func (s backupSite) awaitWaiter() {
	s.t.Helper()
	Eventually(s.t, "a program waits for the lock", func() bool {
		return s.ask("SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'") == "1"
	})
}

func demoBackup(t *testing.T) (file string, content []byte) {
	t.Helper()
	file = filepath.Join(t.TempDir(), "flsusers.dump")
	Equal(t, backupSiteAt(t, dbtest.Demo(t)).backUp(file), "5 <nil>")
	content, err := os.ReadFile(file)
	Equal(t, err, nil)
	return file, content
}

func TestAnOlderFormatIsRestoredAsItWasOverAFirstStart(t *testing.T) {
	t.Parallel()
	old, file := backupSiteAt(t, dbtest.Empty(t)), filepath.Join(t.TempDir(), "old.dump")
	script, _ := os.ReadFile("testdata/format-4.sql")
	old.run(string(script))
	saved := old.backUp(file)
	Equal(t, saved, old.ask("SELECT count(*) FROM users")+" <nil>")

	target := backupSiteAt(t, dbtest.Empty(t))
	_, err := target.Migrate(t.Context())
	Equal(t, err, nil)
	target.run("CREATE TABLE flights AS SELECT 'kept' AS remark")
	Equal(t, target.restore(file), saved)
	Equal(t, target.ask("SELECT max(version) FROM schema_migrations"), "4")
	Equal(t, target.ask("SELECT remark FROM flights"), "kept", "another program's table")
	_, err = target.Migrate(t.Context())
	Equal(t, err, nil, "nothing of the first start is in its way")
	Equal(t, Serve(t, target.URL).SignIn("pilot", "set before the dump").Outcome(), "ok")
}

func TestARefusedRestoreChangesNothing(t *testing.T) {
	t.Parallel()
	file, whole := demoBackup(t)
	Contains(t, backupSiteAt(t, dbtest.Demo(t)).restore(file), "this database has users")

	other := backupSiteAt(t, dbtest.Empty(t))
	other.run("CREATE TABLE users (id int); CREATE TABLE tokens AS SELECT 'kept' AS token")
	Contains(t, other.restore(file), "nothing was restored", "already exists")
	Equal(t, other.ask("SELECT token FROM tokens"), "kept", "another program's tables have names like ours")
	Equal(t, other.ask("SELECT count(*) FROM pg_tables WHERE schemaname = 'public'"), "2")
	foreign, err := exec.CommandContext(t.Context(), filepath.Join(other.ProgramDir, "pg_dump"), "--format=custom", other.URL).Output()
	Equal(t, err, nil)

	target := backupSiteAt(t, dbtest.Empty(t))
	_, err = target.Migrate(t.Context())
	Equal(t, err, nil)
	const tableNow = "SELECT 'users'::regclass::oid"
	before := target.ask(tableNow)
	expectRefusal := func(content []byte, cause string) {
		t.Helper()
		Equal(t, os.WriteFile(file, content, 0o600), nil)
		Contains(t, target.restore(file), cause)
	}
	for _, length := range []int{5, 40, len(whole) / 2, len(whole) - 1000, len(whole) - 1} {
		expectRefusal(whole[:length], "cut off")
	}
	expectRefusal(nil, "is no backup")
	expectRefusal([]byte("Name;Email\n"), "is no backup")
	expectRefusal(foreign, "some other database")
	const formatsMinorVersion = 6
	expectRefusal(slices.Concat(whole[:formatsMinorVersion], []byte{99}, whole[formatsMinorVersion+1:]), "made by a newer PostgreSQL")
	Equal(t, target.ask(tableNow), before)
}

func TestARestoreSparesAUserWhoIsAddedMeanwhile(t *testing.T) {
	t.Parallel()
	file, _ := demoBackup(t)
	target := backupSiteAt(t, dbtest.Empty(t))
	_, err := target.Migrate(t.Context())
	Equal(t, err, nil)
	holder := target.hold("SELECT pg_advisory_xact_lock(hashtext('flsusers migrations'))")
	ended := make(chan string)
	go func() { ended <- target.restore(file) }()
	target.awaitWaiter()
	Equal(t, demo.Add(t.Context(), target.Store), nil)
	Equal(t, holder.Rollback(), nil)
	Contains(t, <-ended, "nothing was restored", "a user has just been added")
}

func TestAFailedBackupLeavesTheFileAsItWas(t *testing.T) {
	t.Parallel()
	file, want := demoBackup(t)
	dir, site := filepath.Dir(file), backupSiteAt(t, dbtest.Demo(t))
	Contains(t, site.backUp(dir), "is not a file")
	Contains(t, site.backUp(filepath.Join(dir, "missing", "flsusers.dump")), "cannot write into the folder")
	list := filepath.Join(t.TempDir(), "members.csv")
	Equal(t, os.WriteFile(list, []byte("Name;Email\n"), 0o600), nil)
	Contains(t, site.backUp(list), "exists and is no backup")

	// It is stopped half way, while pg_dump waits for a table.
	holder := site.hold("LOCK webhooks")
	ctx, stop := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() {
		_, err := site.Backup(ctx, site.DumpAccess, file)
		ended <- err
	}()
	site.awaitWaiter()
	stop()
	Contains(t, fmt.Sprint(<-ended), "pg_dump")
	Equal(t, holder.Rollback(), nil)

	content, _ := os.ReadFile(file)
	Equal(t, slices.Equal(content, want), true)
	left, _ := os.ReadDir(dir)
	Equal(t, len(left), 1)
}

// It is not parallel, since it hides the programs from the whole process.
func TestMissingProgramsAreNamed(t *testing.T) {
	file, _ := demoBackup(t)
	site, empty := backupSiteAt(t, dbtest.Demo(t)), backupSiteAt(t, dbtest.Empty(t))
	major := site.ask("SELECT current_setting('server_version_num')::int / 10000")
	places, dir := programs.PackagedPlaces, t.TempDir()
	defer func() { programs.PackagedPlaces = places }()
	programs.PackagedPlaces, site.ProgramDir, empty.ProgramDir = nil, "", ""
	t.Setenv("PATH", dir)

	Contains(t, site.backUp(file), "needs pg_dump "+major+" or later, and none is installed", "postgresql-client-"+major)
	Contains(t, empty.restore(file), "needs pg_restore, which is not installed", "postgresql-client-"+major)
	Equal(t, os.WriteFile(filepath.Join(dir, "pg_dump"), []byte("#!/bin/sh\necho 'pg_dump (PostgreSQL) 12.22'\n"), 0o700), nil)
	Contains(t, site.backUp(file), "the newest here is 12, in "+dir, "postgresql-client-"+major)
}
