package main

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"flsusers/db"
	"flsusers/db/private"
)

type dumpURLCommand struct{}

func (dumpURLCommand) Run(ctx context.Context, flags *databaseFlags) error {
	url, err := flags.dumpURL(ctx)
	if err == nil {
		fmt.Println(url)
	}
	return err
}

var (
	// ourOption is one that pgx knows or passes on as a setting, and that PostgreSQL's own programs refuse.
	ourOption = regexp.MustCompile(`^(?i:default_query_exec_mode|\w+_cache_capacity|pool_\w+|timezone|(statement|lock|idle_\w+)_timeout)=`)
	// beforeQuery allows for a question mark in the password.
	beforeQuery = regexp.MustCompile(`^(\w+://[^/@]*@)?[^?]*`)
)

func (f *databaseFlags) dumpURL(ctx context.Context) (string, error) {
	if f.DatabaseURL != "" && f.DataDir != "" {
		return "", errBothDatabases
	}
	if f.DatabaseURL == "" {
		dir, err := f.privateDir()
		if err != nil {
			return "", err
		}
		return private.RunningURL(dir)
	}
	base := beforeQuery.FindString(f.DatabaseURL)
	query := strings.TrimPrefix(f.DatabaseURL[len(base):], "?")
	options := slices.DeleteFunc(strings.Split(query, "&"), func(option string) bool { return option == "" || ourOption.MatchString(option) })
	if isPooled := strings.Contains(query, "default_query_exec_mode="); isPooled {
		direct, err := pastThePooler(ctx, f.DatabaseURL)
		if err != nil {
			return "", err
		}
		options = append(options, direct.Encode())
	}
	return strings.TrimSuffix(base+"?"+strings.Join(options, "&"), "?"), nil
}

// pastThePooler returns the options that lead to PostgreSQL itself. pg_dump changes its session's
// settings, and a pooler in transaction mode would hand that session on to the service.
func pastThePooler(ctx context.Context, pooledURL string) (url.Values, error) {
	store, err := db.Open(ctx, pooledURL, 1)
	if err != nil {
		return nil, err
	}
	host, port, name, err := store.ServerAddress(ctx)
	direct := url.Values{"port": {port}, "dbname": {name}}
	if host != "" { // Otherwise PostgreSQL is on the pooler's host.
		direct.Set("host", host)
	}
	return direct, errors.Join(err, store.Close())
}
