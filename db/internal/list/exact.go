package list

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

// Hand-written SQL; page.go says why.
//
// With ExactFirst, a list is several groups one after the other, each in the order that was asked for. Each group has its own
// statement. To sort by the group instead, PostgreSQL would have to read all matches, and could not walk an index.

// group is a part of a list. It starts a cursor, so the numbers must stay as they are.
type group int

const (
	// ungrouped is a whole list without ExactFirst.
	ungrouped group = iota
	// exactMatches have the search as their whole number, user name or address.
	exactMatches
	// paddedNumbers have it as their number, after more zeros.
	paddedNumbers
	otherMatches
)

const (
	// maxPadding is the most zeros that are tried before a number.
	maxPadding = 12
	// longestPadded is the most digits that they are tried for.
	longestPadded = 20
)

// groups lists those of the query, in the order of the list.
func (query UserQuery) groups() []group {
	search := strings.TrimSpace(query.Filter.Search)
	switch {
	case !query.ExactFirst || search == "" || !account.Storable(search):
		return []group{ungrouped}
	case paddedForms(search) == nil:
		return []group{exactMatches, otherMatches}
	}
	return []group{exactMatches, paddedNumbers, otherMatches}
}

// paddedForms lists 07, 007 and so on for 7, so that the index of numbers can find them. It is nil for anything but digits.
func paddedForms(search string) (forms []string) {
	if strings.Trim(search, "0123456789") != "" || len(search) > longestPadded {
		return nil
	}
	for zeros := 1; zeros <= maxPadding; zeros++ {
		forms = append(forms, strings.Repeat("0", zeros)+search)
	}
	return forms
}

// apply limits a query on users, as u, to the group.
func (g group) apply(q *bun.SelectQuery, b *bind.Binding, search string) {
	search = strings.TrimSpace(search)
	switch g {
	case ungrouped:
	case exactMatches:
		q.Where(isExact(search, b))
	case paddedNumbers:
		q.Where(isPadded(search, b)).Where(isExact(search, b) + " IS NOT TRUE")
	case otherMatches:
		q.Where(isPadded(search, b) + " IS NOT TRUE").Where(isExact(search, b) + " IS NOT TRUE")
	}
}

func isExact(search string, b *bind.Binding) string {
	key := b.Add(account.Fold(search)) + "::text"
	isKey := func(column string) string { // The first letters are what the index holds.
		return column + " = " + key + " AND " + users.LettersOf(column) + " = " + users.LettersOf(key)
	}
	return "(u.number_key = " + b.Add(account.NumberKey(&search)) + " OR " + isKey("u.name_key") + " OR " + isKey("u.email_key") + ")"
}

func isPadded(search string, b *bind.Binding) string {
	return "(u.number_key = ANY (" + b.Add(paddedForms(search)) + "::text[]))"
}

// groupSeparator follows the group in a cursor. The rest of a cursor never holds one.
const groupSeparator = "."

func (g group) cursor(within string) string {
	if g == ungrouped {
		return within
	}
	return strconv.Itoa(int(g)) + groupSeparator + within
}

// place is a cursor, split into its group and its place within that. It is empty for no cursor.
type place struct {
	group  group
	within string
}

func parsePlace(cursor string, groups []group) (place, error) {
	if cursor == "" {
		return place{}, nil
	}
	for _, g := range groups {
		if within, isIn := strings.CutPrefix(cursor, g.cursor("")); isIn && within != "" {
			return place{g, within}, nil
		}
	}
	return place{}, pg.ErrCursor
}

// cursorIn is the cursor for one group's statement. It is empty if the place lies in another group.
func (p place) cursorIn(g group) string {
	if p.group != g {
		return ""
	}
	return p.within
}

// readGroups reads one user more than the query's limit, from as many groups as that takes, in the direction of reading.
func readGroups(ctx context.Context, db *pg.DB, chosen choice, order ordering, query UserQuery) (listed []ListedUser, err error) {
	groups := query.groups()
	after, err := parsePlace(query.After, groups)
	if err != nil {
		return nil, err
	}
	before, err := parsePlace(query.Before, groups)
	if err != nil {
		return nil, err
	}
	groups = slices.DeleteFunc(groups, func(g group) bool { return g < after.group || query.Before != "" && g > before.group })
	if query.FromEnd {
		slices.Reverse(groups)
	}

	for i, g := range groups {
		query.After, query.Before = after.cursorIn(g), before.cursorIn(g)
		rows, err := readRows(ctx, db, chosen, g, order, query)
		if err != nil {
			return nil, err
		}
		listed = slices.Grow(listed, len(rows))
		for _, row := range rows {
			listed = append(listed, ListedUser{row.User(), g, order, row.SortedBy})
		}
		if len(rows) > query.Limit || i == len(groups)-1 {
			break
		}
		skipped := query.Offset
		if len(rows) == 0 && query.Offset > 0 { // The offset reaches past this group, and goes on in the next.
			if skipped, err = countGroup(ctx, db, chosen, g, order, query); err != nil {
				return nil, err
			}
		}
		query.Offset, query.Limit = max(query.Offset-skipped, 0), query.Limit-len(rows)
	}
	return listed, nil
}

// countGroup counts the group's users between the query's cursors.
func countGroup(ctx context.Context, db *pg.DB, chosen choice, g group, order ordering, query UserQuery) (count int, err error) {
	b := db.Bind("count group").Replanned()
	q, err := selectBetweenCursors(db, b, order, query)
	if err != nil {
		return 0, err
	}
	chosen.apply(q, b)
	g.apply(q, b, query.Filter.Search)
	order.join(q)
	err = q.ColumnExpr("count(*)").Conn(b).Scan(ctx, &count)
	return count, err
}
