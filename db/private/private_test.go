//go:build unix

package private

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"flsusers/db/internal/programs"
)

func TestMain(m *testing.M) {
	ForgetClientSettings()
	m.Run()
}

func newDir(t *testing.T) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "flsusers-test-") //nolint:usetesting // Under root, PostgreSQL's user cannot enter t.TempDir.
	must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func query(ctx context.Context, url, sql string) (value string, err error) {
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return "", err
	}
	defer conn.Close(ctx)
	err = conn.QueryRow(ctx, sql).Scan(&value)
	return value, err
}

func expect(t *testing.T, url, sql, want string) {
	t.Helper()
	if got, err := query(t.Context(), url, sql); got != want {
		t.Errorf("%s gave %q, %v; want %q", sql, got, err, want)
	}
}

func expectRefusal(t *testing.T, dir, says string) {
	t.Helper()
	server, err := Start(t.Context(), dir)
	if err == nil {
		must(t, server.Stop())
	}
	if !strings.Contains(fmt.Sprint(err), says) {
		t.Errorf("expected an error with %q, got %v", says, err)
	}
}

func TestOnlyItsOwnerCanReachIt(t *testing.T) {
	t.Parallel()
	// The second path is too long for a socket.
	for _, name := range []string{"short", strings.Repeat("long", 30)} {
		parent := newDir(t)
		must(t, os.Chmod(parent, 0o755))
		dir := filepath.Join(parent, name)
		server, err := Start(t.Context(), dir)
		must(t, err)
		joined, err := RunningURL(dir)
		must(t, err)
		expect(t, joined, "SHOW listen_addresses", "")
		expect(t, joined, "SHOW fsync", "on")
		if info, err := os.Stat(server.cluster.socketDir); err != nil || info.Mode().Perm() != 0o700 {
			t.Errorf("the socket's directory is %v, %v", info.Mode(), err)
		}
		expectRefusal(t, dir, "in use")
		must(t, server.Stop())
		if _, err := query(t.Context(), joined, "SELECT 'still there'"); err == nil {
			t.Error("it did not stop")
		}
	}
}

func TestAKilledServerComesBackWithItsData(t *testing.T) {
	t.Parallel()
	server, err := Start(t.Context(), "")
	must(t, err)
	defer func() { must(t, server.Stop()) }()
	if _, err := query(t.Context(), server.URL(), "CREATE TABLE kept AS SELECT 'committed' AS state"); !errors.Is(err, pgx.ErrNoRows) {
		t.Fatal(err)
	}
	started, _ := query(t.Context(), server.URL(), "SELECT pg_postmaster_start_time()::text")
	content, err := os.ReadFile(filepath.Join(server.cluster.data, "postmaster.pid"))
	must(t, err)
	pid, _ := strconv.Atoi(strings.Fields(string(content))[0])
	must(t, syscall.Kill(pid, syscall.SIGKILL))

	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(pollInterval) {
		if now, err := query(t.Context(), server.URL(), "SELECT pg_postmaster_start_time()::text"); err == nil && now != started {
			break
		}
	}
	expect(t, server.URL(), "SELECT state FROM kept", "committed")
}

func TestItStartsAfterAPowerCut(t *testing.T) {
	t.Parallel()
	dir := newDir(t)
	server, err := Start(t.Context(), dir)
	must(t, err)
	data := server.cluster.data
	written, err := os.ReadFile(filepath.Join(data, pidFileName))
	must(t, err)
	_, afterPID, _ := strings.Cut(string(written), "\n")
	// PostgreSQL takes only a process of its own user for itself.
	stranger := server.cluster.command(t.Context(), "postgres", "3600")
	stranger.Path, err = exec.LookPath("sleep")
	stranger.Args[0] = "sleep"
	must(t, errors.Join(err, stranger.Start(), server.Stop()))
	defer func() { _ = stranger.Process.Kill(); _ = stranger.Wait() }()

	pid := strconv.Itoa(stranger.Process.Pid)
	for _, content := range []string{"", strings.Repeat("\x00", 90), pid, pid + "\n" + afterPID} {
		for _, file := range []string{pidFileName, socketName + ".lock"} {
			must(t, os.WriteFile(filepath.Join(data, file), []byte(content), 0o644))
		}
		server, err := Start(t.Context(), dir)
		must(t, err)
		expect(t, server.URL(), "SELECT 'running'", "running")
		must(t, server.Stop())
	}
	var status syscall.WaitStatus
	if ended, _ := syscall.Wait4(stranger.Process.Pid, &status, syscall.WNOHANG, nil); ended != 0 {
		t.Error("the stranger was signalled")
	}
}

