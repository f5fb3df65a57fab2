package sheet

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strings"
)

// Problem is a sentence for whoever has sent a table.
type Problem string

func (p Problem) Error() string { return string(p) }

// The limits of a table that is read whole.
const (
	maxRows     = 500
	maxColumns  = 100
	maxText     = 256 << 10
	maxUnpacked = 16 << 20
)

const (
	errTooManyRows    Problem = "The table has more than 500 rows. Split it into parts."
	errTooManyColumns Problem = "The table has more than 100 columns. Remove those that are not needed."
	errTooMuchText    Problem = "The table holds more than 256 KiB of text. Remove the columns that are not needed."
	errUnpacksTooFar  Problem = "The workbook unpacks to more than 16 MiB. Copy the cells and paste them instead."
	errWorkbook       Problem = "This workbook cannot be read. Save it as .xlsx without a password, or as CSV."
	errNotText        Problem = "This file is neither CSV in a known encoding nor an .xlsx workbook."
	errCutShort       Problem = "A quotation mark in the table is never closed. The file may be cut short."
	errEmpty          Problem = "The table has no rows."
)

// Table is a small one, without titles and blank rows. All of its rows are equally long.
type Table struct {
	// Header is nil if no row looked like one.
	Header []string
	Rows   [][]string
}

// Read takes CSV, pasted cells or an .xlsx workbook. score says how many of a row's cells are known column names.
// An error is a Problem.
func Read(data []byte, score func(cells []string) int) (*Table, error) {
	read := readText
	if IsWorkbook(data) {
		read = readWorkbook
	}
	rows, err := read(data, score)
	if err != nil {
		return nil, err
	}
	table := rows.table(score)
	switch {
	case len(table.Rows) == 0:
		return nil, errEmpty
	case len(table.Rows) > maxRows:
		return nil, errTooManyRows
	case len(table.Text()) > maxText:
		return nil, errTooMuchText
	}
	return table, nil
}

// Text is the table as pasted cells, which Read gives back as they are.
func (t *Table) Text() string {
	var text bytes.Buffer
	writer := csv.NewWriter(&text)
	writer.Comma = '\t'
	if t.Header != nil {
		_ = writer.Write(t.Header) // Memory takes everything.
	}
	_ = writer.WriteAll(t.Rows)
	return text.String()
}

// enoughNames make a row the header, whatever follows.
const enoughNames = 2

func readText(data []byte, score func([]string) int) (*grid, error) {
	text, _, err := Decode(data, "")
	if err != nil || strings.Contains(text, "\x00") {
		return nil, errNotText
	}
	header := FindHeader(text, score, enoughNames)
	rows, rest := &grid{}, header.Rows
	if header.Cells == nil {
		rest = Splitter{Text: text, Separator: likeliestSeparator(text)}
	}
	if err := rows.add(header.Cells); err != nil {
		return nil, err
	}
	for rest.Text != "" {
		cells, err := rest.Record()
		if err != nil {
			return nil, errCutShort
		}
		if err := rows.add(cells); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// likeliestSeparator puts the comma last, since names hold one more often than the others.
func likeliestSeparator(text string) string {
	for _, separator := range []string{"\t", ";", "|"} {
		if strings.Contains(text, separator) {
			return separator
		}
	}
	return ","
}

// grid collects rows, and stops as soon as they are past a limit.
type grid struct {
	rows [][]string
	size int
}

func (g *grid) add(cells []string) error {
	for i, cell := range cells {
		if g.size += len(cell); g.size > maxText {
			return errTooMuchText
		}
		cells[i] = strings.Join(strings.Fields(cell), " ")
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	switch {
	case len(cells) > maxColumns:
		return errTooManyColumns
	case len(g.rows) > maxRows+maxTitleLines:
		return errTooManyRows
	case len(cells) > 0:
		g.rows = append(g.rows, cells)
	}
	return nil
}

// headerAt is -1 if no row scores.
func (g *grid) headerAt(score func([]string) int) (at, points int) {
	at = -1
	for i := 0; i < min(len(g.rows), maxTitleLines) && points < enoughNames; i++ {
		if better := score(g.rows[i]); better > points {
			at, points = i, better
		}
	}
	return at, points
}

func (g *grid) table(score func([]string) int) *Table {
	at, _ := g.headerAt(score)
	rows, width := g.rows[max(at, 0):], 0
	for _, row := range rows {
		width = max(width, len(row))
	}
	for i, row := range rows {
		rows[i] = append(row, make([]string, width-len(row))...)
	}
	if at < 0 {
		return &Table{Rows: rows}
	}
	header := rows[0]
	// A printed list repeats its header on each page.
	return &Table{header, slices.DeleteFunc(rows[1:], func(row []string) bool { return slices.Equal(row, header) })}
}
