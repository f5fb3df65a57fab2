package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/signal"
	"syscall"

	"flsusers/cmd/flsusers/internal/dburl"
	"flsusers/db"
	"flsusers/db/private"
)

// Neither command migrates. A backup from before an upgrade, once restored, must open in the older release.
var backupUse = use{poolSize: 1, asItIs: true}

type backupCommand struct {
	File string `arg:"" help:"The file to write, or - for standard output. An earlier backup of that name is replaced."`
}

func (c *backupCommand) Run(ctx context.Context, flags *databaseFlags) error {
	if err := flags.checkExists(); err != nil {
		return err
	}
	file, name, messages := c.File, c.File, io.Writer(os.Stdout)
	if file == "-" || isNameOf(file, os.Stdout) {
		file, name, messages = "-", "standard output", reserveStandardOutput()
	}
	flags.allowStandby(ctx)
	return flags.withDumpAccess(ctx, func(ctx context.Context, d database, access db.DumpAccess) error {
		users, err := d.Backup(ctx, access, file)
		if err == nil {
			const saved = "Saved %s to %s. It holds passwords' hashes and secret keys, so keep it private.\n"
			_, _ = fmt.Fprintf(messages, saved, countOfUsers(users), name) // The backup is good even if nobody reads this.
		}
		return err
	})
}

// allowStandby lets the URL lead to a read-only server, if none of its hosts accepts writes. A backup needs to write nothing.
func (f *databaseFlags) allowStandby(ctx context.Context) {
	const option = "target_session_attrs"
	readOnly := dburl.Parse(f.DatabaseURL)
	if f.DatabaseURL == "" || readOnly.Get(option) != "" || answers(ctx, f.DatabaseURL) {
		return
	}
	readOnly.Set(option, "read-only")
	if answers(ctx, readOnly.String()) {
		f.DatabaseURL = readOnly.String()
	}
}

func answers(ctx context.Context, url string) bool {
	store, err := db.Open(ctx, url, 1)
	return err == nil && store.Close() == nil
}

// isNameOf recognises a standard stream under any name, such as /dev/stdout.
func isNameOf(name string, stream *os.File) bool {
	named, err := os.Stat(name)
	return err == nil && leadsTo(stream, named)
}

func leadsTo(stream *os.File, file os.FileInfo) bool {
	info, err := stream.Stat()
	return err == nil && os.SameFile(info, file)
}

// reserveStandardOutput keeps everything but the backup out of standard output, and returns where messages go instead.
func reserveStandardOutput() io.Writer {
	// A closed pipe is then an error, and does not kill us without a word.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	if output, err := os.Stdout.Stat(); err == nil && leadsTo(os.Stderr, output) { // As after 2>&1.
		slog.SetDefault(slog.New(slog.DiscardHandler))
		return io.Discard
	}
	return os.Stderr
}

type restoreCommand struct {
	File string `arg:"" type:"existingfile" help:"The backup to read, or - for standard input."`
}

func (c *restoreCommand) Run(ctx context.Context, flags *databaseFlags) error {
	file := c.File
	if isNameOf(file, os.Stdin) {
		file = "-"
	}
	return flags.withDumpAccess(ctx, func(ctx context.Context, d database, access db.DumpAccess) error {
		users, err := d.Restore(ctx, access, file)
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

func (f *databaseFlags) withDumpAccess(ctx context.Context, work func(context.Context, database, db.DumpAccess) error) error {
	if !signal.Ignored(syscall.SIGHUP) { // A closed terminal interrupts the work as Ctrl-C does, except under nohup.
		var stop context.CancelFunc
		ctx, stop = signal.NotifyContext(ctx, syscall.SIGHUP)
		defer stop()
	}
	err := f.with(ctx, backupUse, func(d database) (err error) {
		var access db.DumpAccess
		if access.URL, err = f.directURL(ctx); err != nil {
			return err
		}
		if dir, err := f.privateDir(); err == nil && f.DatabaseURL == "" {
			access.ProgramDir, _ = private.BinariesOf(ctx, dir) // They may be downloaded ones. If there are none, the work says so.
		}
		return work(ctx, d, access)
	})
	if err != nil && ctx.Err() != nil {
		return errors.New("interrupted, with no file or database left half written: run it again")
	}
	return err
}
