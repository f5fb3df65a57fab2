package list

import (
	"encoding/base64"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

// Hand-written SQL; page.go says why.

// SortField is something that users can be listed by.
type SortField string

// The sort fields.
const (
	ByID                SortField = "ID"
	ByUserName          SortField = "USER_NAME"
	ByFriendlyName      SortField = "FRIENDLY_NAME"
	ByNotificationEmail SortField = "NOTIFICATION_EMAIL"
	ByClubName          SortField = "CLUB_NAME"
	ByRoleNames         SortField = "ROLE_NAMES"
	ByAccountStateName  SortField = "ACCOUNT_STATE_NAME"
	ByCreation          SortField = "CREATED_AT"
	ByLastChange        SortField = "UPDATED_AT"
	ByLastSignIn        SortField = "LAST_SIGN_IN_AT"
)

// SortKey is one level of a list's order.
type SortKey struct {
	Field      SortField
	Descending bool
}

// direction returns what follows the key's term in ORDER BY: " DESC" or nothing.
func (key SortKey) direction(reversed bool) string {
	if key.Descending != reversed {
		return " DESC"
	}
	return ""
}

// sortColumn is the SQL behind a SortField. Its expression is never null, and has an index.
type sortColumn struct {
	expression string
	kind       sortKind
	// join is the JOIN clause for the expression's table, or empty if that table is users.
	join string
}

type sortKind int

const (
	// accentedText sorts by its letters, and accents only break ties.
	accentedText sortKind = iota
	plainText
	identifier
	timestamp
)

var sortColumns = map[SortField]sortColumn{
	ByID:                {expression: "u.id", kind: identifier},
	ByUserName:          {expression: "u.name_key"},
	ByFriendlyName:      {expression: "u.friendly_key"},
	ByNotificationEmail: {expression: "u.email_key"},
	ByRoleNames:         {expression: "u.roles_key"},
	ByAccountStateName:  {expression: "state_name_key(u.account_state)", kind: plainText},
	ByCreation:          {expression: "u.created_at", kind: timestamp},
	ByLastSignIn:        {expression: "coalesce(u.last_sign_in_at, 'epoch')", kind: timestamp},
	ByClubName:          {expression: "club.name_key", join: "JOIN clubs AS club ON club.id = u.club_id"},
	ByLastChange: {
		expression: "last.at", kind: timestamp, join: "JOIN user_history AS last ON last.user_id = u.id AND last.version = u.version",
	},
}

// terms returns the SQL terms to sort and compare by. value is the column's expression, or the placeholder for a cursor's value.
func (c sortColumn) terms(value string) []string {
	if c.kind == accentedText {
		return []string{users.IndexedPrefix(value), value}
	}
	return []string{value}
}

// asText returns the SQL that selects the column's value in the form that a cursor holds.
func (c sortColumn) asText() string {
	if c.kind == timestamp {
		return "to_char(" + c.expression + ` AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"')`
	}
	return c.expression
}

// accepts reports whether a cursor's value is valid for the column,
// so that a forged cursor cannot send PostgreSQL a value of the wrong type.
func (c sortColumn) accepts(value string) bool {
	switch c.kind {
	case identifier:
		id, err := uuid.Parse(value)
		return err == nil && id.String() == value
	case timestamp:
		t, err := time.Parse(pg.CursorTime, value)
		return err == nil && t.Year() > 0 && t.Format(pg.CursorTime) == value
	}
	return account.Storable(value)
}

// ordering is the complete sort order of a list. It ends with a unique key, so that every user has exactly one position.
type ordering []SortKey

// newOrdering completes the requested keys. It breaks ties by the user name, in the direction of the last key.
// Deleted users may share a name, so for them it adds the id as well.
func newOrdering(keys []SortKey, ofDeleted bool) ordering {
	var order ordering
	descending := false
	for _, key := range keys {
		if !order.has(key.Field) && !order.has(ByUserName) {
			order = append(order, key)
			descending = key.Descending
		}
	}
	if !order.has(ByUserName) {
		order = append(order, SortKey{ByUserName, descending})
	}
	if ofDeleted {
		order = append(order, SortKey{ByID, descending})
	}
	return order
}

func (o ordering) has(field SortField) bool {
	return slices.ContainsFunc(o, func(key SortKey) bool { return key.Field == field })
}

func (o ordering) isByNameAlone() bool {
	return len(o) == 1
}

// apply sorts the query. Unless the order is by user name alone, it also selects the values that a cursor needs.
// It selects them as a JSON array, because bun's parser of SQL arrays mistakes some text for ranges and escapes.
func (o ordering) apply(q *bun.SelectQuery, reversed bool) {
	o.join(q)
	var values []string
	for _, key := range o {
		column := sortColumns[key.Field]
		for _, term := range column.terms(column.expression) {
			q.OrderExpr(term + key.direction(reversed))
		}
		values = append(values, column.asText())
	}
	if !o.isByNameAlone() {
		q.ColumnExpr("json_build_array(" + strings.Join(values, ", ") + ") AS sorted_by")
	}
}

// join brings in the other tables that the order needs.
func (o ordering) join(q *bun.SelectQuery) {
	for _, key := range o {
		if join := sortColumns[key.Field].join; join != "" {
			q.Join(join)
		}
	}
}

// NUL can separate the parts of a cursor, because no stored text holds it.
const cursorSeparator = "\x00"

func (o ordering) cursor(values []string) string {
	text := o.signature() + cursorSeparator + strings.Join(values, cursorSeparator)
	return base64.RawURLEncoding.EncodeToString([]byte(text))
}

func (o ordering) parseCursor(cursor string) ([]string, error) {
	data, err := base64.RawURLEncoding.DecodeString(cursor)
	parts := strings.Split(string(data), cursorSeparator)
	signature, values := parts[0], parts[1:]
	if err != nil || signature != o.signature() || len(values) != len(o) {
		return nil, pg.ErrCursor
	}
	for i, key := range o {
		if !sortColumns[key.Field].accepts(values[i]) {
			return nil, pg.ErrCursor
		}
	}
	return values, nil
}

// signature describes the ordering as text. A cursor starts with it, so that a cursor from another ordering is refused.
func (o ordering) signature() string {
	var signature strings.Builder
	for _, key := range o {
		signature.WriteString(string(key.Field))
		if key.Descending {
			signature.WriteString("-")
		} else {
			signature.WriteString("+")
		}
	}
	return signature.String()
}
