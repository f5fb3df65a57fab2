package backup

import (
	"context"
	"errors"
	"io"
	"log/slog"

	"github.com/uptrace/bun"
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

// unreadable lists the schemas and tables of other programs that our user may not read, as patterns for pg_dump.
// Our own tables are never among them: if one cannot be read, the backup must fail.
const unreadable = `WITH schemas AS (
		SELECT oid, '"' || replace(nspname, '"', '""') || '"' AS pattern, has_schema_privilege(oid, 'USAGE') AS is_usable
		FROM pg_namespace WHERE nspname !~ '^pg_' AND nspname <> 'information_schema')
	SELECT 'schema' AS kind, pattern FROM schemas WHERE NOT is_usable
	UNION ALL
	SELECT 'table', pattern || '."' || replace(relname, '"', '""') || '"'
	FROM pg_class JOIN schemas ON schemas.oid = relnamespace
	WHERE is_usable AND relkind IN ('r', 'p', 'S')
		AND (NOT has_table_privilege(pg_class.oid, 'SELECT') OR row_security_active(pg_class.oid))
		AND NOT (pg_table_is_visible(pg_class.oid) AND (relname IN (?0) OR pg_class.oid IN (
			SELECT objid FROM pg_depend JOIN pg_class AS owner ON owner.oid = refobjid WHERE owner.relname IN (?0))))`

// excludeUnreadable returns the arguments that keep pg_dump from failing on another program's private data.
func (d Database) excludeUnreadable(ctx context.Context) (arguments []string, err error) {
	ours, _, err := d.ourObjects()
	if err != nil {
		return nil, err
	}
	var found []struct{ Kind, Pattern string }
	if err := d.DB.NewRaw(unreadable, bun.List(ours)).Scan(ctx, &found); err != nil {
		return nil, err
	}
	for _, object := range found {
		slog.Warn("the backup leaves out another program's data, which this database user may not read", object.Kind, object.Pattern)
		arguments = append(arguments, "--exclude-"+object.Kind+"="+object.Pattern)
	}
	return arguments, nil
}
