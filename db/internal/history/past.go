package history

import (
	"context"
	"encoding/json"
	"slices"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/tokens"
	"flsusers/internal/account"
)

// The SQL is hand-written because it compares values inside the history's JSON, so that no value leaves the database.

// These bound what one save reads, however long the history is.
const (
	// recentEntries selects the latest entries of the user u. PostgreSQL does not load their fields until it looks into them.
	recentEntries = "(SELECT * FROM user_history WHERE user_id = u.id AND version BETWEEN 2 AND u.version ORDER BY version DESC LIMIT 2000)"
	// isLarge tests the stored size of the entry h, without loading its fields.
	isLarge = "pg_column_size(h.fields) > 1024"
	// largeEntries limits the large entries that are read: this many of the first since the sign-in, and this many of the newest.
	largeEntries = "10"
)

// These SQL conditions refer to a history entry, h, and the caller's token, t.
// An "own save" is a change that the caller made through the legacy routes.
const (
	isOwnSave     = "(h.actor_id = t.user_id AND h.door = '" + string(account.REST) + "') IS TRUE"
	isSinceSignIn = "(h.at > " + tokens.SignedInAt + ") IS TRUE"
)

// OwnCopyIsBehind is an SQL expression that tells whether callers may hold an outdated copy of their own user. It is true if the
// user u owns the token t, and has had a change since the sign-in that was not an own save.
// The CASE skips the lookup in the history for all other saves.
const OwnCopyIsBehind = "CASE WHEN u.id = t.user_id AND u.updated_at > t.created_at THEN EXISTS (" +
	"SELECT FROM " + recentEntries + " AS h WHERE " + isSinceSignIn + " AND NOT " + isOwnSave + ") ELSE false END"

// readSteps selects an account.Step for each changed field in the recent history of the user $1, up to the version $2.
// $3 is the hash of the caller's token, and $4 is the JSON from sentValues.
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
		` + equalsSentValue("change -> 'before'") + ` AS from_sent, ` + equalsSentValue("change -> 'after'") + ` AS to_sent,
		(SELECT password_version > 1 FROM users WHERE id = $1) AS has_new_password
	FROM chosen, jsonb_array_elements(fields) AS change ORDER BY version`

// equalsSentValue returns the SQL condition that a value in the history equals the value that the caller sent for that field.
// It ignores differences in line endings, because XML cannot preserve them.
func equalsSentValue(value string) string {
	withPlainLineEnds := func(value string) string { return `replace(replace((` + value + `)::text, '\r\n', '\n'), '\r', '\n')` }
	const field = "(change ->> 'field')"
	return "CASE WHEN jsonb_exists($4::jsonb, " + field + ") THEN " +
		withPlainLineEnds(value) + " = " + withPlainLineEnds("$4::jsonb -> "+field) + " ELSE false END"
}

// ReadPast compares a user's recent history with the new values of a change, so that the rules can recognize values from an
// outdated copy of the user. tokenHash is the hash of the caller's token.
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

// sentValues returns a JSON object with the new value of each changed field.
// It leaves out text that PostgreSQL cannot store, which therefore cannot be in the history.
func sentValues(change *account.Change) ([]byte, error) {
	values := map[account.Field]any{account.LastPasswordChangeOn: nil}
	for _, changed := range change.Fields {
		if text, _ := changed.After.(string); account.Storable(text) {
			values[changed.Field] = changed.After
		}
	}
	return json.Marshal(values)
}
