package list

import (
	"strings"

	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
)

// Hand-written SQL; page.go says why.

// keyRun is a run of adjacent sort keys with the same direction, together with a cursor's values for them.
// A run becomes one row comparison, from which an index scan can start.
type keyRun struct {
	descending      bool
	columns, values []string
}

// compare returns the run's row comparison, for example (a, b) >= ($1, $2).
func (r keyRun) compare(orEqual bool) string {
	operator := ">"
	if r.descending {
		operator = "<"
	}
	if orEqual {
		operator += "="
	}
	return "(" + strings.Join(r.columns, ", ") + ") " + operator + " (" + strings.Join(r.values, ", ") + ")"
}

// pastCursor returns the SQL condition that a user lies past the cursor:
// either past it in the first run, or equal in the first run and past it in the remaining runs.
func pastCursor(runs []keyRun) string {
	first, rest := runs[0], runs[1:]
	if len(rest) == 0 {
		return first.compare(false)
	}
	return first.compare(true) + " AND (" + first.compare(false) + " OR " + pastCursor(rest) + ")"
}

// seek limits the query to the users after the cursor, or before it if reversed. An empty cursor sets no limit.
func (o ordering) seek(q *bun.SelectQuery, b *bind.Binding, cursor string, reversed bool) error {
	if cursor == "" {
		return nil
	}
	values, err := o.parseCursor(cursor)
	if err != nil {
		return err
	}
	var runs []keyRun
	for i, key := range o {
		descending := key.Descending != reversed
		if len(runs) == 0 || runs[len(runs)-1].descending != descending {
			runs = append(runs, keyRun{descending: descending})
		}
		column, last := sortColumns[key.Field], &runs[len(runs)-1]
		last.columns = append(last.columns, column.terms(column.expression)...)
		last.values = append(last.values, column.terms(b.Add(values[i]))...)
	}
	q.Where(pastCursor(runs))
	if sortColumns[o[0].Field].join != "" { // The row comparison spans two tables, so the joined table needs a bound of its own.
		first := runs[0]
		q.Where(keyRun{first.descending, first.columns[:1], first.values[:1]}.compare(true))
	}
	return nil
}
