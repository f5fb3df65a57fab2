package private

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const (
	superuser  = "flsusers"
	socketName = ".s.PGSQL.5432"
	// maxSocketPath is the shortest limit among the systems that we run on.
	maxSocketPath = 103
)

// cluster is PostgreSQL's own directory, and what it takes to run it.
type cluster struct {
	data, log, socketDir string
	bin                  string
	owner                owner
	settings             []string
}

func openCluster(ctx context.Context, dir string, settings []string) (c *cluster, err error) {
	c = &cluster{data: filepath.Join(dir, clusterName), log: filepath.Join(dir, logName), settings: settings}
	_, err = os.Lstat(c.data)
	isNew := errors.Is(err, fs.ErrNotExist)
	var major []byte
	if !isNew {
		major, err = os.ReadFile(filepath.Join(c.data, "PG_VERSION"))
		if err == nil && len(bytes.TrimSpace(major)) == 0 {
			err = errors.New("PG_VERSION is empty")
		}
		if err != nil {
			return nil, fmt.Errorf("cannot open the database, and left it as it is: %w", err)
		}
	}
	if c.owner, err = findOwner(c.data); err != nil {
		return nil, err
	}
	if c.bin, err = findBinaries(ctx, strings.TrimSpace(string(major))); err != nil {
		return nil, err
	}
	if err := c.checkRuns(ctx, dir); err != nil {
		return nil, err
	}
	if isNew {
		if err := c.create(ctx, filepath.Join(dir, draftName)); err != nil {
			return nil, err
		}
	}
	c.socketDir = c.data
	if len(filepath.Join(c.data, socketName)) > maxSocketPath || strings.ContainsAny(c.data, `,"`) {
		if c.socketDir, err = os.MkdirTemp("", "flsusers-socket-"); err != nil {
			return nil, err
		}
		return c, c.owner.take(c.socketDir)
	}
	return c, nil
}

func (c *cluster) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, filepath.Join(c.bin, program), args...) //nolint:gosec // The program is one of PostgreSQL's.
	cmd.Dir = filepath.Dir(c.data)
	for _, variable := range os.Environ() {
		if !strings.HasPrefix(variable, "PG") { // They describe some other server.
			cmd.Env = append(cmd.Env, variable)
		}
	}
	cmd.Env = append(cmd.Env, "LC_ALL=C")
	c.owner.runs(cmd)
	return cmd
}

// checkRuns tells a directory that PostgreSQL's user cannot enter from a program that cannot be loaded.
func (c *cluster) checkRuns(ctx context.Context, dir string) error {
	output, err := c.command(ctx, "postgres", "--version").CombinedOutput()
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fs.ErrPermission) && os.Geteuid() == 0:
		return fmt.Errorf("PostgreSQL does not run as root, and its user cannot enter %s or %s: "+
			"choose a --data-dir such as /var/lib/flsusers (%w)", dir, c.bin, err)
	}
	return fmt.Errorf("the PostgreSQL in %s does not run here (%w): %s\nThe downloaded build needs glibc 2.36 or later on Linux. %s",
		c.bin, err, bytes.TrimSpace(output), installAdvice)
}

func (c *cluster) create(ctx context.Context, draft string) error {
	if err := errors.Join(os.RemoveAll(draft), os.Mkdir(draft, 0o700), c.owner.take(draft)); err != nil {
		return err
	}
	output, err := c.command(ctx, "initdb", "--pgdata", draft, "--username", superuser,
		"--encoding", "UTF8", "--locale", "C", "--auth-local", "trust", "--auth-host", "reject").CombinedOutput()
	if err != nil {
		return fmt.Errorf("initdb: %w\n%s", err, output)
	}
	return os.Rename(draft, c.data)
}

func socketURL(socketDir string) string {
	return "postgres://" + superuser + "@/postgres?port=5432&sslmode=disable&host=" +
		strings.ReplaceAll(url.QueryEscape(socketDir), "+", "%20")
}
