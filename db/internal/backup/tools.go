package backup

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"flsusers/db/internal/connect"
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
	if found := d.installed(ctx, "pg_restore"); len(found) > 0 {
		return found[len(found)-1], nil
	}
	server, err := d.serverMajor(ctx)
	if err != nil {
		return tools{}, err
	}
	return tools{}, fmt.Errorf("this needs pg_restore, which is not installed.\n%s", installAdvice(server))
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
	// The relay applies the PG* variables. Here they could lead the program to another server.
	c.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "PG") })
	c.Env = append(c.Env, "LC_ALL=C") // Some complaints are recognised by their English.
	return c
}

// connected is a command that works on the relay's database. Its command line holds no secret, since every user can read that.
func (t tools) connected(ctx context.Context, relay *connect.Relay, program string, args ...string) *command {
	c := t.command(ctx, program, append(args, "--no-password")...)
	c.Env = append(c.Env, relay.Variables()...)
	return c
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
