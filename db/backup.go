package db

import (
	"context"
	"log/slog"
	"time"

	"flsusers/db/internal/backup"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/securitylog"
	"flsusers/internal/security"
)

// DumpAccess is what PostgreSQL's own programs, such as pg_dump, need to work on the store's database.
type DumpAccess struct {
	// URL connects to PostgreSQL directly, bypassing any pooler. It has the same syntax as for Open.
	URL string
	// ProgramDir, if not empty, is an additional directory in which to look for the programs.
	ProgramDir string
}

func (s *Store) backups(access DumpAccess) backup.Database {
	return backup.Database{DB: s.db, URL: access.URL, ProgramDir: access.ProgramDir, Migrations: migrations}
}

// Backup writes the database to a file, without migrating it first, and returns the number of users.
// The file may be a named pipe, or "-" for standard output.
func (s *Store) Backup(ctx context.Context, access DumpAccess, file string) (users int, err error) {
	users, err = s.backups(access).Write(ctx, file)
	if err != nil {
		s.tryToRecord(ctx, recordEvent(security.BackupFailed))
		return users, err
	}
	s.tryToRecord(ctx, securitylog.RecordBackup)
	return users, nil
}

// Restore loads a backup into a database that has no users, and returns the number of users restored. It does not migrate.
// The file may be a named pipe, or "-" for standard input.
func (s *Store) Restore(ctx context.Context, access DumpAccess, file string) (users int, err error) {
	if users, err = s.backups(access).Restore(ctx, file); err == nil {
		s.tryToRecord(ctx, recordEvent(security.BackupRestored))
	}
	return users, err
}

func recordEvent(kind security.Kind) func(context.Context, *pg.DB) error {
	return func(ctx context.Context, db *pg.DB) error {
		return securitylog.Record(ctx, db, security.Event{Kind: kind})
	}
}

// tryToRecord records a backup or restore in the security log. If that fails, as on a standby, it only logs a warning, because
// the work itself is over. It does not warn if the schema is too old to have a security log.
func (s *Store) tryToRecord(ctx context.Context, record func(context.Context, *pg.DB) error) {
	const timeout = 5 * time.Second
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), timeout)
	defer cancel()
	if err := record(ctx, s.db); err != nil && !pg.HasClass(err, pg.NoSuchTable) {
		slog.Warn("this run could not be recorded in the security log, so the status page will not show it", "error", err)
	}
}
