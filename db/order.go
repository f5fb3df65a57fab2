package db

import (
	"encoding/base64"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
	"flsusers/internal/account"
)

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
)

// SortKey is one level of a list's order.
type SortKey struct {
	Field      SortField
	Descending bool
}

// sortExpressions are never null, and each has an index.
var sortExpressions = map[SortField]string{
	ByID:                "u.id",
	ByUserName:          "u.name_key",
	ByFriendlyName:      "u.friendly_key",
	ByNotificationEmail: "u.email_key",
	ByClubName:          "club.name_key",
	ByRoleNames:         "u.roles_key",
	ByAccountStateName:  "state_name_key(u.account_state)",
}

// ordering ends with the user name, which is unique, so that every user has one place.
type ordering []SortKey

func newOrdering(keys []SortKey) ordering {
	var order ordering
	descending := false
	for _, key := range keys {
		if key.Field == ByUserName {
			return append(order, key)
		}
		if !order.has(key.Field) {
			order, descending = append(order, key), key.Descending
		}
	}
	return append(order, SortKey{ByUserName, descending})
}

func (o ordering) has(field SortField) bool {
	return slices.ContainsFunc(o, func(key SortKey) bool { return key.Field == field })
}

// apply sorts the query, and selects the values that a cursor needs beside the user name.
// They are joined as JSON, because bun's reader of arrays mistakes some text for ranges and escapes.
func (o ordering) apply(q *bun.SelectQuery, reversed bool) {
	if o.has(ByClubName) {
		q.Join("JOIN clubs AS club ON club.id = u.club_id")
	}
	var expressions []string
	for _, key := range o {
		expression := sortExpressions[key.Field]
		expressions = append(expressions, expression)
		if key.Descending != reversed {
			expression += " DESC"
		}
		q.OrderExpr(expression)
	}
	if leading := expressions[:len(o)-1]; len(leading) > 0 {
		q.ColumnExpr("json_build_array(" + strings.Join(leading, ", ") + ") AS sorted_by")
	}
}

// run is neighbouring sort keys with one direction, beside a cursor's values for them.
// They make one row comparison, which an index can start from.
type run struct {
	descending      bool
	columns, values []string
}

// compare gives, for example, (a, b) >= ($1, $2).
func (r run) compare(orEqual bool) string {
	operator := ">"
	if r.descending {
		operator = "<"
	}
	if orEqual {
		operator += "="
	}
	return "(" + strings.Join(r.columns, ", ") + ") " + operator + " (" + strings.Join(r.values, ", ") + ")"
}

// beyond is the condition that a user lies past the cursor: past it in the first run, or level there and past it in the rest.
func beyond(runs []run) string {
	first, rest := runs[0], runs[1:]
	if len(rest) == 0 {
		return first.compare(false)
	}
	return first.compare(true) + " AND (" + first.compare(false) + " OR " + beyond(rest) + ")"
}

// seek keeps the users after the cursor, or before it if reversed.
func (o ordering) seek(q *bun.SelectQuery, b *bind.Binding, cursor string, reversed bool) error {
	if cursor == "" {
		return nil
	}
	values, err := o.parseCursor(cursor)
	if err != nil {
		return err
	}
	var runs []run
	for i, key := range o {
		descending := key.Descending != reversed
		if len(runs) == 0 || runs[len(runs)-1].descending != descending {
			runs = append(runs, run{descending: descending})
		}
		last := &runs[len(runs)-1]
		last.columns = append(last.columns, sortExpressions[key.Field])
		last.values = append(last.values, b.Add(values[i]))
	}
	q.Where(beyond(runs))
	if o[0].Field == ByClubName { // The row spans two tables, so the clubs need a bound of their own.
		clubs := run{runs[0].descending, runs[0].columns[:1], runs[0].values[:1]}
		q.Where(clubs.compare(true))
	}
	return nil
}

// NUL can separate the parts of a cursor, because no stored text holds it.
func (o ordering) cursor(values []string) string {
	return base64.RawURLEncoding.EncodeToString([]byte(o.signature() + "\x00" + strings.Join(values, "\x00")))
}

func (o ordering) parseCursor(cursor string) ([]string, error) {
	data, err := base64.RawURLEncoding.DecodeString(cursor)
	parts := strings.SplitN(string(data), "\x00", len(o)+1)
	if err != nil || len(parts) != len(o)+1 || parts[0] != o.signature() || !account.Storable(strings.Join(parts, " ")) {
		return nil, ErrCursor
	}
	for i, key := range o {
		if key.Field == ByID && (len(parts[i+1]) != len(uuid.Nil.String()) || uuid.Validate(parts[i+1]) != nil) {
			return nil, ErrCursor
		}
	}
	return parts[1:], nil
}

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
