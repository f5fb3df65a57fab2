package db

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
	"flsusers/internal/account"
)

// UserFilter keeps the users who meet all of its conditions. Text is matched as
// "contains", whatever its case, and empty text matches everyone.
type UserFilter struct {
	ClubID       *uuid.UUID
	RoleID       *uuid.UUID
	AccountState *int32

	// Search looks in the user name, the friendly name and the email.
	Search            string
	UserName          string
	FriendlyName      string
	NotificationEmail string
	ClubName          string
	RoleName          string
	AccountStateName  string
	// StatusName is AccountStateName, but an active user whose name is blocked counts as locked.
	StatusName string
}

// UserQuery asks for one page of the users whom a caller sees.
type UserQuery struct {
	Filter UserFilter
	Order  []SortKey
	// After and Before are cursors of a page with the same order, or empty.
	After, Before string
	Offset, Limit int
	// FromEnd counts Offset and Limit from the last user backwards.
	FromEnd bool
	// WithoutRemarks leaves out the one field whose length has no limit.
	WithoutRemarks bool
	// WithoutBlocks leaves out SignInBlockedUntil, which is a lookup for each user.
	WithoutBlocks bool
}

// ListedUser is a user with a place in a list.
type ListedUser struct {
	*account.User
	order ordering
	// sortedBy holds the values of all keys but the last, which is the user name.
	sortedBy []string
}

// Cursor names the place for UserQuery's After and Before.
func (u ListedUser) Cursor() string {
	return u.order.cursor(append(slices.Clip(u.sortedBy), account.NameKey(u.UserName)))
}

// Users returns a page, and whether more users follow in the direction of reading.
func (s *Store) Users(ctx context.Context, caller account.Caller, query UserQuery) (users []ListedUser, more bool, err error) {
	rows := make([]struct {
		userRow  `bun:",extend"`
		SortedBy []string `bun:",scanonly"`
	}, 0, query.Limit+1)
	order := newOrdering(query.Order)
	b := s.bind("list users")
	hasOnePlan := len(order) == 1 && query.Offset == 0 && query.Filter == (UserFilter{ClubID: query.Filter.ClubID})
	if !hasOnePlan {
		b.Replanned()
	}
	var unwanted []string
	if query.WithoutRemarks {
		unwanted = append(unwanted, "remarks")
	}
	if query.WithoutBlocks {
		unwanted = append(unwanted, "sign_in_blocked_until")
	}
	columns := selectUser("", unwanted...)
	q := s.NewSelect().Model(&rows).ColumnExpr(columns).Offset(int64(query.Offset)).Limit(int64(query.Limit) + 1)
	keepVisible(q, b, caller)
	query.Filter.apply(q, b)
	order.apply(q, query.FromEnd)
	if err := order.seek(q, b, query.After, false); err != nil {
		return nil, false, err
	}
	if err := order.seek(q, b, query.Before, true); err != nil {
		return nil, false, err
	}
	if err := q.Conn(b).Scan(ctx); err != nil {
		return nil, false, err
	}

	users = make([]ListedUser, min(len(rows), query.Limit))
	for i := range users {
		users[i] = ListedUser{rows[i].user(), order, rows[i].SortedBy}
	}
	if query.FromEnd {
		slices.Reverse(users)
	}
	return users, len(rows) > query.Limit, nil
}

// CountUsers counts the users whom the caller sees and the filter keeps.
func (s *Store) CountUsers(ctx context.Context, caller account.Caller, filter UserFilter) (count int32, err error) {
	b := s.bind("count users").Replanned()
	q := s.NewSelect().TableExpr("users AS u").ColumnExpr("count(*)")
	keepVisible(q, b, caller)
	filter.apply(q, b)
	err = q.Conn(b).Scan(ctx, &count)
	return count, err
}

var likeEscaper = strings.NewReplacer(`\`, `\\`, `%`, `\%`, `_`, `\_`)

func (f UserFilter) apply(q *bun.SelectQuery, b *bind.Binding) {
	q.Where("u.deleted_at IS NULL")
	if f.ClubID != nil {
		q.Where("u.club_id = " + b.Add(*f.ClubID))
	}
	if f.RoleID != nil {
		q.Where(b.Add(*f.RoleID) + " = ANY (u.role_ids)")
	}
	if f.AccountState != nil {
		q.Where("u.account_state = " + b.Add(*f.AccountState))
	}
	contains := func(text, condition string) {
		if !account.Storable(text) {
			q.Where("false")
		} else if text != "" {
			q.Where(fmt.Sprintf(condition, b.Add("%"+likeEscaper.Replace(account.Fold(text))+"%")))
		}
	}
	contains(f.Search, "u.name_key LIKE %[1]s OR u.friendly_key LIKE %[1]s OR u.email_key LIKE %[1]s")
	contains(strings.TrimRightFunc(f.UserName, unicode.IsSpace), "u.name_key LIKE %s")
	contains(f.FriendlyName, "u.friendly_key LIKE %s")
	contains(f.NotificationEmail, "u.email_key LIKE %s")
	contains(f.ClubName, "u.club_id IN (SELECT id FROM clubs WHERE name_key LIKE %s)")
	contains(f.RoleName, "u.role_ids && ARRAY(SELECT id FROM roles WHERE name_key LIKE %s)")
	contains(f.AccountStateName, "state_name_key(u.account_state) LIKE %s")
	contains(f.StatusName, "state_name_key(CASE WHEN u.account_state = 1 AND "+blockedUntil+" IS NOT NULL THEN 2 ELSE u.account_state END) LIKE %s")
}
