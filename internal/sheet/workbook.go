package sheet

import (
	"archive/zip"
	"bytes"
	"errors"

	"github.com/xuri/excelize/v2"
)

// readWorkbook takes the first visible sheet with a header, or else the first that holds anything.
func readWorkbook(data []byte, score func([]string) int) (chosen *grid, err error) {
	if err := checkUnpackedSize(data); err != nil {
		return nil, err
	}
	defer func() {
		if recover() != nil { // excelize has panicked on damaged files before.
			chosen, err = nil, errWorkbook
		}
	}()
	// With both limits alike, nothing is unpacked to the disk.
	workbook, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil || workbook.SheetCount == 0 {
		return nil, errWorkbook
	}
	defer workbook.Close() //nolint:errcheck // It was only read.

	chosen = &grid{}
	names := workbook.GetSheetList()
	for _, name := range names[:min(len(names), maxSheets)] {
		if isVisible, _ := workbook.GetSheetVisible(name); !isVisible {
			continue
		}
		rows, sheetErr := readSheet(workbook, name)
		if _, points := rows.headerAt(score); points > 1 {
			return rows, sheetErr
		}
		if len(chosen.rows) == 0 && err == nil {
			chosen, err = rows, sheetErr
		}
	}
	return chosen, err
}

// maxSheets are looked at.
const maxSheets = 10

// checkUnpackedSize can trust the archive's own figures, since archive/zip refuses an entry that is longer.
func checkUnpackedSize(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return errWorkbook
	}
	var size uint64
	for _, file := range archive.File {
		if size += min(file.UncompressedSize64, maxUnpacked+1); size > maxUnpacked {
			return errUnpacksTooFar
		}
	}
	return nil
}

func readSheet(workbook *excelize.File, name string) (*grid, error) {
	found := &grid{}
	rows, err := workbook.Rows(name)
	if err != nil {
		return found, errWorkbook
	}
	for number := 0; rows.Next() && number < excelize.TotalRows; number++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return found, errWorkbook
		}
		if len(cells) > maxColumns {
			return found, errTooManyColumns
		}
		if err := found.add(cells); err != nil {
			return found, err
		}
	}
	if errors.Join(rows.Error(), rows.Close()) != nil {
		return found, errWorkbook
	}
	return found, nil
}
