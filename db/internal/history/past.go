package history

import (
	"context"
	"encoding/json"
	"slices"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/tokens"
	"flsusers/internal/account"
)

// Hand-written SQL: it compares values inside the history's JSON, so that none leaves the database.

// These bound what one save reads, however long the history is.
const (
	// recentEntries are the last entries of a user, as u. PostgreSQL does not load their fields until it looks into them.
	recentEntries = "(SELECT * FROM user_history WHERE user_id = u.id AND version BETWEEN 2 AND u.version ORDER BY version DESC LIMIT 2000)"
	// isLarge is about an entry, as h. It does not load the fields either.
	isLarge = "pg_column_size(h.fields) > 1024"
	// largeEntries is how many large entries are read from the sign-in on, and again how many of the newest.
	largeEntries = "10"
)

// These are about an entry, as h, and the caller's token, as t.
const (
	isOwnSave     = "(h.actor_id = t.user_id AND h.door = '" + string(account.REST) + "') IS TRUE"
	isSinceSignIn = "(h.at > " + tokens.SignedInAt + ") IS TRUE"
)

// OwnCopyIsBehind is a column about a user, as u, and the caller's token, as t. It says whether the user is the
// caller, and has a change since the sign-in that was no own save. The CASE spares all other saves the lookup.
const OwnCopyIsBehind = "CASE WHEN u.id = t.user_id AND u.updated_at > t.created_at THEN EXISTS (" +
	"SELECT FROM " + recentEntries + " AS h WHERE " + isSinceSignIn + " AND NOT " + isOwnSave + ") ELSE false END"

var readSteps = `WITH recent AS MATERIALIZED (
		SELECT h.version, h.fields, ` + isLarge + ` AS is_large, ` + isOwnSave + ` AS is_own_save, ` + isSinceSignIn + ` AS is_since_sign_in,
			(h.actor_id = h.user_id) IS TRUE AS is_by_user, h.action = '` + string(account.PasswordChanged) + `' AS is_new_password
		FROM (SELECT $1::uuid AS id, $2::int AS version) AS u
		LEFT JOIN LATERAL (SELECT * FROM tokens WHERE hash = $3 LIMIT 1) AS t ON true, LATERAL ` + recentEntries + ` AS h
	), chosen AS MATERIALIZED (
		SELECT * FROM recent WHERE NOT is_large
			OR version IN (SELECT version FROM recent WHERE is_large AND is_since_sign_in ORDER BY version LIMIT ` + largeEntries + `)
			OR version IN (SELECT version FROM recent WHERE is_large ORDER BY version DESC LIMIT ` + largeEntries + `)
	)
	SELECT change ->> 'field' AS field, version, is_own_save, is_by_user, is_since_sign_in, is_new_password,
		` + isSent("change -> 'before'") + ` AS from_sent, ` + isSent("change -> 'after'") + ` AS to_sent,
		(SELECT password_version > 1 FROM users WHERE id = $1) AS has_new_password
	FROM chosen, jsonb_array_elements(fields) AS change ORDER BY version`

// isSent compares a value of a change with the one that was sent for its field. XML cannot carry a difference in line ends, so none counts.
func isSent(value string) string {
	withPlainLineEnds := func(value string) string { return `replace(replace((` + value + `)::text, '\r\n', '\n'), '\r', '\n')` }
	const field = "(change ->> 'field')"
	return "CASE WHEN jsonb_exists($4::jsonb, " + field + ") THEN " +
		withPlainLineEnds(value) + " = " + withPlainLineEnds("$4::jsonb -> "+field) + " ELSE false END"
}

// ReadPast compares a user's recent history with the values of a change. The token is the caller's.
func ReadPast(ctx context.Context, db *pg.DB, change *account.Change, tokenHash []byte) (past account.Past, err error) {
	sent, err := sentValues(change)
	if err != nil {
		return past, err
	}
	type row struct {
		account.Step
		HasNewPassword bool
	}
	rows, err := pg.ScanAll[row](ctx, db.Bind("read past", change.Before.ID, change.Before.Version, tokenHash, string(sent)), readSteps)
	for _, r := range rows {
		past.Steps = append(past.Steps, r.Step)
		past.HasNewPassword = r.HasNewPassword
		if r.FromSent && !slices.Contains(past.Held, r.Field) {
			past.Held = append(past.Held, r.Field)
		}
	}
	return past, err
}

// sentValues is a JSON object with the new value of each field. It leaves out text that PostgreSQL cannot hold, and so never held.
func sentValues(change *account.Change) ([]byte, error) {
	values := map[account.Field]any{account.LastPasswordChangeOn: nil}
	for _, changed := range change.Fields {
		if text, _ := changed.After.(string); account.Storable(text) {
			values[changed.Field] = changed.After
		}
	}
	return json.Marshal(values)
}
