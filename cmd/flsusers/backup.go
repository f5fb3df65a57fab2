package main

import (
	"context"
	"errors"
	"fmt"

	"flsusers/db"
	"flsusers/db/private"
)

// Neither command migrates. A backup from before an upgrade, once restored, must open in the older release.
var backupUse = use{poolSize: 1, asItIs: true}

type backupCommand struct {
	File string `arg:"" help:"The file to write. An earlier backup of that name is replaced."`
}

func (c *backupCommand) Run(ctx context.Context, flags *databaseFlags) error {
	if err := flags.checkExists(); err != nil {
		return err
	}
	return flags.withDumpAccess(ctx, func(d database, access db.DumpAccess) error {
		users, err := d.Backup(ctx, access, c.File)
		if err == nil {
			fmt.Printf("Saved %s to %s. It holds passwords' hashes and secret keys, so keep it private.\n", countOfUsers(users), c.File)
		}
		return err
	})
}

type restoreCommand struct {
	File string `arg:"" type:"existingfile" help:"The backup to read."`
}

func (c *restoreCommand) Run(ctx context.Context, flags *databaseFlags) error {
	return flags.withDumpAccess(ctx, func(d database, access db.DumpAccess) error {
		users, err := d.Restore(ctx, access, c.File)
		if err == nil {
			fmt.Printf("Restored %s. Stop the service if it runs, and start `flsusers serve` %s.\n", countOfUsers(users), flags.asAdvice())
		}
		return err
	})
}

func countOfUsers(users int) string {
	if users == 1 {
		return "1 user"
	}
	return fmt.Sprintf("%d users", users)
}

// asAdvice says how to name the same database again, without its password.
func (f *databaseFlags) asAdvice() string {
	switch {
	case f.DatabaseURL != "":
		return "with the same database URL"
	case f.DataDir != "":
		return "with --data-dir " + f.DataDir
	}
	return "without --data-dir"
}

// checkExists keeps a private database from being created only to be found empty.
func (f *databaseFlags) checkExists() error {
	if f.DatabaseURL != "" {
		return nil
	}
	dir, err := f.privateDir()
	if err == nil && !private.Exists(dir) {
		return fmt.Errorf("there is no database in %s: give the same --database-url or --data-dir as to `serve`", dir)
	}
	return err
}

func (f *databaseFlags) withDumpAccess(ctx context.Context, work func(database, db.DumpAccess) error) error {
	err := f.with(ctx, backupUse, func(d database) (err error) {
		var access db.DumpAccess
		if access.URL, err = f.dumpURL(ctx); err != nil {
			return err
		}
		if dir, err := f.privateDir(); err == nil && f.DatabaseURL == "" {
			access.ProgramDir, _ = private.BinariesOf(ctx, dir) // They may be downloaded ones. If there are none, the work says so.
		}
		return work(d, access)
	})
	if err != nil && ctx.Err() != nil {
		return errors.New("interrupted, with nothing left half done: run it again")
	}
	return err
}
