package backup

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/jackc/pgx/v5/pgconn"

	"flsusers/db/internal/programs"
)

// tools are PostgreSQL's programs of one version.
type tools struct {
	dir   string
	major int
}

// installed finds the tools that have these programs, the oldest first.
func (d Database) installed(ctx context.Context, names ...string) []tools {
	byMajor := map[int]tools{}
	for _, dir := range slices.Backward(append(programs.Dirs(), d.ProgramDir)) { // So the first of a version stays.
		if major := programs.Major(ctx, dir, names...); major > 0 {
			byMajor[major] = tools{dir, major}
		}
	}
	return slices.SortedFunc(maps.Values(byMajor), func(a, b tools) int { return a.major - b.major })
}

// toolsToDump are the oldest that will do, since a newer pg_dump may write SQL that the server itself could not restore.
func (d Database) toolsToDump(ctx context.Context) (tools, error) {
	server, err := d.serverMajor(ctx)
	if err != nil {
		return tools{}, err
	}
	present := "none is installed"
	for _, found := range d.installed(ctx, "pg_dump") {
		if found.major >= server {
			return found, nil
		}
		present = fmt.Sprintf("the newest here is %d, in %s", found.major, found.dir)
	}
	return tools{}, fmt.Errorf("this needs pg_dump %d or later, and %s.\n%s", server, present, installAdvice(server))
}

// toolsToRestore are the newest, which read the most files.
func (d Database) toolsToRestore(ctx context.Context) (tools, error) {
	if found := d.installed(ctx, "pg_restore", "psql"); len(found) > 0 {
		return found[len(found)-1], nil
	}
	server, err := d.serverMajor(ctx)
	if err != nil {
		return tools{}, err
	}
	return tools{}, fmt.Errorf("this needs pg_restore and psql, which are not installed.\n%s", installAdvice(server))
}

func (d Database) serverMajor(ctx context.Context) (major int, err error) {
	err = d.DB.NewRaw("SELECT current_setting('server_version_num')::int / 10000").Scan(ctx, &major)
	return major, err
}

func installAdvice(major int) string {
	return fmt.Sprintf("Install PostgreSQL's client programs (Debian: apt-get install postgresql-client-%[1]d, "+
		"from apt.postgresql.org if Debian lacks it; Red Hat: dnf install postgresql%[1]d; Homebrew: brew install postgresql@%[1]d)", major)
}

// command keeps what its program complains of.
type command struct {
	*exec.Cmd
	complaints bytes.Buffer
}

func (t tools) command(ctx context.Context, program string, args ...string) *command {
	c := &command{Cmd: exec.CommandContext(ctx, filepath.Join(t.dir, program), args...)} //nolint:gosec // The program is one of PostgreSQL's.
	c.Stderr = &c.complaints
	c.Env = append(os.Environ(), "LC_ALL=C") // Some complaints are recognised by their English.
	return c
}

// connected gives the program the URL's password through its environment, since every user can read a command line.
func (t tools) connected(ctx context.Context, program, url string, args ...string) (*command, error) {
	config, err := pgconn.ParseConfig(url)
	if err != nil {
		return nil, err
	}
	c := t.command(ctx, program, append(args, "--no-password", "--dbname="+withoutPassword(url))...)
	c.Env = append(c.Env, "PGPASSWORD="+config.Password, "PGTARGETSESSIONATTRS=read-write")
	// libpq would wait for ever on a silent host, and Debian's wrapper would choose the port of its own cluster.
	c.Env = append(c.Env, "PGCONNECT_TIMEOUT="+cmp.Or(os.Getenv("PGCONNECT_TIMEOUT"), "10"))
	c.Env = append(c.Env, "PGPORT="+cmp.Or(os.Getenv("PGPORT"), "5432"))
	return c, nil
}

var (
	passwordAfterUser = regexp.MustCompile(`^(\w+://[^:/@]*):[^/@]*@`)
	passwordInQuery   = regexp.MustCompile(`([?&])password=[^&]*&?`)
	passwordInPairs   = regexp.MustCompile(`(^|\s)password\s*=\s*('(\\.|[^'\\])*'|(\\.|\S)*)`)
)

func withoutPassword(url string) string {
	url = passwordAfterUser.ReplaceAllString(url, "$1@")
	url = passwordInQuery.ReplaceAllString(url, "$1")
	return passwordInPairs.ReplaceAllString(url, "")
}

func (c *command) run() error {
	return c.explain(c.Run())
}

func (c *command) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case c.complaints.Len() > 0:
		return fmt.Errorf("%s", bytes.TrimSpace(c.complaints.Bytes()))
	}
	return fmt.Errorf("%s: %w", filepath.Base(c.Path), err)
}
