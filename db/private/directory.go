package private

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

// The entries of a data directory.
const (
	lockName    = "lock"
	logName     = "postgres.log"
	clusterName = "postgres"
	// draftName is where initdb works, so that a cluster is either whole or absent.
	draftName = "postgres.new"
)

// DefaultDir is where the database is kept unless the user says otherwise.
func DefaultDir() (string, error) {
	if os.Geteuid() == 0 {
		return "/var/lib/flsusers", nil // PostgreSQL refuses to run as root, and nobody else can enter root's home.
	}
	if runtime.GOOS == "darwin" || runtime.GOOS == "windows" {
		dir, err := os.UserConfigDir()
		return filepath.Join(dir, "flsusers"), err
	}
	home, err := os.UserHomeDir()
	if err != nil && os.Getenv("XDG_DATA_HOME") == "" {
		return "", errors.New("there is no home directory to keep the database in: give --data-dir")
	}
	return filepath.Join(cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share")), "flsusers"), nil
}

// Exists reports whether dir may hold a database. Start would otherwise create one.
func Exists(dir string) bool {
	_, err := os.Lstat(filepath.Join(dir, clusterName))
	return !errors.Is(err, fs.ErrNotExist)
}

// additions are the paths that a start has created, in the order in which they can be removed.
type additions struct {
	// inner are the database's files, which the lock guards. outer are the lock and the folders around it.
	inner, outer []string
}

// missing returns those of the paths that do not exist.
func missing(paths ...string) []string {
	return slices.DeleteFunc(paths, func(path string) bool {
		_, err := os.Lstat(path)
		return !errors.Is(err, fs.ErrNotExist)
	})
}

// withParents returns the directory and each one above it, except for the root.
func withParents(dir string) (dirs []string) {
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		dirs = append(dirs, dir)
	}
	return dirs
}

// makeDataDir creates the directory. Under root it also lets PostgreSQL's user
// pass through, unless the directory holds files of someone else's.
func makeDataDir(dir string) error {
	if os.Geteuid() != 0 {
		return os.MkdirAll(dir, 0o700)
	}
	if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) && filepath.Dir(dir) != dir {
		if _, err := os.Stat(filepath.Dir(dir)); errors.Is(err, fs.ErrNotExist) {
			if err := makeDataDir(filepath.Dir(dir)); err != nil {
				return err
			}
		}
		if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
			return err
		}
	}
	entries, err := os.ReadDir(dir)
	foreign := func(e fs.DirEntry) bool {
		return !slices.Contains([]string{lockName, logName, clusterName, draftName}, e.Name())
	}
	if err != nil || slices.ContainsFunc(entries, foreign) {
		return err
	}
	return letOthersPass(dir)
}

func letOthersPass(dir string) error {
	info, err := os.Stat(dir)
	if err != nil {
		return err
	}
	return os.Chmod(dir, info.Mode()|0o011)
}
