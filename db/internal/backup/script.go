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

// restoreFacts reach the SQL files as JSON, in the setting flsusers.restore.
type restoreFacts struct {
	// Role and SearchPath are the service's. Past a pooler, a session may start with others.
	Role       string `json:"role"`
	SearchPath string `json:"search_path"`
	// Names and Version describe what this release's migrations create.
	Names   []string `json:"names"`
	Version int      `json:"version"`
	// Schemas are those in which the backup has our tables.
	Schemas []string `json:"schemas"`
}

const (
	// liftTimeouts also covers a setting that only newer servers have.
	liftTimeouts = `SELECT set_config(name, '0', false) FROM pg_settings
		WHERE name IN ('statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout', 'transaction_timeout');
`
	// actAsService is needed again after the backup's statements, since those empty the search path.
	actAsService = `SELECT set_config(name, current_setting('flsusers.restore')::jsonb ->> name, false)
		FROM unnest('{role,search_path}'::text[]) AS name;
`
	// noteOnMove has a row if settle.sql has moved the tables.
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
		opening: "BEGIN;" + connect.AllowScans + ";\n" + liftTimeouts + setFacts + actAsService + checkTarget + makeRoom,
		closing: actAsService + makeRoom + settle + "ANALYZE;\n",
		facts:   facts,
	}, nil
}

// quote makes an SQL string of the text. Our connections and pg_restore's scripts both have standard_conforming_strings on.
func quote(text string) string {
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}
