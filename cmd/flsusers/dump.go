package main

import (
	"context"
	"errors"
	"fmt"

	"flsusers/cmd/flsusers/internal/dburl"
	"flsusers/db"
	"flsusers/db/private"
)

type dumpURLCommand struct{}

func (dumpURLCommand) Run(ctx context.Context, flags *databaseFlags) error {
	direct, err := flags.directURL(ctx)
	if err != nil {
		return err
	}
	if flags.DatabaseURL != "" { // The private database's URL suits libpq as it is.
		direct = dburl.Parse(direct).ForLibpq()
	}
	fmt.Println(direct)
	return nil
}

// directURL leads to PostgreSQL itself. pg_dump changes its session's settings,
// and a pooler in transaction mode would hand that session on to the service.
func (f *databaseFlags) directURL(ctx context.Context) (string, error) {
	switch {
	case f.DatabaseURL != "" && f.DataDir != "":
		return "", errBothDatabases
	case f.DatabaseURL == "":
		dir, err := f.privateDir()
		if err != nil {
			return "", err
		}
		return private.RunningURL(dir)
	case dburl.Parse(f.DatabaseURL).Get("default_query_exec_mode") != "":
		return pastThePooler(ctx, f.DatabaseURL)
	}
	return f.DatabaseURL, nil
}

// pastThePooler asks PostgreSQL for its own address, and puts that into the URL.
func pastThePooler(ctx context.Context, pooledURL string) (string, error) {
	store, err := db.Open(ctx, pooledURL, 1)
	if err != nil {
		return "", err
	}
	host, port, name, err := store.ServerAddress(ctx)
	direct := dburl.Parse(pooledURL)
	direct.Set("port", port)
	direct.Set("dbname", name)
	if host != "" { // Otherwise PostgreSQL is on the pooler's host.
		direct.Set("host", host)
	}
	return direct.String(), errors.Join(err, store.Close())
}
