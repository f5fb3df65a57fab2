package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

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
}

var briefUse = use{poolSize: 2}

// database is open and migrated.
type database struct {
	*db.Store
	schemaVersion int
	// location is for people, and holds no password.
	location string
}

// with runs work on the database, and then stops whatever it had to start.
func (f *databaseFlags) with(ctx context.Context, use use, work func(database) error) (err error) {
	url, location := f.DatabaseURL, "the PostgreSQL at the given URL"
	if url != "" && f.DataDir != "" {
		return errors.New("give either --database-url (or DATABASE_URL) or --data-dir, not both")
	}
	if url == "" {
		dir := f.DataDir
		if dir == "" && !use.throwaway {
			if dir, err = private.DefaultDir(); err != nil {
				return err
			}
		}
		if location = "private, in " + dir; dir == "" {
			location = "private, thrown away at exit"
		}
		var server *private.Server
		if server, err = private.Start(ctx, dir); err == nil {
			defer func() { err = errors.Join(err, server.Stop()) }()
			url = server.URL()
		} else if errors.Is(err, private.ErrInUse) && !use.alone {
			url, err = private.RunningURL(dir)
		}
		if err != nil {
			return err
		}
	}

	store, err := db.Open(ctx, url, use.poolSize)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, store.Close()) }()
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
