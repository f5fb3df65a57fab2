// Package backup writes a database to a file and reads it back, with PostgreSQL's own programs.
// The file is in pg_dump's custom format, so those programs can also read it without us.
package backup

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"regexp"

	"flsusers/db/internal/connect"
	"flsusers/db/internal/pg"
)

// Database is a database to back up or to restore into. It need not be migrated, and this package never migrates it.
type Database struct {
	// DB connects in the same way as the service, possibly through a pooler.
	DB *pg.DB
	// URL leads directly to the same database, bypassing any pooler.
	URL string
	// ProgramDir, if not empty, is one more place where PostgreSQL's programs may be.
	ProgramDir string
	// Migrations contains the folder "migrations". Its scripts are read to tell our tables from those of other programs.
	Migrations fs.FS
}

// countUsers counts all users, including deleted ones. It returns 0 if the table of users does not exist.
func (d Database) countUsers(ctx context.Context) (count int, err error) {
	var hasTable bool
	if err := d.DB.NewRaw("SELECT to_regclass('users') IS NOT NULL").Scan(ctx, &hasTable); err != nil || !hasTable {
		return 0, err
	}
	err = d.DB.NewRaw("SELECT count(*) FROM users").Scan(ctx, &count)
	return count, err
}

// openDirect connects to URL, bypassing any pooler, and checks that it has reached the service's database.
// The address behind a pooler is the one that the server reports for itself, and from here it may lead to another server.
func (d Database) openDirect(ctx context.Context) (*connect.Pool, error) {
	const identity = "SELECT current_database() || ' ' || extract(epoch FROM pg_postmaster_start_time())"
	var served, reached string
	if err := d.DB.NewRaw(identity).Scan(ctx, &served); err != nil {
		return nil, err
	}
	direct, err := connect.Open(d.URL, 1)
	if err != nil {
		return nil, err
	}
	if err := direct.QueryRowContext(ctx, identity).Scan(&reached); err != nil {
		_ = direct.Close()
		return nil, fmt.Errorf("connect to PostgreSQL itself, past any pooler: %w", err)
	}
	if reached != served {
		_ = direct.Close()
		return nil, errors.New("the way past the pooler leads to another database: give the URL of PostgreSQL itself")
	}
	return direct, nil
}

// startRelay checks that URL leads to the service's database, and starts the relay through which pg_dump connects to it.
func (d Database) startRelay(ctx context.Context) (*connect.Relay, error) {
	direct, err := d.openDirect(ctx)
	if err != nil {
		return nil, err
	}
	if err := direct.Close(); err != nil {
		return nil, err
	}
	return connect.StartRelay(ctx, d.URL)
}

// createdName captures the name of each object that a migration creates or renames.
var createdName = regexp.MustCompile(
	`(?:CREATE (?:OR REPLACE |UNLOGGED |UNIQUE |CONSTRAINT )?(?:TABLE|VIEW|SEQUENCE|FUNCTION|DOMAIN|TYPE|INDEX|TRIGGER)` +
		`|ADD CONSTRAINT|RENAME TO) (\w+)`)

// ourObjects returns the names of the objects that our migrations create, and the schema version after the last migration.
func (d Database) ourObjects() (names []string, version int, err error) {
	files, err := fs.Glob(d.Migrations, "migrations/*.sql")
	if err != nil {
		return nil, 0, err
	}
	names = []string{"schema_migrations"}
	for _, file := range files {
		script, err := fs.ReadFile(d.Migrations, file)
		if err != nil {
			return nil, 0, err
		}
		for _, match := range createdName.FindAllSubmatch(script, -1) {
			names = append(names, string(match[1]))
		}
	}
	return names, len(files), nil
}
