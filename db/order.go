package db

import (
	"encoding/base64"
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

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

func (o ordering) apply(q *bun.SelectQuery, reversed bool) {
	if o.has(ByClubName) {
		q.Join("JOIN clubs AS club ON club.id = u.club_id")
	}
	expressions := make([]string, len(o))
	for i, key := range o {
		expressions[i] = sortExpressions[key.Field]
		if key.Descending != reversed {
			q.OrderExpr(expressions[i] + " DESC")
		} else {
			q.OrderExpr(expressions[i])
		}
	}
	if len(o) > 1 {
		q.ColumnExpr("ARRAY[" + strings.Join(expressions[:len(o)-1], "::text, ") + "::text] AS sorted_by")
	}
}

// seek keeps the users after the cursor, or before it if reversed.
func (o ordering) seek(q *bun.SelectQuery, b *binding, cursor string, reversed bool) error {
	if cursor == "" {
		return nil
	}
	values, err := o.parseCursor(cursor)
	if err != nil {
		return err
	}
	// Keys that run the same way make one row comparison, which an index can start from.
	condition, columns, places := "", "", ""
	for i, key := range slices.Backward(o) {
		columns, places = ", "+sortExpressions[key.Field]+columns, ", "+b.add(values[i])+places
		if i > 0 && o[i-1].Descending == key.Descending {
			continue
		}
		beyond := ">"
		if key.Descending != reversed {
			beyond = "<"
		}
		comparison := "(%[1]s) %[2]s (%[3]s)"
		if condition != "" {
			comparison = "(%[1]s) %[2]s= (%[3]s) AND ((%[1]s) %[2]s (%[3]s) OR " + condition + ")"
		}
		condition, columns, places = fmt.Sprintf(comparison, columns[2:], beyond, places[2:]), "", ""
	}
	q.Where(condition)
	if o[0].Field == ByClubName { // The row spans two tables, so the clubs need a bound of their own.
		q.Where("club.name_key " + map[bool]string{false: ">=", true: "<="}[o[0].Descending != reversed] + b.add(values[0]))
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
