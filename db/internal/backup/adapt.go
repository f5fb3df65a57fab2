package backup

import (
	"fmt"
	"regexp"
	"strings"
)

// unwantedLine matches the lines of pg_restore's script that we do not run.
var unwantedLine = regexp.MustCompile(`^(` + strings.Join([]string{
	`BEGIN;|COMMIT;`,                        // These surround large objects, and would end our transaction.
	`\\(un)?restrict \w+`,                   // These are for psql.
	`SET transaction_timeout = 0;`,          // Servers before version 17 refuse it.
	`SET default_table_access_method = .+;`, // The source's method may be missing here.
}, "|") + `)$`)

var (
	schemaCreation   = regexp.MustCompile(`^CREATE SCHEMA (.+);$`)
	trigramOperators = regexp.MustCompile(`(\w+|("[^"]*")+)\.gin_trgm_ops`)
)

func (s statement) isSearchIndex() bool {
	return s.object.kind == "INDEX" && trigramOperators.MatchString(s.sql)
}

// adapted returns the statement's SQL, changed where it would tie a backup to the database that it came from.
func (s statement) adapted() string {
	// The schema may already exist, if someone has created it for us.
	if match := schemaCreation.FindStringSubmatch(s.sql); match != nil {
		return "DO " + quote(fmt.Sprintf("BEGIN IF to_regnamespace(%s) IS NULL THEN %s END IF; END", quote(match[1]), s.sql))
	}
	// The search index names the schema that pg_trgm had in the source database. In the target, pg_trgm may be in another schema.
	if s.isSearchIndex() {
		return `SELECT set_config('search_path', extnamespace::regnamespace::text, true) FROM pg_extension WHERE extname = 'pg_trgm';
			` + trigramOperators.ReplaceAllString(s.sql, "gin_trgm_ops") + `
			SELECT set_config('search_path', '', true);`
	}
	return s.sql
}
