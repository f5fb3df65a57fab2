package sheet

import (
	"errors"

	"flsusers/internal/xlsx"
)

// maxSheets are looked at.
const maxSheets = 10

// readWorkbook takes the first visible sheet with a header, or else the first that holds anything.
func readWorkbook(data []byte, score func([]string) int) (chosen *grid, err error) {
	workbook, err := xlsx.Open(data)
	if err != nil {
		return nil, asProblem(err)
	}
	chosen = &grid{}
	for _, sheet := range workbook.Sheets[:min(len(workbook.Sheets), maxSheets)] {
		rows := &grid{}
		sheetErr := asProblem(workbook.ReadRows(sheet, maxColumns, rows.add))
		// A sheet that was not read for lack of budget may be the one with the members.
		if _, points := rows.headerAt(score); points > 1 || errors.Is(sheetErr, errWorkbookTooLarge) {
			return rows, sheetErr
		}
		if len(chosen.rows) == 0 && err == nil {
			chosen, err = rows, sheetErr
		}
	}
	return chosen, err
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
