//go:build faults

package faults

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"flsusers/db/private"
	. "flsusers/server/apitest"
)

// cluster is a PostgreSQL on a loopback port, which a test may crash and promote.
type cluster struct {
	t         *testing.T
	dir, port string
}

// run runs one of PostgreSQL's programs, and returns its output.
func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	bin, err := private.Binaries(context.WithoutCancel(t.Context()))
	must(t, err)
	output, err := unprivileged(t, filepath.Join(bin, program), args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v: %s", program, err, output)
	}
	return strings.TrimSpace(string(output))
}

// unprivileged steps down from root, as whom neither PostgreSQL nor PgBouncer runs.
func unprivileged(t *testing.T, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(context.WithoutCancel(t.Context()), program, args...)
	cmd.Dir, cmd.Env = "/", []string{"PATH=" + os.Getenv("PATH")}
	if os.Geteuid() == 0 {
		const nobody = 65534
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	}
	return cmd
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newPlace(t *testing.T) *cluster {
	t.Helper()
	parent := OpenDir(t)
	must(t, os.Chmod(parent, 0o777))
	c := &cluster{t, filepath.Join(parent, "data"), FreePort(t)}
	t.Cleanup(func() {
		if _, err := os.Stat(filepath.Join(c.dir, "postmaster.pid")); err == nil {
			c.crash()
		}
	})
	return c
}

// newPrimary has the database fls, whose owner fls is no superuser, as on managed PostgreSQL.
func newPrimary(t *testing.T) *cluster {
	t.Helper()
	c := newPlace(t)
	run(t, "initdb", "--pgdata", c.dir, "--username", "postgres", "--auth", "trust", "--encoding", "UTF8", "--locale", "C", "--no-sync")
	c.start()
	c.sql("CREATE ROLE fls LOGIN")
	c.sql("CREATE DATABASE fls OWNER fls")
	return c
}

func (c *cluster) start() {
	run(c.t, "pg_ctl", "start", "--pgdata", c.dir, "--log", c.dir+".log",
		"--options", "-c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c port="+c.port)
}

// crash ends every process at once, without a checkpoint. What was not yet written to the log is lost.
func (c *cluster) crash() {
	run(c.t, "pg_ctl", "stop", "--pgdata", c.dir, "--mode", "immediate")
}

func (c *cluster) sql(statement string) string {
	return run(c.t, "psql", "--no-psqlrc", "-At", "--command", statement, "postgres://postgres@"+c.address()+"/postgres")
}

func (c *cluster) address() string {
	return "127.0.0.1:" + c.port
}

// newSynchronousStandby returns once commits wait for it.
func (c *cluster) newSynchronousStandby() *cluster {
	standby := newPlace(c.t)
	run(c.t, "pg_basebackup", "--pgdata", standby.dir, "--write-recovery-conf", "--checkpoint", "fast", "--no-sync",
		"--dbname", "postgres://postgres@"+c.address())
	standby.start()
	c.sql("ALTER SYSTEM SET synchronous_standby_names = '*'")
	c.sql("SELECT pg_reload_conf()")
	Eventually(c.t, "the standby is synchronous", func() bool { return c.sql("SELECT sync_state FROM pg_stat_replication") == "sync" })
	return standby
}

// newPooler starts PgBouncer in transaction mode, with fewer connections than its clients have, and returns its address.
func (c *cluster) newPooler() string {
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		program = "/usr/sbin/pgbouncer"
	}
	dir, port := OpenDir(c.t), FreePort(c.t)
	must(c.t, os.WriteFile(filepath.Join(dir, "pgbouncer.ini"), fmt.Appendf(nil, `[databases]
fls = host=127.0.0.1 port=%s user=fls
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %s
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 4
server_round_robin = 1
`, c.port, port), 0o644))
	cmd := unprivileged(c.t, program, filepath.Join(dir, "pgbouncer.ini"))
	var log Log
	cmd.Stderr = &log
	must(c.t, cmd.Start())
	c.t.Cleanup(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	})
	Eventually(c.t, "PgBouncer listens", func() bool { return strings.Contains(log.String(), "process up") })
	return "127.0.0.1:" + port
}
