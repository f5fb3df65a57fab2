package db

import (
	"context"

	"flsusers/db/internal/backup"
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
	return s.backups(access).Write(ctx, file)
}

// Restore reads a backup into a database without users, and returns their number. It does not migrate.
// The file may be a named pipe, or "-" for standard input.
func (s *Store) Restore(ctx context.Context, access DumpAccess, file string) (users int, err error) {
	return s.backups(access).Restore(ctx, file)
}
