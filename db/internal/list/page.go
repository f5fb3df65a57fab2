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

// The SQL is hand-written, here and for the filter, the order and the search. Each expression must match its index,
// and the statements carry text that callers type, which must be bound.

// UserQuery asks for one page of the users whom a caller sees.
type UserQuery struct {
	Filter UserFilter
	Order  []SortKey
	// After and Before are cursors of a page with the same order, or empty.
	After, Before string
	Offset, Limit int
	// FromEnd counts Offset and Limit from the last user backwards.
	FromEnd bool
	// ExactFirst lists first the users whose member number, user name or email equals the filter's Search.
	ExactFirst bool
	// WithoutRemarks leaves out the remarks, the only field whose length has no limit.
	WithoutRemarks bool
	// WithoutBlocks leaves out SignInBlockedUntil, which costs a lookup for each user.
	WithoutBlocks bool
	// Fields, if not nil, names the wanted fields of account.User. The fields on which rights depend are always read,
	// and the rest may be left out. If any name is unknown, all fields are read.
	Fields []string
}

// ListedUser is a user with a place in a list.
type ListedUser struct {
	*account.User
	group group
	order ordering
	// sortedBy holds the user's value for each sort key. It is nil if the list is sorted by user name alone.
	sortedBy []string
}

// Cursor returns the user's position in the list, for UserQuery's After and Before.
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

// Page is one page of a list of users.
type Page struct {
	Users []ListedUser
	// More is set if users follow in the direction of reading.
	More bool
	// Count counts the users on all pages. It reuses the candidates that the search has already found.
	Count func(ctx context.Context) (int32, error)
}

// ReadPage reads one page. Remarks count against the context's pg.Allowance.
func ReadPage(ctx context.Context, db *pg.DB, caller account.Caller, query UserQuery) (Page, error) {
	selected, err := narrowSelection(ctx, db, caller, query.Filter)
	if err != nil {
		return Page{}, err
	}
	order := newOrdering(query.Order, query.Filter.Deleted)
	var listed []ListedUser
	read := func(db *pg.DB) (err error) {
		listed, err = readGroups(ctx, db, selected, order, query)
		return err
	}
	if query.canWalkNameIndex(caller, order) {
		err = db.WithLongReadSlot(ctx, func() error { return read(db) })
	} else {
		err = db.InTxAllowingScans(ctx, read)
	}
	if err != nil {
		return Page{}, err
	}

	page := Page{Users: listed[:min(len(listed), query.Limit)], More: len(listed) > query.Limit}
	if query.FromEnd {
		slices.Reverse(page.Users)
	}
	page.Count = func(ctx context.Context) (int32, error) { return count(ctx, db, selected) }
	return page, nil
}

// canWalkNameIndex reports whether walking an index in name order is the best plan, whatever the query's values are.
// The statement then need not be planned anew for each request.
func (query UserQuery) canWalkNameIndex(caller account.Caller, order ordering) bool {
	isUnfiltered := query.Filter == UserFilter{ClubID: query.Filter.ClubID}
	return isUnfiltered && order.isByNameAlone() && query.Offset == 0 && caller.Reach() != account.OnlySelf
}

// readRows reads the users of one group. It reads one row more than the query's limit, to tell whether more follow.
func readRows(ctx context.Context, db *pg.DB, selected selection, g group, order ordering, query UserQuery) ([]*listedRow, error) {
	b := db.Bind("list users")
	canWalkNameIndex := query.canWalkNameIndex(selected.caller, order)
	if !canWalkNameIndex {
		b.Replanned()
	}
	q, err := selectBetweenCursors(db, b, order, query)
	if err != nil {
		return nil, err
	}
	limit := int64(query.Limit) + 1
	if canWalkNameIndex {
		// The index holds only the first letters of a name. So WITH TIES also fetches the names that share those letters
		// with the last row, and the outer query sorts them.
		walk := walkByName(q, b, selected.club(), order[0].direction(query.FromEnd))
		q = db.NewSelect().TableExpr("(? FETCH FIRST ? ROWS WITH TIES) AS u", walk, limit)
	}
	q.ColumnExpr(query.columns()).Offset(int64(query.Offset)).Limit(limit)
	selected.apply(q, b) // This enforces what the caller may see, also on the rows from walkByName.
	g.apply(q, b, query.Filter.Search)
	order.apply(q, query.FromEnd)
	return pg.ScanWithinAllowance(ctx, q.Conn(b), (*listedRow).TextSize)
}

// selectBetweenCursors starts a query on the users, aliased u, who lie between the query's cursors.
func selectBetweenCursors(db *pg.DB, b *bind.Binding, order ordering, query UserQuery) (*bun.SelectQuery, error) {
	q := db.NewSelect().TableExpr("users AS u")
	if err := order.seek(q, b, query.After, false); err != nil {
		return nil, err
	}
	return q, order.seek(q, b, query.Before, true)
}

// walkByName selects the users who are not deleted, of one club or of all, in an order that exactly one index provides.
// It compares the club with ANY: with a plain u.club_id = $1, a plan that was made for few users could walk the users of all clubs.
func walkByName(q *bun.SelectQuery, b *bind.Binding, clubID *uuid.UUID, direction string) *bun.SelectQuery {
	q.ColumnExpr("u.*").Where("u.deleted_at IS NULL")
	if clubID != nil {
		q.Where("u.club_id = ANY (ARRAY[" + b.Add(*clubID) + "::uuid])").OrderExpr("u.club_id" + direction)
	}
	return q.OrderExpr(users.IndexedPrefix("u.name_key") + direction)
}

func (query UserQuery) columns() string {
	unwanted := users.UnneededColumns(query.Fields)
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
	return count(ctx, db, newSelection(caller, filter))
}

func count(ctx context.Context, db *pg.DB, selected selection) (count int32, err error) {
	if selected.needsOnlySearch() && selected.isNarrowed {
		return int32(len(selected.candidates)), nil //nolint:gosec // At most maxCandidates.
	}
	err = db.InTxAllowingScans(ctx, func(tx *pg.DB) error {
		b := tx.Bind("count users").Replanned()
		q := tx.NewSelect().TableExpr("users AS u")
		switch {
		case selected.needsOnlySearch():
			q = selectFound(tx, selected, b)
		case selected.searchesWidely() && len(selected.words) > 0:
			selected.filter.apply(q, b)
			q.Where("u.id IN (SELECT user_id FROM user_search AS s WHERE " + selected.isFoundIn("s.text", b) + ")")
		default:
			selected.apply(q, b)
		}
		return q.ColumnExpr("count(*)").Conn(b).Scan(ctx, &count)
	})
	return count, err
}
