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

// DumpAccess is what PostgreSQL's own programs need to work on the store's database.
type DumpAccess struct {
	// URL leads past any pooler. It is read as Open reads it.
	URL string
	// ProgramDir, if not empty, is one more place where the programs may be.
	ProgramDir string
}

func (s *Store) backups(access DumpAccess) backup.Database {
	return backup.Database{DB: s.db, URL: access.URL, ProgramDir: access.ProgramDir, Migrations: migrations}
}

// Backup writes the database to a file, in the storage format that it has, and returns the number of users.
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

// Restore reads a backup into a database without users, and returns their number. It does not migrate.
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

// tryToRecord only warns if it fails, as on a standby, since the work itself is done. An older storage format has no log to write to.
func (s *Store) tryToRecord(ctx context.Context, record func(context.Context, *pg.DB) error) {
	const patience = 5 * time.Second
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
	defer cancel()
	if err := record(ctx, s.db); err != nil && !pg.HasClass(err, pg.NoSuchTable) {
		slog.Warn("this run could not be recorded in the security log, so the status page will not show it", "error", err)
	}
}
