package list

import (
	"strings"

	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
)

// Hand-written SQL; page.go says why.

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
		column, last := sortColumns[key.Field], &runs[len(runs)-1]
		last.columns = append(last.columns, column.terms(column.expression)...)
		last.values = append(last.values, column.terms(b.Add(values[i]))...)
	}
	q.Where(beyond(runs))
	if sortColumns[o[0].Field].join != "" { // The row spans two tables, so the other one needs a bound of its own.
		first := runs[0]
		q.Where(run{first.descending, first.columns[:1], first.values[:1]}.compare(true))
	}
	return nil
}