func TestAnOrphanWithoutItsSocketIsStoppedFirst(t *testing.T) {
	t.Parallel()
	dir := newDir(t)
	must(t, makeDataDir(dir))
	c, err := openCluster(t.Context(), dir, nil)
	must(t, err)
	orphan, err := c.launch(t.Context())
	must(t, errors.Join(err, os.Remove(filepath.Join(c.socketDir, socketName))))
	server, err := Start(t.Context(), dir)
	must(t, err)
	<-orphan.exited
	expect(t, server.URL(), "SELECT 'running'", "running")
	must(t, server.Stop())
}

func TestADirectoryThatCannotBeOpenedIsLeftAlone(t *testing.T) {
	t.Parallel()
	dir := newDir(t)
	server, err := Start(t.Context(), dir)
	must(t, err)
	identity, _ := query(t.Context(), server.URL(), "SELECT system_identifier::text FROM pg_control_system()")
	must(t, server.Stop())

	for _, c := range []struct{ file, content, says string }{
		{"PG_VERSION", "9.6\n", "it needs PostgreSQL 9.6"},
		{"PG_VERSION", "", "left it as it is"},
		{"global/pg_control", "damaged", "left as they are"},
	} {
		path := filepath.Join(dir, clusterName, c.file)
		original, err := os.ReadFile(path)
		must(t, errors.Join(err, os.WriteFile(path, []byte(c.content), 0o600)))
		expectRefusal(t, dir, c.says)
		must(t, os.WriteFile(path, original, 0o600))
	}
	server, err = Start(t.Context(), dir)
	must(t, err)
	expect(t, server.URL(), "SELECT system_identifier::text FROM pg_control_system()", identity)
	must(t, server.Stop())
}

func TestWithoutBinariesItSaysWhatToInstall(t *testing.T) {
	var asked atomic.Bool
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked.Store(true)
		http.NotFound(w, r)
	}))
	defer mirror.Close()
	places, provider := programs.PackagedPlaces, downloadFrom
	defer func() { programs.PackagedPlaces, downloadFrom = places, provider }()
	programs.PackagedPlaces, downloadFrom.BaseURL, downloadFrom.CacheDir = nil, mirror.URL, t.TempDir()
	t.Setenv("PATH", "")

	expectRefusal(t, newDir(t), "apt-get install postgresql")
	if !asked.Load() {
		t.Error("it did not try to fetch them")
	}
}

func TestAnInterruptedSearchBlamesNoInstallation(t *testing.T) {
	t.Parallel()
	interrupted, stop := context.WithCancel(t.Context())
	stop()
	if _, err := Binaries(interrupted); err == nil || err.Error() != context.Canceled.Error() {
		t.Errorf("got %v", err)
	}
}

func TestStartingACopyLeavesTheOriginalRunning(t *testing.T) {
	t.Parallel()
	parent := newDir(t)
	must(t, os.Chmod(parent, 0o755))
	dir, copied := filepath.Join(parent, "original"), filepath.Join(parent, "copy")
	original, err := Start(t.Context(), dir)
	must(t, err)
	defer func() { must(t, original.Stop()) }()
	started, _ := query(t.Context(), original.URL(), "SELECT pg_postmaster_start_time()::text")
	must(t, exec.CommandContext(t.Context(), "cp", "-a", dir, copied).Run())
	if url, err := RunningURL(copied); err == nil {
		t.Errorf("the copy is said to run at %s", url)
	}

	second, err := Start(t.Context(), copied)
	must(t, err)
	expect(t, second.URL(), "SHOW data_directory", filepath.Join(copied, clusterName))
	must(t, second.Stop())
	expect(t, original.URL(), "SELECT pg_postmaster_start_time()::text", started)
}

func TestADownloadUnderAStrictUmaskRunsOrSaysWhyNot(t *testing.T) {
	t.Parallel()
	cache := newDir(t)
	installation := filepath.Join(cache, "entry", "postgresql")
	program := filepath.Join(installation, "bin", "postgres")
	must(t, os.MkdirAll(filepath.Dir(program), 0o750))
	must(t, os.WriteFile(program, []byte("#!/bin/sh\necho \"version GLIBC_2.36 not found\" >&2; exit 1\n"), 0o750))
	must(t, openToAll(cache, installation))

	c := &cluster{data: filepath.Join(cache, clusterName), bin: filepath.Dir(program)}
	var err error
	c.owner, err = findOwner(c.data)
	must(t, err)
	said := fmt.Sprint(c.checkRuns(t.Context(), cache))
	if !strings.Contains(said, "GLIBC_2.36 not found") || strings.Contains(said, "--data-dir") {
		t.Errorf("expected the loader's error, got %s", said)
	}
}
