package db

import (
	"context"
	"slices"

	"flsusers/internal/account"
)

// Hand-written SQL, here and for the filter, the order and the search: each must meet its index, and holds what callers type.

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
	// sortedBy holds the values of the order's keys, unless that is by name alone.
	sortedBy []string
}

// Cursor names the place for UserQuery's After and Before.
func (u ListedUser) Cursor() string {
	if u.order.isByNameAlone() {
		return u.order.cursor([]string{account.NameKey(u.UserName)})
	}
	return u.order.cursor(u.sortedBy)
}

type listedRow struct {
	userRow `bun:",extend"`

	SortedBy []string `bun:",scanonly"`
}

// Page is some users of a list.
type Page struct {
	Users []ListedUser
	// More is set if users follow in the direction of reading.
	More bool
	// Count counts the users on all pages, without searching again.
	Count func(ctx context.Context) (int32, error)
}

// Page reads one page. Remarks count against the context's allowance.
func (s *Store) Page(ctx context.Context, caller account.Caller, query UserQuery) (Page, error) {
	chosen, err := s.choose(ctx, caller, query.Filter)
	if err != nil {
		return Page{}, err
	}
	order := newOrdering(query.Order, query.Filter.Deleted)
	b := s.bind("list users")
	hasOnePlan := order.isByNameAlone() && query.Offset == 0 && query.Filter == (UserFilter{ClubID: query.Filter.ClubID})
	if !hasOnePlan {
		b.Replanned()
	}
	q := s.NewSelect().Model((*userRow)(nil)).ColumnExpr(query.columns()).Offset(int64(query.Offset)).Limit(int64(query.Limit) + 1)
	chosen.apply(q, b)
	order.apply(q, query.FromEnd)
	if err := order.seek(q, b, query.After, false); err != nil {
		return Page{}, err
	}
	if err := order.seek(q, b, query.Before, true); err != nil {
		return Page{}, err
	}
	rows, err := scanWithin(ctx, allowanceOf(ctx), q.Conn(b), (*listedRow).textSize)
	if err != nil {
		return Page{}, err
	}

	page := Page{Users: make([]ListedUser, min(len(rows), query.Limit)), More: len(rows) > query.Limit}
	for i := range page.Users {
		page.Users[i] = ListedUser{rows[i].user(), order, rows[i].SortedBy}
	}
	if query.FromEnd {
		slices.Reverse(page.Users)
	}
	page.Count = func(ctx context.Context) (int32, error) { return s.count(ctx, chosen) }
	return page, nil
}

func (query UserQuery) columns() string {
	var unwanted []string
	if query.WithoutRemarks {
		unwanted = append(unwanted, "remarks")
	}
	if query.WithoutBlocks {
		unwanted = append(unwanted, "sign_in_blocked_until")
	}
	return selectUser("", unwanted...)
}

func (s *Store) count(ctx context.Context, chosen choice) (count int32, err error) {
	b := s.bind("count users").Replanned()
	q := s.NewSelect().ColumnExpr("count(*)")
	switch {
	case chosen.needsOnlyTheText() && chosen.isNarrowed:
		return int32(len(chosen.candidates)), nil //nolint:gosec // At most maxCandidates.
	case chosen.needsOnlyTheText():
		q.Model((*searchRow)(nil)).Where(hasWords("s.text", chosen.words, b))
	case chosen.isCrowd():
		chosen.filter.apply(q.TableExpr("users AS u"), b)
		q.Where("u.id IN (SELECT user_id FROM user_search AS s WHERE " + hasWords("s.text", chosen.words, b) + ")")
	default:
		chosen.apply(q.TableExpr("users AS u"), b)
	}
	err = q.Conn(b).Scan(ctx, &count)
	return count, err
}
