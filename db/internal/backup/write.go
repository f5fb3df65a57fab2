package backup

import (
	"context"
	"errors"
	"io"
)

// Write makes a backup, and returns the number of users.
// A file is written whole or left as it was, and only its owner can read it. Standard output and a named pipe get a stream.
func (d Database) Write(ctx context.Context, file string) (users int, err error) {
	if users, err = d.countUsers(ctx); err != nil {
		return 0, err
	}
	if users == 0 { // It is the wrong database, and must not replace a backup of the right one.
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

	dump := tools.connected(ctx, relay, "pg_dump", append(exclusions, "--format=custom")...)
	if isStream(file) {
		return users, writeStream(ctx, file, func(pipe io.Writer) error {
			dump.Stdout = pipe
			return dump.run()
		})
	}
	return users, writeWhole(file, func(draft string) error {
		// With a file as its standard output, pg_dump 18 would append its table of contents again, and a cut there would go unnoticed.
		dump.Args = append(dump.Args, "--file="+draft)
		return dump.run()
	})
}
