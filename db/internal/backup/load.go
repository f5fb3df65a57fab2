package backup

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// loader runs a backup's statements in an open transaction. If one of our own objects fails, the restore fails.
// Any other object that fails is left out, together with everything that depends on it.
type loader struct {
	conn  *pgconn.PgConn
	facts restoreFacts
	// required and isLeftOut are keyed by object id.
	required, isLeftOut map[string]bool
	// leftOut lists the omitted objects in the order of the backup.
	leftOut []omission
}

// omission is an object that was left out.
type omission struct {
	object object
	reason string
}

func (o omission) String() string {
	return fmt.Sprintf("%s was left out: %s", o.object, o.reason)
}

func (l *loader) load(ctx context.Context, s statement) error {
	if l.isRequired(s) {
		l.required[s.object.id] = true
		return l.explain(s.object, l.run(ctx, s))
	}
	return l.runOrLeaveOut(ctx, s)
}

var referencedTable = regexp.MustCompile(`\) REFERENCES (.+?)\.(\w+|"[^"]*")\(`)

// isRequired reports whether the service needs the statement. A statement about one of our tables may still be optional,
// since other programs may have added triggers, keys and more to our tables.
func (l *loader) isRequired(s statement) bool {
	if s.object.id == "" {
		return true
	}
	if !slices.Contains(l.facts.Schemas, s.object.schema) || s.isSearchIndex() { // Search works without its index.
		return false
	}
	isOurs := func(name string) bool { return slices.Contains(l.facts.Names, name) }
	table, part, _ := strings.Cut(s.object.name, " ")
	switch s.object.kind {
	case "TABLE", "TABLE DATA", "VIEW", "TYPE", "DOMAIN", "INDEX":
		return isOurs(s.object.name)
	case "FUNCTION":
		function, _, _ := strings.Cut(s.object.name, "(")
		return isOurs(function)
	case "TRIGGER", "CHECK CONSTRAINT":
		return isOurs(table) && isOurs(part)
	case "CONSTRAINT", "DEFAULT":
		return isOurs(table)
	case "FK CONSTRAINT":
		target := referencedTable.FindStringSubmatch(s.sql)
		return isOurs(table) && target != nil && strings.Trim(target[1], `"`) == s.object.schema && isOurs(target[2])
	case "SEQUENCE", "SEQUENCE SET": // PostgreSQL names an identity column's sequence, so we know it by the table that it depends on.
		return isOurs(s.object.name) || slices.ContainsFunc(s.object.needs, func(id string) bool { return l.required[id] })
	}
	return false
}

// runOrLeaveOut runs an optional statement under a savepoint. It leaves the object out if PostgreSQL refuses the statement,
// or if the object depends on one that was left out.
func (l *loader) runOrLeaveOut(ctx context.Context, s statement) error {
	if l.isLeftOut[s.object.id] {
		return nil
	}
	// A dependency may have failed because its name is taken. This statement would then change the existing object of that name.
	for _, missing := range l.missingFor(s.object) {
		if missing.object.kind != "SCHEMA" { // An extension can do without its schema, if it is installed in another one.
			l.leaveOut(s.object, "it needs "+missing.object.String())
			return nil
		}
	}
	if err := l.exec(ctx, "SAVEPOINT optional"); err != nil {
		return err
	}
	err := l.run(ctx, s)
	if err == nil {
		return l.exec(ctx, "RELEASE optional")
	}
	refusal, isRefusal := errors.AsType[*pgconn.PgError](err)
	if !isRefusal || serverFaultCodes.MatchString(refusal.Code) {
		return l.explain(s.object, err)
	}
	l.leaveOut(s.object, refusal.Message)
	return l.exec(ctx, "ROLLBACK TO optional; RELEASE optional")
}

// serverFaultCodes matches the error codes that are not the object's fault: a deadlock, a lack of disk or memory, a cancellation.
var serverFaultCodes = regexp.MustCompile(`^(40|53|57)`)

func (l *loader) leaveOut(o object, reason string) {
	l.isLeftOut[o.id] = true
	l.leftOut = append(l.leftOut, omission{o, reason})
}

// missingFor lists the object's dependencies that were left out.
func (l *loader) missingFor(o object) (missing []omission) {
	for _, omitted := range l.leftOut {
		holdsItsContent := o.kind == "BLOBS" && omitted.object.kind == "BLOB" // pg_dump 16 and earlier do not list this dependency.
		if holdsItsContent || slices.Contains(o.needs, omitted.object.id) {
			missing = append(missing, omitted)
		}
	}
	return missing
}

// explain adds the object's name to its error, and any omitted dependencies that may have caused the error.
func (l *loader) explain(o object, err error) error {
	if err == nil || o.id == "" {
		return err
	}
	err = fmt.Errorf("%s: %w", o, err)
	for _, missing := range l.missingFor(o) {
		err = fmt.Errorf("%w\n%s", err, missing)
	}
	return err
}

func (l *loader) run(ctx context.Context, s statement) error {
	if s.rows == nil {
		return l.exec(ctx, s.adapted())
	}
	_, err := l.conn.CopyFrom(ctx, s.rows, s.sql)
	return err
}

func (l *loader) exec(ctx context.Context, sql string) error {
	return l.conn.Exec(ctx, sql).Close()
}
