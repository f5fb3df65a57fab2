package sheet

import (
	"slices"
	"strings"
)

// grid collects rows, and stops as soon as they are past a limit.
type grid struct {
	rows []Row
	size int
}

// Plain is text as a table's cell holds it.
func Plain(text string) string {
	return strings.Join(strings.Fields(text), " ")
}

func (g *grid) add(row Row) error {
	for i, cell := range row.Cells {
		if g.size += len(cell); g.size > maxText {
			return errTooMuchText
		}
		row.Cells[i] = Plain(cell)
	}
	for len(row.Cells) > 0 && row.Cells[len(row.Cells)-1] == "" {
		row.Cells = row.Cells[:len(row.Cells)-1]
	}
	switch {
	case len(row.Cells) > maxColumns:
		return errTooManyColumns
	case len(g.rows) > maxRows+maxRows/10: // That leaves room for titles and repeated headers.
		return errTooManyRows
	case len(row.Cells) > 0:
		row.Cells = slices.Clone(row.Cells) // This lets go of the empty ones.
		g.rows = append(g.rows, row)
	}
	return nil
}

// Text joins the row's cells with spaces.
func (r Row) Text() string {
	return Plain(strings.Join(r.Cells, " "))
}

// HasAddress reports whether a cell may hold an email address.
func (r Row) HasAddress() bool {
	return slices.ContainsFunc(r.Cells, hasAddress)
}

func (r Row) filled() (count int) {
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// headerAt is the best of the first rows, or -1 if none of those scores. A title may hold an address, but a header does not.
func (g *grid) headerAt(score func([]string) int) (at int) {
	const mostTitlesWithAddress = 3
	at = -1
	points, addresses, widest := 0, 0, 0
	for i, row := range g.rows[:min(len(g.rows), maxTitleLines)] {
		switch better := score(row.Cells); {
		case row.HasAddress() && (at >= 0 && points > 1 || addresses == mostTitlesWithAddress):
			return at
		case row.HasAddress():
			addresses, widest = addresses+1, max(widest, row.filled())
		case addresses > 0 && (better <= 1 || better < row.filled() && row.filled() <= widest):
			// This is a member without an address among others who have one.
		case better > points:
			at, points = i, better
		}
	}
	return at
}

// firstFullRow skips the titles of a table without a header, which have one cell where its last row has more.
func (g *grid) firstFullRow() int {
	if len(g.rows) == 0 || g.rows[len(g.rows)-1].filled() == 1 {
		return 0
	}
	return slices.IndexFunc(g.rows, func(row Row) bool { return row.filled() > 1 })
}

// table returns one also with an error.
func (g *grid) table(score func([]string) int) (*Table, error) {
	at := g.headerAt(score)
	hasHeader := at >= 0
	if !hasHeader {
		at = g.firstFullRow()
	}
	table := &Table{Titles: g.rows[:at], Rows: g.rows[at:]}
	width := 0
	for _, row := range table.Rows {
		width = max(width, len(row.Cells))
	}
	for i := range table.Rows {
		row := &table.Rows[i]
		row.Cells = append(row.Cells, make([]string, width-len(row.Cells))...)
	}
	if hasHeader {
		table.Header, table.headerNumber = table.Rows[0].Cells, table.Rows[0].Number
		// A printed list repeats its header on each page.
		table.Rows = slices.DeleteFunc(table.Rows, func(row Row) bool { return slices.Equal(row.Cells, table.Header) })
	}
	switch {
	case len(table.Rows) == 0:
		return table, errEmpty
	case len(table.Rows) > maxRows:
		return table, errTooManyRows
	}
	return table, nil
}
