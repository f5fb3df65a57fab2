package backup

import (
	"context"
	"errors"
	"io"
)

// Write makes a backup, and returns the number of users. A regular file is replaced atomically, and only its owner can read it.
// Standard output or a named pipe gets the backup as a stream.
func (d Database) Write(ctx context.Context, file string) (users int, err error) {
	if users, err = d.countUsers(ctx); err != nil {
		return 0, err
	}
	if users == 0 { // This must be the wrong database, and its dump must not replace a backup of the right one.
		return 0, errors.New("this database has no users: give the same --database-url or --data-dir as to `serve`")
	}
	tools, err := d.toolsToDump(ctx)
	if err != nil {
		return 0, err
	}
	exclusions, err := d.excludeUnreadable(ctx)
	if err != nil {
		return 0, err
	}
	relay, err := d.startRelay(ctx)
	if err != nil {
		return 0, err
	}
	defer relay.Close()

	dump := tools.commandViaRelay(ctx, relay, "pg_dump", append(exclusions, "--format=custom")...)
	if isStream(file) {
		return users, writeStream(ctx, file, func(pipe io.Writer) error {
			dump.Stdout = pipe
			return dump.run()
		})
	}
	return users, writeAtomically(file, func(draft string) error {
		// Use --file. If its standard output were a file, pg_dump 18 would append a second table of contents,
		// and a backup that was truncated there would go unnoticed.
		dump.Args = append(dump.Args, "--file="+draft)
		return dump.run()
	})
}
