package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/jackc/pgx/v5/pgconn"

	"flsusers/db"
	"flsusers/db/private"
)

type databaseFlags struct {
	DatabaseURL string `env:"FLSUSERS_DATABASE_URL,DATABASE_URL" placeholder:"URL" help:"The PostgreSQL to use. Without it, a private one runs in --data-dir."`
	DataDir     string `placeholder:"DIR" help:"Where the private PostgreSQL is kept. The default is in the user's data directory, or /var/lib/flsusers for root."`
}

// use says what a command needs of the database.
type use struct {
	poolSize int
	// alone refuses a private database that another process runs, instead of joining it.
	alone bool
	// throwaway uses a temporary private database unless a directory is named.
	throwaway bool
	// asItIs leaves the database unmigrated.
	asItIs bool
}

var briefUse = use{poolSize: 2}

// database is open, and migrated unless its use says otherwise.
type database struct {
	*db.Store
	schemaVersion int
	// location is for people, and holds no password.
	location string
}

var errBothDatabases = errors.New("give either --database-url (or DATABASE_URL) or --data-dir, not both")

// with runs work on the database, and then stops whatever it had to start.
func (f *databaseFlags) with(ctx context.Context, use use, work func(database) error) (err error) {
	if f.DatabaseURL != "" && f.DataDir != "" {
		return errBothDatabases
	}
	if f.DatabaseURL != "" {
		return withURL(ctx, f.DatabaseURL, "the PostgreSQL at the given URL", use, work)
	}

	private.ForgetClientSettings()
	dir, location := "", "private, thrown away at exit"
	if f.DataDir != "" || !use.throwaway {
		if dir, err = f.privateDir(); err != nil {
			return err
		}
		location = "private, in " + dir
	}
	server, err := private.Start(ctx, dir)
	if errors.Is(err, private.ErrInUse) && !use.alone {
		url, err := private.RunningURL(dir)
		if err != nil {
			return err
		}
		return withURL(ctx, url, location, use, work)
	}
	if err != nil {
		return err
	}
	return withOwnServer(ctx, server, location, use, work)
}

// withOwnServer runs work, and stops the server. A command that fails leaves no new, empty database, which would pass for a real one.
func withOwnServer(ctx context.Context, server *private.Server, location string, use use, work func(database) error) error {
	isEmpty := true
	err := withURL(ctx, server.URL(), location, use, func(d database) error {
		err := work(d)
		isEmpty = err != nil && d.isSurelyEmpty(context.WithoutCancel(ctx))
		return err
	})
	if err != nil && isEmpty && !use.alone { // The service's database is never removed: it may have run for months.
		return errors.Join(err, server.Abandon())
	}
	return errors.Join(err, server.Stop())
}

// isSurelyEmpty reports whether the database has no club, or not even tables. It is false if the database does not answer.
func (d database) isSurelyEmpty(ctx context.Context) bool {
	const undefinedTable = "42P01"
	installation, err := d.Installation(ctx)
	if refusal, isRefusal := errors.AsType[*pgconn.PgError](err); isRefusal {
		return refusal.Code == undefinedTable
	}
	return err == nil && installation.Empty
}

func (f *databaseFlags) privateDir() (string, error) {
	if f.DataDir != "" {
		return f.DataDir, nil
	}
	return private.DefaultDir()
}

func withURL(ctx context.Context, url, location string, use use, work func(database) error) (err error) {
	store, err := db.Open(ctx, url, use.poolSize)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, store.Close()) }()
	if use.asItIs {
		return work(database{Store: store, location: location})
	}
	schemaVersion, err := store.Migrate(ctx)
	if err != nil {
		return err
	}
	return work(database{store, schemaVersion, location})
}

// warnIfDemo is for commands that add real people.
func (d database) warnIfDemo(ctx context.Context) {
	if installation, err := d.Installation(ctx); err == nil && installation.Demo {
		slog.Warn("this is a demo database: its administrator's password is well known, and it is served only with --demo")
	}
}

type migrateCommand struct{}

func (migrateCommand) Run(ctx context.Context, flags *databaseFlags) error {
	return flags.with(ctx, briefUse, func(d database) error {
		fmt.Printf("The database is up to date, at schema version %d.\n", d.schemaVersion)
		return nil
	})
}
