// Package list filters, searches, sorts and pages the users.
package list

import (
	"context"
	"slices"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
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
	// ExactFirst puts those first whose number, user name or address is the whole of the filter's Search.
	ExactFirst bool
	// WithoutRemarks leaves out the one field whose length has no limit.
	WithoutRemarks bool
	// WithoutBlocks leaves out SignInBlockedUntil, which is a lookup for each user.
	WithoutBlocks bool
	// Fields, if not nil, names the fields of account.User that are wanted beside those on which rights depend.
	// The others may be left out. If a name is no such field's, all are read.
	Fields []string
}

// ListedUser is a user with a place in a list.
type ListedUser struct {
	*account.User
	group group
	order ordering
	// sortedBy holds the values of the order's keys, unless that is by name alone.
	sortedBy []string
}

// Cursor names the place for UserQuery's After and Before.
func (u ListedUser) Cursor() string {
	values := u.sortedBy
	if u.order.isByNameAlone() {
		values = []string{account.NameKey(u.UserName)}
	}
	return u.group.cursor(u.order.cursor(values))
}

type listedRow struct {
	users.Row `bun:",extend"`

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

// ReadPage reads one page. Remarks count against the context's allowance.
func ReadPage(ctx context.Context, db *pg.DB, caller account.Caller, query UserQuery) (Page, error) {
	chosen, err := choose(ctx, db, caller, query.Filter)
	if err != nil {
		return Page{}, err
	}
	order := newOrdering(query.Order, query.Filter.Deleted)
	var listed []ListedUser
	read := func(db *pg.DB) (err error) {
		listed, err = readGroups(ctx, db, chosen, order, query)
		return err
	}
	if query.hasOnePlan(caller, order) {
		err = db.Reading(ctx, func() error { return read(db) })
	} else {
		err = db.Scanning(ctx, read)
	}
	if err != nil {
		return Page{}, err
	}

	page := Page{Users: listed[:min(len(listed), query.Limit)], More: len(listed) > query.Limit}
	if query.FromEnd {
		slices.Reverse(page.Users)
	}
	page.Count = func(ctx context.Context) (int32, error) { return count(ctx, db, chosen) }
	return page, nil
}

// hasOnePlan reports whether walking an index by name is best, whatever the values are.
func (query UserQuery) hasOnePlan(caller account.Caller, order ordering) bool {
	isUnfiltered := query.Filter == UserFilter{ClubID: query.Filter.ClubID}
	return isUnfiltered && order.isByNameAlone() && query.Offset == 0 && caller.Reach() != account.OnlySelf
}

// readRows reads one row more than the query's limit from one group.
func readRows(ctx context.Context, db *pg.DB, chosen choice, g group, order ordering, query UserQuery) ([]*listedRow, error) {
	b := db.Bind("list users")
	hasOnePlan := query.hasOnePlan(chosen.caller, order)
	if !hasOnePlan {
		b.Replanned()
	}
	q, err := selectBetweenCursors(db, b, order, query)
	if err != nil {
		return nil, err
	}
	limit := int64(query.Limit) + 1
	if hasOnePlan {
		// The index holds only the first letters of a name, so names that share them come along, to be sorted below.
		walk := walkByName(q, b, chosen.club(), order[0].direction(query.FromEnd))
		q = db.NewSelect().TableExpr("(? FETCH FIRST ? ROWS WITH TIES) AS u", walk, limit)
	}
	q.ColumnExpr(query.columns()).Offset(int64(query.Offset)).Limit(limit)
	chosen.apply(q, b) // This holds the rights, also after a walk.
	g.apply(q, b, query.Filter.Search)
	order.apply(q, query.FromEnd)
	return pg.ScanWithin(ctx, q.Conn(b), (*listedRow).TextSize)
}

// selectBetweenCursors starts a query on the users, as u, between the query's cursors.
func selectBetweenCursors(db *pg.DB, b *bind.Binding, order ordering, query UserQuery) (*bun.SelectQuery, error) {
	q := db.NewSelect().TableExpr("users AS u")
	if err := order.seek(q, b, query.After, false); err != nil {
		return nil, err
	}
	return q, order.seek(q, b, query.Before, true)
}

// walkByName asks for an order that exactly one index has. With a plain u.club_id = $1,
// a plan that was made for few users could walk those of all clubs.
func walkByName(q *bun.SelectQuery, b *bind.Binding, clubID *uuid.UUID, direction string) *bun.SelectQuery {
	q.ColumnExpr("u.*").Where("u.deleted_at IS NULL")
	if clubID != nil {
		q.Where("u.club_id = ANY (ARRAY[" + b.Add(*clubID) + "::uuid])").OrderExpr("u.club_id" + direction)
	}
	return q.OrderExpr(users.LettersOf("u.name_key") + direction)
}

func (query UserQuery) columns() string {
	unwanted := users.ColumnsBesides(query.Fields)
	if query.WithoutRemarks {
		unwanted = append(unwanted, "remarks")
	}
	if query.WithoutBlocks {
		unwanted = append(unwanted, "sign_in_blocked_until")
	}
	return users.Select("", unwanted...)
}

// Count counts the users whom the caller sees and the filter keeps.
func Count(ctx context.Context, db *pg.DB, caller account.Caller, filter UserFilter) (int32, error) {
	return count(ctx, db, newChoice(caller, filter))
}

func count(ctx context.Context, db *pg.DB, chosen choice) (count int32, err error) {
	if chosen.needsOnlySearch() && chosen.isNarrowed {
		return int32(len(chosen.candidates)), nil //nolint:gosec // At most maxCandidates.
	}
	err = db.Scanning(ctx, func(tx *pg.DB) error {
		b := tx.Bind("count users").Replanned()
		q := tx.NewSelect().TableExpr("users AS u")
		switch {
		case chosen.needsOnlySearch():
			q = selectFound(tx, chosen, b)
		case chosen.searchesWidely() && len(chosen.words) > 0:
			chosen.filter.apply(q, b)
			q.Where("u.id IN (SELECT user_id FROM user_search AS s WHERE " + chosen.isFoundIn("s.text", b) + ")")
		default:
			chosen.apply(q, b)
		}
		return q.ColumnExpr("count(*)").Conn(b).Scan(ctx, &count)
	})
	return count, err
}
