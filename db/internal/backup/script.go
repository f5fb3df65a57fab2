package backup

import (
	"context"
	_ "embed"
	"encoding/json"
	"strings"

	"flsusers/db/internal/connect"
)

var (
	//go:embed check_target.sql
	checkTarget string
	//go:embed make_room.sql
	makeRoom string
	//go:embed settle.sql
	settle string
)

// script is the SQL that runs before and after a backup's own statements, in one transaction with them.
type script struct {
	opening, closing string
	facts            restoreFacts
}

// restoreFacts is what the embedded SQL files need to know. They read it as JSON from the setting flsusers.restore.
type restoreFacts struct {
	// Role and SearchPath are those of the service's sessions. A session that bypasses the pooler may start with different ones.
	Role       string `json:"role"`
	SearchPath string `json:"search_path"`
	// Names and Version describe what this release's migrations create.
	Names   []string `json:"names"`
	Version int      `json:"version"`
	// Schemas lists the schemas in which the backup has our tables.
	Schemas []string `json:"schemas"`
}

const (
	// disableTimeouts turns off the session's timeouts. It goes through pg_settings, since only newer servers have transaction_timeout.
	disableTimeouts = `SELECT set_config(name, '0', false) FROM pg_settings
		WHERE name IN ('statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout', 'transaction_timeout');
`
	// actAsService switches to the service's role and search path. It must run again after the backup's statements,
	// since they empty the search path.
	actAsService = `SELECT set_config(name, current_setting('flsusers.restore')::jsonb ->> name, false)
		FROM unnest('{role,search_path}'::text[]) AS name;
`
	// noteOnMove selects a warning for the operator if settle.sql has moved the tables to another schema. Otherwise it selects no row.
	noteOnMove = "SELECT note FROM current_setting('flsusers.moved', true) AS note WHERE note <> ''"
)

func (d Database) scriptFor(ctx context.Context, backup archive) (_ script, err error) {
	var facts restoreFacts
	if facts.Schemas, err = backup.ourSchemas(ctx); err != nil {
		return script{}, err
	}
	if facts.Names, facts.Version, err = d.ourObjects(); err != nil {
		return script{}, err
	}
	if err := d.DB.NewRaw("SELECT current_user, current_setting('search_path')").Scan(ctx, &facts.Role, &facts.SearchPath); err != nil {
		return script{}, err
	}
	encoded, err := json.Marshal(facts)
	if err != nil {
		return script{}, err
	}
	setFacts := "SET flsusers.restore = " + quote(string(encoded)) + ";\n"
	return script{
		opening: "BEGIN;" + connect.AllowScans + ";\n" + disableTimeouts + setFacts + actAsService + checkTarget + makeRoom,
		closing: actAsService + makeRoom + settle + "ANALYZE;\n",
		facts:   facts,
	}, nil
}

// quote turns text into an SQL string literal. Our connections and pg_restore's scripts both have standard_conforming_strings on.
func quote(text string) string {
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}
