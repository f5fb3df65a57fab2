package backup

import (
	"context"
	_ "embed"
	"fmt"
	"log/slog"
	"strings"

	"github.com/uptrace/bun"
)

// selectUnreadable lists the schemas and tables of other programs that our database user may not read, as patterns for pg_dump.
// It never lists our own tables: if one of them cannot be read, the backup must fail.
const selectUnreadable = `WITH schemas AS (
		SELECT oid, '"' || replace(nspname, '"', '""') || '"' AS pattern, has_schema_privilege(oid, 'USAGE') AS is_usable
		FROM pg_namespace WHERE nspname !~ '^pg_' AND nspname <> 'information_schema')
	SELECT 'schema' AS kind, oid, pattern FROM schemas WHERE NOT is_usable
	UNION ALL
	SELECT 'table', pg_class.oid, pattern || '."' || replace(relname, '"', '""') || '"'
	FROM pg_class JOIN schemas ON schemas.oid = relnamespace
	WHERE is_usable AND relkind IN ('r', 'p', 'S')
		AND (NOT has_table_privilege(pg_class.oid, 'SELECT') OR row_security_active(pg_class.oid))
		AND NOT (pg_table_is_visible(pg_class.oid) AND (relname IN (?0) OR pg_class.oid IN (
			SELECT objid FROM pg_depend JOIN pg_class AS owner ON owner.oid = refobjid WHERE owner.relname IN (?0))))`

// hasUnreadableLargeObject selects whether there is a large object that our database user may not read.
// It inspects the grants itself, since only PostgreSQL 18 has a function for this. The grantee 0 is PUBLIC.
const hasUnreadableLargeObject = `SELECT NOT current_setting('is_superuser')::boolean AND EXISTS (
	SELECT FROM pg_largeobject_metadata WHERE NOT EXISTS (
		SELECT FROM aclexplode(coalesce(lomacl, acldefault('L', lomowner)))
		WHERE privilege_type = 'SELECT' AND (grantee = 0 OR pg_has_role(grantee, 'USAGE'))))`

//go:embed needs_unreadable.sql
var needsUnreadable string

// excludeUnreadable returns the arguments that keep pg_dump from failing on another program's private data.
func (d Database) excludeUnreadable(ctx context.Context) (arguments []string, err error) {
	ours, _, err := d.ourObjects()
	if err != nil {
		return nil, err
	}
	var found []struct {
		Kind, Pattern string
		Oid           int64
	}
	if err := d.DB.NewRaw(selectUnreadable, bun.List(ours)).Scan(ctx, &found); err != nil {
		return nil, err
	}
	var excluded []int64
	for _, object := range found {
		slog.Warn("the backup leaves out another program's data, which this database user may not read", object.Kind, object.Pattern)
		arguments = append(arguments, "--exclude-"+object.Kind+"="+object.Pattern)
		excluded = append(excluded, object.Oid)
	}
	if err := d.checkNotNeeded(ctx, ours, excluded); err != nil {
		return nil, err
	}

	var mustSkipLargeObjects bool
	if err := d.DB.NewRaw(hasUnreadableLargeObject).Scan(ctx, &mustSkipLargeObjects); err != nil {
		return nil, err
	}
	if mustSkipLargeObjects { // pg_dump takes all of them or none.
		slog.Warn("the backup leaves out all large objects, since this database user may not read some. They are other programs' data")
		arguments = append(arguments, "--no-blobs")
	}
	return arguments, nil
}

// checkNotNeeded returns an error if one of our tables depends on an excluded object, and so could not be restored from the backup.
func (d Database) checkNotNeeded(ctx context.Context, ours []string, excluded []int64) error {
	if len(excluded) == 0 {
		return nil
	}
	var needs []string
	if err := d.DB.NewRaw(needsUnreadable, bun.List(ours), bun.List(excluded)).Scan(ctx, &needs); err != nil {
		return err
	}
	if len(needs) > 0 {
		return fmt.Errorf("%s, which this database user may not read. A backup could not be restored, so none was made: "+
			"grant the user access, or back up as a superuser", strings.Join(needs, ", and "))
	}
	return nil
}
