package xlsx

import (
	"cmp"
	"encoding/xml"
	"strconv"
	"strings"
)

// NoResult is the text of a formula that was saved without its result, as some programs do that cannot calculate.
const NoResult = "#FORMULA!"

const (
	rowPath  = "/sheetData/row"
	cellPath = rowPath + "/c"
)

// Merge is cells that show as one. Its rows count from 1, and its column, which is the first, from 0.
type Merge struct{ Column, FirstRow, LastRow int }

// ReadRows hands over each row that holds anything, with its cells as a spreadsheet shows them. It stops at the first error, also of use.
// It returns the merged cells that span several rows, which a sheet lists only at its end.
func (w *Workbook) ReadRows(sheet Sheet, maxColumns int, use func(number int, cells []string) error) (merges []Merge, err error) {
	const mostMerges = 20_000
	p := w.open(sheet.part)
	for number := 0; p.next() && err == nil; {
		if row, isStart := p.starts(rowPath); isStart {
			stated, _ := strconv.Atoi(attribute(row, "r")) // A row need not have one.
			number = max(stated, number+1)
			var cells []string
			if cells, err = w.readRow(p, maxColumns); len(cells) > 0 && err == nil {
				err = use(number, cells)
			}
		}
		if merged, isStart := p.starts("/mergeCells/mergeCell"); isStart {
			merges = appendMerge(merges, attribute(merged, "ref"))
		}
		if len(merges) > mostMerges {
			return nil, ErrTooLarge
		}
	}
	return merges, cmp.Or(err, p.err)
}

func appendMerge(merges []Merge, area string) []Merge {
	first, last, _ := strings.Cut(area, ":")
	column, firstRow := placeOf(first)
	if _, lastRow := placeOf(last); column >= 0 && lastRow > firstRow {
		return append(merges, Merge{column, firstRow, lastRow})
	}
	return merges
}

func (w *Workbook) readRow(p *part, maxColumns int) (cells []string, err error) {
	for column, size := -1, 0; p.within(rowPath); {
		cell, isStart := p.starts(cellPath)
		if !isStart {
			continue
		}
		column++
		if stated, _ := placeOf(attribute(cell, "r")); stated >= 0 {
			column = stated
		}
		value, err := w.readCell(p, cell)
		size += len(value)
		switch {
		case err != nil:
			return nil, err
		case value == "":
			continue
		case column >= maxColumns:
			return nil, ErrTooWide
		case size > maxSharedText:
			return nil, ErrTooLarge
		}
		for len(cells) <= column {
			cells = append(cells, "")
		}
		cells[column] = value
	}
	return cells, p.err
}

func (w *Workbook) readCell(p *part, cell xml.StartElement) (string, error) {
	var value, inline string
	var hasFormula, hasInline bool
	for p.within(cellPath) {
		if _, isStart := p.starts(cellPath + "/f"); isStart {
			hasFormula = true
		}
		if _, isStart := p.starts(cellPath + "/v"); isStart {
			value = p.text(cellPath+"/v", "")
		}
		if _, isStart := p.starts(cellPath + "/is"); isStart {
			inline, hasInline = p.richText(cellPath+"/is"), true
		}
	}
	kind := attribute(cell, "t")
	switch {
	case hasInline && (kind == "inlineStr" || value == ""): // Some programs write a value too, which is not shown.
		return inline, p.err
	case value == "" && hasFormula && kind != "str":
		return NoResult, p.err
	case value == "" || p.err != nil:
		return "", p.err
	case kind == "s":
		return w.sharedString(value)
	case kind == "b":
		return strings.ToUpper(strconv.FormatBool(value != "0")), nil
	case kind == "" || kind == "n":
		return w.showNumber(value, attribute(cell, "s"))
	}
	return value, nil
}

// placeOf reads a reference such as AB12. Columns count from 0, and one that is missing is -1.
func placeOf(reference string) (column, row int) {
	const mostLetters = 4
	for i, letter := range []byte(reference) {
		letter &^= 'a' - 'A'
		if letter < 'A' || letter > 'Z' || i == mostLetters {
			row, _ = strconv.Atoi(reference[i:]) // Anything else is in no row.
			break
		}
		column = column*26 + int(letter-'A') + 1
	}
	return column - 1, row
}
