package sheet

import (
	"errors"
	"slices"

	"flsusers/internal/xlsx"
)

// maxSheets are looked at, if none is chosen.
const maxSheets = 10

// readWorkbook takes the chosen sheet. Otherwise it takes the first with members, beginning with the open one, or else the first that holds anything.
func readWorkbook(data []byte, chosen int, score func([]string) int) (*Table, error) {
	workbook, err := xlsx.Open(data)
	if err != nil {
		return nil, asProblem(err)
	}
	if chosen > 0 && chosen <= len(workbook.Sheets) {
		return readSheet(workbook, chosen-1, score)
	}
	var order []int
	for i, sheet := range workbook.Sheets {
		if sheet.IsOpen {
			order = slices.Insert(order, 0, i)
		} else {
			order = append(order, i)
		}
	}
	var fallback *Table
	err = errEmpty
	for _, index := range order[:min(len(order), maxSheets)] {
		table, sheetErr := readSheet(workbook, index, score)
		// A sheet that was not read for lack of budget may be the one with the members.
		if table.hasMembers(score) || errors.Is(sheetErr, errWorkbookTooLarge) {
			return table, sheetErr
		}
		if errors.Is(err, errEmpty) {
			fallback, err = table, sheetErr
		}
	}
	return fallback, err
}

func (t *Table) hasMembers(score func([]string) int) bool {
	withAddress := 0
	for _, row := range t.Rows {
		if row.HasAddress() {
			withAddress++
		}
	}
	return len(t.Rows) > 0 && score(t.Header) > 1 || withAddress > 1
}

// readSheet returns what it has read also with an error.
func readSheet(workbook *xlsx.Workbook, index int, score func([]string) int) (*Table, error) {
	rows := &grid{}
	merges, err := workbook.ReadRows(workbook.Sheets[index], maxColumns, func(number int, cells []string) error {
		return rows.add(Row{Number: number, Cells: cells})
	})
	if err == nil {
		err = rows.fill(merges)
	}
	table, tableErr := rows.table(score)
	table.Sheet = index + 1
	for _, sheet := range workbook.Sheets {
		table.Sheets = append(table.Sheets, sheet.Name)
	}
	if err != nil {
		return table, asProblem(err)
	}
	return table, tableErr
}

// fill gives a merged cell to each row that it stands beside, such as one address to a whole family.
func (g *grid) fill(merges []xlsx.Merge) error {
	for _, merge := range merges {
		first, isRead := slices.BinarySearchFunc(g.rows, merge.FirstRow, func(row Row, number int) int { return row.Number - number })
		if !isRead || merge.Column >= len(g.rows[first].Cells) {
			continue
		}
		text := g.rows[first].Cells[merge.Column]
		for i := first + 1; i < len(g.rows) && g.rows[i].Number <= merge.LastRow; i++ {
			if g.size += len(text) + 1; g.size > maxText {
				return errTooMuchText
			}
			row := &g.rows[i]
			row.Cells = append(row.Cells, make([]string, max(merge.Column+1-len(row.Cells), 0))...)
			row.Cells[merge.Column] = text
		}
	}
	return nil
}

func asProblem(err error) error {
	switch {
	case errors.Is(err, xlsx.ErrDamaged):
		return errWorkbook
	case errors.Is(err, xlsx.ErrTooLarge):
		return errWorkbookTooLarge
	case errors.Is(err, xlsx.ErrTooWide):
		return errTooManyColumns
	}
	return err
}
