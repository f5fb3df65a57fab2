package backup

import (
	"context"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
)

// signature starts every backup.
const signature = "PGDMP"

// readSignature reads the first bytes, and reports whether they are a backup's.
func readSignature(file io.Reader) (bool, error) {
	start, err := io.ReadAll(io.LimitReader(file, int64(len(signature))))
	return string(start) == signature, err
}

// archive is a backup that is open for reading.
type archive struct {
	// name is what error messages call the backup.
	name  string
	file  *os.File
	tools tools
	// isCopy means that the file is our own copy of a stream.
	isCopy bool
}

// openArchive opens a backup file. If the name is that of a stream, it first copies the whole stream to a temporary file.
func openArchive(ctx context.Context, tools tools, file string) (a archive, err error) {
	a = archive{name: file, tools: tools, isCopy: isStream(file)}
	if !a.isCopy {
		a.file, err = os.Open(file) //nolint:gosec // The operator has named it.
		return a, err
	}
	if file == standardStream {
		a.name = "standard input"
	}
	if a.file, err = os.CreateTemp("", "flsusers-restore-"); err != nil {
		return a, fmt.Errorf("a temporary copy of %s cannot be made: %w", a.name, err)
	}
	_ = os.Remove(a.file.Name()) // Once unlinked, the copy vanishes with this process, even if it is killed. Windows refuses this.
	if err := readStream(ctx, file, a.file); err != nil {
		a.close()
		return a, err
	}
	return a, nil
}

func (a archive) close() {
	_ = a.file.Close()
	if a.isCopy {
		_ = os.Remove(a.file.Name()) // Except on Windows, it is gone already.
	}
}

// unpack returns a pg_restore command that reads the archive from its start.
func (a archive) unpack(ctx context.Context, args ...string) (*command, error) {
	c := a.tools.command(ctx, "pg_restore", args...)
	c.Stdin = a.file
	_, err := a.file.Seek(0, io.SeekStart)
	return c, err
}

// checkIntegrity has pg_restore read the whole archive, so that a damaged file is not mistaken for a problem with the database.
func (a archive) checkIntegrity(ctx context.Context) error {
	isBackup, err := readSignature(io.NewSectionReader(a.file, 0, int64(len(signature))))
	if err != nil {
		return err
	}
	if !isBackup {
		return fmt.Errorf("%s is no backup: it is empty, or another kind of file. If you have packed it, unpack it first", a.name)
	}
	trial, err := a.unpack(ctx, "--file="+os.DevNull)
	if err != nil {
		return err
	}
	switch err := trial.run(); {
	case err == nil:
		return nil
	case strings.Contains(err.Error(), "unsupported version"):
		return fmt.Errorf("%s was made by a newer PostgreSQL, and the newest pg_restore here is %d.\n"+
			"Install the version that it came from, or a later one", a.name, a.tools.major)
	default:
		return fmt.Errorf("%s is cut off or damaged, and nothing was restored: copy it again, or take another backup (%w)", a.name, err)
	}
}

// forEachStatement calls run for each SQL statement in the archive. It returns nil only if it has read the whole archive.
func (a archive) forEachStatement(ctx context.Context, run func(statement) error) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	unpack, err := a.unpack(ctx, "--file=-", "--verbose", "--no-owner", "--no-privileges", "--no-comments", "--no-tablespaces")
	if err != nil {
		return err
	}
	unpack.Stderr = nil // --verbose lists every object there, and checkIntegrity has already reported any damage.
	script, err := unpack.StdoutPipe()
	if err != nil {
		return err
	}
	if err := unpack.Start(); err != nil {
		return err
	}
	if err := splitScript(script, run); err != nil {
		stop()
		_ = script.Close()
		_ = unpack.Wait() // Its error would only say that we stopped it.
		return err
	}
	return unpack.explain(unpack.Wait())
}

var ourTable = regexp.MustCompile(`TABLE DATA (.+?) user_history `)

// ourSchemas lists the schemas in which the archive has our tables. It fails if there is none.
func (a archive) ourSchemas(ctx context.Context) (schemas []string, err error) {
	list, err := a.unpack(ctx, "--list")
	if err != nil {
		return nil, err
	}
	contents, err := list.Output()
	if err != nil {
		return nil, list.explain(err)
	}
	for _, match := range ourTable.FindAllSubmatch(contents, -1) {
		schemas = append(schemas, string(match[1]))
	}
	if schemas == nil {
		return nil, fmt.Errorf("%s is a backup of some other database, not of flsusers", a.name)
	}
	return schemas, nil
}
