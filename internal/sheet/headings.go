package sheet

import "slices"

// FurtherHeadings returns what a header of two rows says of a column besides Header: its group above, and its part below.
func (t *Table) FurtherHeadings(column int) string {
	return t.groupOf(column) + " " + t.partOf(column)
}

// groupOf takes a heading to reach as far as the next one. A single cell at the left is a title.
func (t *Table) groupOf(column int) string {
	if len(t.Titles) == 0 {
		return ""
	}
	above := t.Titles[len(t.Titles)-1]
	if above.Number != t.headerNumber-1 || len(above.Cells) == 1 || above.HasAddress() {
		return ""
	}
	for _, cell := range slices.Backward(above.Cells[:min(column+1, len(above.Cells))]) {
		if cell != "" {
			return cell
		}
	}
	return ""
}

// partOf knows such a row by its first cell, which is empty or merged with the header's.
func (t *Table) partOf(column int) string {
	below := t.Rows[0]
	if below.HasAddress() || below.Cells[0] != "" && below.Cells[0] != t.Header[0] {
		return ""
	}
	return below.Cells[column]
}

// WithoutSubheadings leaves out the rows that have only one cell, unless all have.
func (t *Table) WithoutSubheadings() []Row {
	rows := slices.DeleteFunc(slices.Clone(t.Rows), func(row Row) bool { return row.filled() == 1 && !row.HasAddress() })
	if len(rows) == 0 {
		return t.Rows
	}
	return rows
}
