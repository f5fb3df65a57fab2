package backup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"regexp"
	"strings"
)

// Restore fills a database that has no users, in one transaction, and returns the number that the service then finds.
// The transaction commits only if the service will find them.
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
	if err := backup.checkWhole(ctx); err != nil {
		return 0, err
	}
	script, err := d.scriptFor(ctx, backup)
	if err != nil {
		return 0, err
	}
	if err := d.load(ctx, backup, script); err != nil {
		return 0, fmt.Errorf("nothing was restored: %w%s", err, adviceOn(err))
	}
	return d.confirm(ctx)
}

// confirm looks at the result through the service's own connection.
func (d Database) confirm(ctx context.Context) (users int, err error) {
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

// load goes through psql, since pg_restore alone could not run our own steps in the same transaction.
func (d Database) load(ctx context.Context, backup archive, script script) error {
	relay, err := d.startRelay(ctx)
	if err != nil {
		return err
	}
	defer relay.Close()
	psql := backup.tools.connected(ctx, relay, "psql", "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", "--set=VERBOSITY=terse")
	input, err := psql.StdinPipe()
	if err != nil {
		return err
	}
	if err := psql.Start(); err != nil {
		return err
	}
	sendErr := sendScript(ctx, input, backup, script)
	_ = input.Close() // If psql has left, it says why.
	if err := psql.explain(psql.Wait()); err != nil {
		return err
	}
	if sendErr != nil {
		return sendErr
	}
	for line := range strings.Lines(psql.complaints.String()) {
		slog.Warn(strings.TrimSpace(strings.TrimPrefix(line, "WARNING:")))
	}
	return nil
}

// sendScript sends the closing, with its COMMIT, only after the whole backup. So psql keeps nothing of one that breaks off.
func sendScript(ctx context.Context, psql io.Writer, backup archive, script script) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	unpack, err := backup.unpack(ctx, "--file=-", "--no-owner", "--no-privileges", "--no-comments", "--no-tablespaces")
	if err != nil {
		return err
	}
	statements, err := unpack.StdoutPipe()
	if err != nil {
		return err
	}
	if _, err := io.WriteString(psql, script.opening); err != nil {
		return err
	}
	if err := unpack.Start(); err != nil {
		return err
	}
	copyErr := copyForAnyServer(psql, statements)
	if copyErr != nil {
		stop()
	}
	if err := errors.Join(copyErr, unpack.explain(unpack.Wait())); err != nil {
		return err
	}
	_, err = io.WriteString(psql, script.closing)
	return err
}
