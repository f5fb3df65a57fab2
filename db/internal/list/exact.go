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
// With ExactFirst, a list consists of several groups, one after the other, each in the requested order. Each group has its own
// statement. If one statement sorted by group instead, PostgreSQL would have to read all matches, and could not walk an index.

// group is one part of a list. Its number is the prefix of a cursor, so the numbers must not change.
type group int

const (
	// ungrouped is a whole list without ExactFirst.
	ungrouped group = iota
	// exactMatches are the users whose member number, user name or email equals the search.
	exactMatches
	// paddedNumbers are the users whose member number is the search with extra leading zeros.
	paddedNumbers
	otherMatches
)

const (
	// maxPadding is the most leading zeros that are tried.
	maxPadding = 12
	// maxPaddedDigits is the length of the longest search for which leading zeros are tried.
	maxPaddedDigits = 20
)

// groups returns the query's groups, in the order in which they are listed.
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

// paddedForms returns 07, 007 and so on for 7, so that the index of member numbers can find them.
// It returns nil unless the search consists of at most maxPaddedDigits digits.
func paddedForms(search string) (forms []string) {
	if strings.Trim(search, "0123456789") != "" || len(search) > maxPaddedDigits {
		return nil
	}
	for zeros := 1; zeros <= maxPadding; zeros++ {
		forms = append(forms, strings.Repeat("0", zeros)+search)
	}
	return forms
}

// apply limits a query on users, aliased u, to the group.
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
	isKey := func(column string) string { // The index holds only the first letters, so compare those too.
		return column + " = " + key + " AND " + users.IndexedPrefix(column) + " = " + users.IndexedPrefix(key)
	}
	return "(u.number_key = " + b.Add(account.NumberKey(&search)) + " OR " + isKey("u.name_key") + " OR " + isKey("u.email_key") + ")"
}

func isPadded(search string, b *bind.Binding) string {
	return "(u.number_key = ANY (" + b.Add(paddedForms(search)) + "::text[]))"
}

// groupSeparator follows the group's number in a cursor. The rest of a cursor is base64, and never contains it.
const groupSeparator = "."

func (g group) cursor(within string) string {
	if g == ungrouped {
		return within
	}
	return strconv.Itoa(int(g)) + groupSeparator + within
}

// groupCursor is a cursor, split into its group and the cursor within that group. The zero value means no cursor.
type groupCursor struct {
	group  group
	within string
}

func parseGroupCursor(cursor string, groups []group) (groupCursor, error) {
	if cursor == "" {
		return groupCursor{}, nil
	}
	for _, g := range groups {
		if within, isIn := strings.CutPrefix(cursor, g.cursor("")); isIn && within != "" {
			return groupCursor{g, within}, nil
		}
	}
	return groupCursor{}, pg.ErrCursor
}

// cursorIn returns the cursor for one group's statement, or "" if the cursor lies in another group.
func (p groupCursor) cursorIn(g group) string {
	if p.group != g {
		return ""
	}
	return p.within
}

// readGroups reads group after group, in the direction of reading, until it has one user more than the query's limit.
func readGroups(ctx context.Context, db *pg.DB, selected selection, order ordering, query UserQuery) (listed []ListedUser, err error) {
	groups := query.groups()
	after, err := parseGroupCursor(query.After, groups)
	if err != nil {
		return nil, err
	}
	before, err := parseGroupCursor(query.Before, groups)
	if err != nil {
		return nil, err
	}
	groups = slices.DeleteFunc(groups, func(g group) bool { return g < after.group || query.Before != "" && g > before.group })
	if query.FromEnd {
		slices.Reverse(groups)
	}

	for i, g := range groups {
		query.After, query.Before = after.cursorIn(g), before.cursorIn(g)
		rows, err := readRows(ctx, db, selected, g, order, query)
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
			if skipped, err = countGroup(ctx, db, selected, g, order, query); err != nil {
				return nil, err
			}
		}
		query.Offset, query.Limit = max(query.Offset-skipped, 0), query.Limit-len(rows)
	}
	return listed, nil
}

// countGroup counts the group's users between the query's cursors.
func countGroup(ctx context.Context, db *pg.DB, selected selection, g group, order ordering, query UserQuery) (count int, err error) {
	b := db.Bind("count group").Replanned()
	q, err := selectBetweenCursors(db, b, order, query)
	if err != nil {
		return 0, err
	}
	selected.apply(q, b)
	g.apply(q, b, query.Filter.Search)
	order.join(q)
	err = q.ColumnExpr("count(*)").Conn(b).Scan(ctx, &count)
	return count, err
}
