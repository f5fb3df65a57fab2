// Package programs finds PostgreSQL's installed programs.
package programs

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

// PackagedPlaces are glob patterns for the folders outside the PATH
// where Debian, Red Hat, Homebrew and the installers put the programs.
var PackagedPlaces = []string{
	"/usr/lib/postgresql/*/bin",
	"/usr/pgsql-*/bin",
	"/opt/homebrew/opt/postgresql*/bin",
	"/usr/local/opt/postgresql*/bin",
	"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
	"/usr/local/pgsql/bin",
	`C:\Program Files\PostgreSQL\*\bin`,
}

// Dirs lists the folders that may hold the programs, starting with those on the PATH.
func Dirs() []string {
	dirs := filepath.SplitList(os.Getenv("PATH"))
	for _, pattern := range PackagedPlaces {
		matches, _ := filepath.Glob(pattern) // The patterns are well formed.
		slices.Reverse(matches)              // Newest first.
		dirs = append(dirs, matches...)
	}
	return dirs
}

var majorInVersion = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// Major returns the major PostgreSQL version of the first named program in dir.
// It returns 0 unless dir is an absolute path that holds all the named programs.
func Major(ctx context.Context, dir string, names ...string) int {
	for _, name := range names {
		if _, err := exec.LookPath(filepath.Join(dir, name)); err != nil || !filepath.IsAbs(dir) {
			return 0
		}
	}
	output, _ := exec.CommandContext(ctx, filepath.Join(dir, names[0]), "--version").Output() //nolint:gosec // From the PATH or a fixed place.
	match := majorInVersion.FindSubmatch(output)
	if match == nil {
		return 0
	}
	major, _ := strconv.Atoi(string(match[1]))
	return major
}
