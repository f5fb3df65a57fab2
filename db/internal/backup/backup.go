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

// Database is one that need not be migrated, and is not by anything here.
type Database struct {
	// DB is connected as the service is.
	DB *pg.DB
	// URL leads to the same database, past any pooler.
	URL string
	// ProgramDir, if not empty, is one more place where PostgreSQL's programs may be.
	ProgramDir string
	// Migrations has the folder "migrations". They tell our tables from those of other programs.
	Migrations fs.FS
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

// openDirect connects past any pooler, and checks that this leads to the service's database.
// The address behind a pooler is the server's own idea of it, and may be another server's from here.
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

// startRelay opens the way to the service's database for pg_dump.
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

var creation = regexp.MustCompile(
	`(?:CREATE (?:OR REPLACE |UNLOGGED |UNIQUE |CONSTRAINT )?(?:TABLE|VIEW|SEQUENCE|FUNCTION|DOMAIN|TYPE|INDEX|TRIGGER)` +
		`|ADD CONSTRAINT|RENAME TO) (\w+)`)

// ourObjects names what a database holds once it is migrated, and returns the schema version that it then has.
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
		for _, match := range creation.FindAllSubmatch(script, -1) {
			names = append(names, string(match[1]))
		}
	}
	return names, len(files), nil
}
