package private

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	embeddedpostgres "github.com/fergusstrange/embedded-postgres/v2"

	"flsusers/db/internal/programs"
)

const oldestMajor = 13

const installAdvice = "Install it (Debian: apt-get install postgresql; Red Hat: dnf install postgresql-server postgresql-contrib; " +
	"Homebrew: brew install postgresql), or give --database-url"

var downloads = map[string]embeddedpostgres.PostgresVersion{
	"":   embeddedpostgres.V17,
	"15": embeddedpostgres.V15,
	"16": embeddedpostgres.V16,
	"17": embeddedpostgres.V17,
	"18": embeddedpostgres.V18,
}

// Binaries returns the directory with all programs, such as pg_dump, of the PostgreSQL that a new database would use.
func Binaries(ctx context.Context) (string, error) {
	dir, err := findBinaries(ctx, "")
	if target, linkErr := filepath.EvalSymlinks(filepath.Join(dir, "postgres")); err == nil && linkErr == nil {
		dir = filepath.Dir(target)
	}
	return dir, err
}

// BinariesOf returns the directory with the programs that run the database in dir.
func BinariesOf(ctx context.Context, dir string) (string, error) {
	major, err := os.ReadFile(filepath.Join(dir, clusterName, "PG_VERSION")) //nolint:gosec // The user's own data directory.
	if err != nil {
		return "", err
	}
	return findBinaries(ctx, strings.TrimSpace(string(major)))
}

// findBinaries looks for one major version, or for any that is recent enough.
func findBinaries(ctx context.Context, major string) (string, error) {
	for _, dir := range programs.Dirs() {
		found := programs.Major(ctx, dir, "postgres", "initdb", "pg_ctl")
		if major == "" && found >= oldestMajor || major == strconv.Itoa(found) {
			return dir, nil
		}
	}
	if err := ctx.Err(); err != nil { // Then an installed one may not have had its say.
		return "", err
	}
	dir, err := download(ctx, major)
	if err != nil {
		wanted := "PostgreSQL " + major
		if major == "" {
			wanted = fmt.Sprintf("PostgreSQL %d or later", oldestMajor)
		}
		return "", fmt.Errorf("it needs %s, which is not installed and could not be fetched (%w).\n%s", wanted, err, installAdvice)
	}
	return dir, nil
}

// downloadFrom is replaced in tests, which must not reach the network.
var downloadFrom embeddedpostgres.DownloadProvider

func download(ctx context.Context, major string) (string, error) {
	version, ok := downloads[major]
	if !ok {
		return "", fmt.Errorf("there is no download of version %q", major)
	}
	provider := downloadFrom
	isRoot := os.Geteuid() == 0
	if isRoot && provider.CacheDir == "" {
		provider.CacheDir = "/var/cache/flsusers"
	}
	slog.Info("no suitable PostgreSQL is installed; using a downloaded one, which is fetched once", "version", version)
	installation, err := provider.Acquire(ctx, embeddedpostgres.BinaryRequest{Version: version, GOOS: runtime.GOOS, GOARCH: runtime.GOARCH})
	if err != nil {
		return "", err
	}
	if isRoot {
		err = openToAll(provider.CacheDir, installation.Dir)
	}
	return filepath.Join(installation.Dir, "bin"), errors.Join(err, installation.Release())
}

// openToAll lets PostgreSQL's user run what root has fetched. The library and the umask keep it to root.
func openToAll(cache, installation string) error {
	if err := errors.Join(letOthersPass(cache), letOthersPass(filepath.Dir(installation))); err != nil {
		return err
	}
	return filepath.Walk(installation, func(path string, info fs.FileInfo, err error) error {
		if err != nil || info.Mode()&fs.ModeSymlink != 0 {
			return err
		}
		const ownerReadsAndRuns = 0o500
		granted := info.Mode().Perm() & ownerReadsAndRuns
		return os.Chmod(path, info.Mode()|granted>>3|granted>>6) //nolint:gosec // Only root can write there.
	})
}
