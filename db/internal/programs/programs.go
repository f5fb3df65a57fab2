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

// PackagedPlaces are where Debian, Red Hat, Homebrew and the installers put the programs, off the PATH.
var PackagedPlaces = []string{
	"/usr/lib/postgresql/*/bin",
	"/usr/pgsql-*/bin",
	"/opt/homebrew/opt/postgresql*/bin",
	"/usr/local/opt/postgresql*/bin",
	"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
	"/usr/local/pgsql/bin",
	`C:\Program Files\PostgreSQL\*\bin`,
}

// Dirs lists where programs may be, with the PATH first.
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

// Major is the major version of the first program. It is 0 unless the directory holds them all.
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
