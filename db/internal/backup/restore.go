package backup

import (
	"bufio"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"
)

//go:embed make_room.sql
var makeRoom string

// Restore fills a database that has no users, in one transaction, and returns the number that it then has.
func (d Database) Restore(ctx context.Context, file string, migrations fs.FS) (users int, err error) {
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
	if err := tools.checkFile(ctx, file); err != nil {
		return 0, err
	}
	names, err := createdBy(migrations)
	if err != nil {
		return 0, err
	}
	if err := tools.load(ctx, d.URL, file, names); err != nil {
		if strings.Contains(err.Error(), "permission denied") {
			err = fmt.Errorf("%w\nThe URL's user must own the database", err)
		}
		return 0, fmt.Errorf("nothing was restored: %w", err)
	}
	return d.countUsers(ctx)
}

var ourTable = regexp.MustCompile(`TABLE DATA \S+ user_history `)

// checkFile reads all of it, so that a fault in the file is told from one in the database.
func (t tools) checkFile(ctx context.Context, file string) error {
	isDump, err := hasSignature(file)
	if err != nil {
		return err
	}
	if !isDump {
		return fmt.Errorf("%s is no backup: it is empty, or another kind of file. If you have packed it, unpack it first", file)
	}
	err = t.command(ctx, "pg_restore", "--file="+os.DevNull, "--", file).run()
	if err != nil && strings.Contains(err.Error(), "unsupported version") {
		return fmt.Errorf("%s was made by a newer PostgreSQL, and the newest pg_restore here is %d.\n"+
			"Install the version that it came from, or a later one", file, t.major)
	}
	if err != nil {
		return fmt.Errorf("%s is cut off or damaged, and nothing was restored: copy it again, or take another backup (%w)", file, err)
	}
	contents, err := t.command(ctx, "pg_restore", "--list", "--", file).Output()
	if err == nil && !ourTable.Match(contents) {
		return fmt.Errorf("%s is a backup of some other database, not of flsusers", file)
	}
	return err
}

var creation = regexp.MustCompile(`(?:CREATE (?:TABLE|VIEW|FUNCTION|DOMAIN|TYPE)|RENAME TO) (\w+)`)

// createdBy names what a database holds once it is migrated.
func createdBy(migrations fs.FS) ([]string, error) {
	files, err := fs.Glob(migrations, "migrations/*.sql")
	if err != nil {
		return nil, err
	}
	names := []string{"schema_migrations"}
	for _, file := range files {
		script, err := fs.ReadFile(migrations, file)
		if err != nil {
			return nil, err
		}
		for _, match := range creation.FindAllSubmatch(script, -1) {
			names = append(names, string(match[1]))
		}
	}
	return names, nil
}

// load goes through psql, since pg_restore alone could not make room in the same transaction.
// COMMIT is sent only after the whole script, so that psql keeps nothing of one that breaks off.
func (t tools) load(ctx context.Context, url, file string, ourNames []string) error {
	psql, err := t.connected(ctx, "psql", url, "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", "--set=VERBOSITY=terse")
	if err != nil {
		return err
	}
	input, err := psql.StdinPipe()
	if err != nil {
		return err
	}
	if err := psql.Start(); err != nil {
		return err
	}
	opening := "BEGIN;\n" + strings.Replace(makeRoom, "OUR_NAMES", strings.Join(ourNames, ","), 1)
	sendErr := t.sendScript(ctx, input, opening, file)
	_ = input.Close() // If psql has left, it says why.
	if err := psql.explain(psql.Wait()); err != nil {
		return err
	}
	return sendErr
}

func (t tools) sendScript(ctx context.Context, psql io.Writer, opening, file string) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	unpack := t.command(ctx, "pg_restore", "--file=-", "--no-owner", "--no-privileges", "--no-comments", "--no-tablespaces", "--", file)
	script, err := unpack.StdoutPipe()
	if err != nil {
		return err
	}
	if err := unpack.Start(); err != nil {
		return err
	}
	copyErr := copyForAnyServer(psql, io.MultiReader(strings.NewReader(opening), script))
	if copyErr != nil {
		stop()
	}
	if err := errors.Join(copyErr, unpack.explain(unpack.Wait())); err != nil {
		return err
	}
	_, err = io.WriteString(psql, "SET client_min_messages = error; ANALYZE; COMMIT;\n")
	return err
}

// tooNewSetting is written by pg_restore 17 and later, and refused by earlier servers.
const tooNewSetting = "SET transaction_timeout = 0;"

func copyForAnyServer(to io.Writer, script io.Reader) error {
	lines, output := bufio.NewReader(script), bufio.NewWriter(to)
	for {
		line, readErr := lines.ReadString('\n')
		if strings.TrimSpace(line) != tooNewSetting {
			if _, err := output.WriteString(line); err != nil {
				return err
			}
		}
		if errors.Is(readErr, io.EOF) {
			return output.Flush()
		}
		if readErr != nil {
			return readErr
		}
	}
}
