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

// installedTools returns one installation for each major version of PostgreSQL that has all the named programs, oldest first.
func (d Database) installedTools(ctx context.Context, names ...string) []tools {
	byMajor := map[int]tools{}
	for _, dir := range slices.Backward(append(programs.Dirs(), d.ProgramDir)) { // Backward, so a version's first folder wins.
		if major := programs.Major(ctx, dir, names...); major > 0 {
			byMajor[major] = tools{dir, major}
		}
	}
	return slices.SortedFunc(maps.Values(byMajor), func(a, b tools) int { return a.major - b.major })
}

// toolsToDump returns the oldest installation whose pg_dump is at least as new as the server.
// A newer pg_dump may write SQL that the server itself could not restore.
func (d Database) toolsToDump(ctx context.Context) (tools, error) {
	server, err := d.serverMajor(ctx)
	if err != nil {
		return tools{}, err
	}
	present := "none is installed"
	for _, found := range d.installedTools(ctx, "pg_dump") {
		if found.major >= server {
			return found, nil
		}
		present = fmt.Sprintf("the newest here is %d, in %s", found.major, found.dir)
	}
	return tools{}, fmt.Errorf("this needs pg_dump %d or later, and %s.\n%s", server, present, installAdvice(server))
}

// toolsToRestore returns the newest installation, since its pg_restore can read the most versions of the file format.
func (d Database) toolsToRestore(ctx context.Context) (tools, error) {
	if found := d.installedTools(ctx, "pg_restore"); len(found) > 0 {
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

// command runs one of PostgreSQL's programs, and captures its standard error for the error message.
type command struct {
	*exec.Cmd
	stderr bytes.Buffer
}

func (t tools) command(ctx context.Context, program string, args ...string) *command {
	c := &command{Cmd: exec.CommandContext(ctx, filepath.Join(t.dir, program), args...)} //nolint:gosec // The program is one of PostgreSQL's.
	c.Stderr = &c.stderr
	// Drop the PG* variables. The relay already applies them, and here they could lead the program to another server.
	c.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "PG") })
	c.Env = append(c.Env, "LC_ALL=C") // We recognise some errors by their English text.
	return c
}

// commandViaRelay returns a command that connects to the database through the relay.
// The password goes into the environment, since every user of the machine can read a command line.
func (t tools) commandViaRelay(ctx context.Context, relay *connect.Relay, program string, args ...string) *command {
	c := t.command(ctx, program, append(args, "--no-password")...)
	c.Env = append(c.Env, relay.Variables()...)
	return c
}

func (c *command) run() error {
	return c.explain(c.Run())
}

// explain replaces the error of a failed command with what the program wrote to standard error, if it wrote anything.
func (c *command) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case c.stderr.Len() > 0:
		return fmt.Errorf("%s", bytes.TrimSpace(c.stderr.Bytes()))
	}
	return fmt.Errorf("%s: %w", filepath.Base(c.Path), err)
}
