package backup

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"regexp"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
)

var errCommitUnanswered = errors.New("the connection ended while the restore was being committed. " +
	"Run it again: if it then says that the database has users, the restore is complete")

// Restore loads a backup into a database that has no users, and returns the number of users that the service then finds.
// It works in one transaction, which commits only if the service will be able to find the users.
func (d Database) Restore(ctx context.Context, file string) (users int, err error) {
	if users, err = d.countUsers(ctx); err != nil {
		return 0, err
	}
	if users > 0 {
		return 0, errors.New("this database has users, and is left as it is: restore into a new --data-dir, or into a new, empty database")
	}
	tools, err := d.toolsToRestore(ctx)
	if err != nil {
		return 0, err
	}
	backup, err := openArchive(ctx, tools, file)
	if err != nil {
		return 0, err
	}
	defer backup.close()
	if err := backup.checkIntegrity(ctx); err != nil {
		return 0, err
	}
	script, err := d.scriptFor(ctx, backup)
	if err != nil {
		return 0, err
	}
	err = d.load(ctx, backup, script)
	if errors.Is(err, errCommitUnanswered) {
		return 0, err
	}
	if err != nil {
		return 0, fmt.Errorf("nothing was restored: %w%s", err, adviceOn(err))
	}
	return d.verifyRestored(ctx)
}

// verifyRestored counts the restored users through the service's own connection, and fails if it finds none.
func (d Database) verifyRestored(ctx context.Context) (users int, err error) {
	users, err = d.countUsers(ctx)
	if err == nil && users == 0 {
		err = errors.New("it finds no users")
	}
	if err != nil {
		return 0, fmt.Errorf("the backup was stored, but the service cannot read it: %w", err)
	}
	return users, nil
}

var lacksOwnership = regexp.MustCompile(`permission denied for (database|schema)`)

func adviceOn(err error) string {
	if lacksOwnership.MatchString(err.Error()) {
		return "\nThe URL's user must own the database, or be allowed to create tables in each schema of the backup"
	}
	return ""
}

// load restores the backup in one transaction, and logs the warnings after the commit. We run pg_restore's script ourselves,
// since neither pg_restore nor psql can skip one failed object and keep the rest of a transaction.
func (d Database) load(ctx context.Context, backup archive, script script) error {
	direct, err := d.openDirect(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = direct.Close() }()
	session, err := direct.Conn(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = session.Close() }()
	return session.Raw(func(driverConn any) error {
		conn := driverConn.(*stdlib.Conn).Conn().PgConn() //nolint:forcetypeassert // Our pools have no other driver.
		defer func() { _ = conn.Close(ctx) }()            // Closing rolls back whatever is not committed.
		return runScript(ctx, conn, backup, script)
	})
}

func runScript(ctx context.Context, conn *pgconn.PgConn, backup archive, script script) error {
	l := &loader{conn: conn, facts: script.facts, required: map[string]bool{}, isLeftOut: map[string]bool{}}
	if err := l.exec(ctx, script.opening); err != nil {
		return err
	}
	if err := backup.forEachStatement(ctx, func(s statement) error { return l.load(ctx, s) }); err != nil {
		return err
	}
	if err := l.exec(ctx, script.closing); err != nil {
		return err
	}
	moves := conn.ExecParams(ctx, noteOnMove, nil, nil, nil, nil).Read()
	if moves.Err != nil {
		return moves.Err
	}
	if err := l.exec(ctx, "COMMIT"); err != nil {
		if conn.IsClosed() {
			return fmt.Errorf("%w (%w)", errCommitUnanswered, err)
		}
		return err
	}
	for _, omitted := range l.leftOut {
		slog.Warn(omitted.String())
	}
	for _, row := range moves.Rows {
		slog.Warn(string(row[0]))
	}
	return nil
}
