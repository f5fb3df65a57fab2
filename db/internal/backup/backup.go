// Package backup writes a database to a file and reads it back, with PostgreSQL's own programs.
// The file is in pg_dump's custom format, so those programs can also read it without us.
package backup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"flsusers/db/internal/pg"
)

// Database is one that need not be migrated, and is not by anything here.
type Database struct {
	DB *pg.DB
	// URL leads PostgreSQL's programs to the same database.
	URL string
	// ProgramDir, if not empty, is one more place where those may be.
	ProgramDir string
}

// signature starts every backup.
const signature = "PGDMP"

// Write makes a backup that only its owner can read, and returns the number of users. If it fails, the file is as it was.
func (d Database) Write(ctx context.Context, file string) (users int, err error) {
	if target, err := filepath.EvalSymlinks(file); err == nil {
		file = target
	}
	if err := checkReplaceable(file); err != nil {
		return 0, err
	}
	if users, err = d.countUsers(ctx); err != nil {
		return 0, err
	}
	if users == 0 { // It is the wrong database, and must not replace a backup of the right one.
		return 0, errors.New("this database has no users: give the same --database-url or --data-dir as to `serve`")
	}
	tools, err := d.toolsToDump(ctx)
	if err != nil {
		return 0, err
	}
	return users, writeWhole(file, func(draft string) error {
		// Through its standard output, pg_dump 18 would append its table of contents again, and a cut there would go unnoticed.
		dump, err := tools.connected(ctx, "pg_dump", d.URL, "--format=custom", "--file="+draft)
		if err != nil {
			return err
		}
		return dump.run()
	})
}

// countUsers counts the deleted ones too, and is 0 for a database without tables.
func (d Database) countUsers(ctx context.Context) (count int, err error) {
	var hasTable bool
	if err := d.DB.NewRaw("SELECT to_regclass('users') IS NOT NULL").Scan(ctx, &hasTable); err != nil || !hasTable {
		return 0, err
	}
	err = d.DB.NewRaw("SELECT count(*) FROM users").Scan(ctx, &count)
	return count, err
}

// checkReplaceable keeps a mistyped name from costing another file.
func checkReplaceable(file string) error {
	info, err := os.Lstat(file)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is not a file: name one, such as flsusers.dump", file)
	case info.Size() == 0:
		return nil
	}
	isBackup, err := hasSignature(file)
	if err == nil && !isBackup {
		return fmt.Errorf("%s exists and is no backup: choose another name", file)
	}
	return err
}

func hasSignature(file string) (bool, error) {
	opened, err := os.Open(file) //nolint:gosec // The operator has named it.
	if err != nil {
		return false, err
	}
	defer opened.Close()
	start, err := io.ReadAll(io.LimitReader(opened, int64(len(signature))))
	return string(start) == signature, err
}

// writeWhole fills a draft beside the file, which takes the file's name only once it is on the disk.
func writeWhole(file string, fill func(draft string) error) error {
	dir := filepath.Dir(file)
	draft, err := os.CreateTemp(dir, "."+filepath.Base(file)+".unfinished-") // Its mode is 0600.
	if err != nil {
		return fmt.Errorf("cannot write into the folder %s: %w", dir, errors.Unwrap(err))
	}
	defer func() { _ = os.Remove(draft.Name()) }() // After a success it is gone already.
	if err := errors.Join(fill(draft.Name()), draft.Sync(), draft.Close()); err != nil {
		return err
	}
	if err := os.Rename(draft.Name(), file); err != nil {
		return err
	}
	if folder, err := os.Open(dir); err == nil { //nolint:gosec // As above.
		_ = folder.Sync() // Not every system can sync a folder.
		_ = folder.Close()
	}
	return nil
}
