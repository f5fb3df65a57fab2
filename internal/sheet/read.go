package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"regexp"
	"slices"
	"strings"
)

// Problem is a sentence for whoever has sent a table.
type Problem string

func (p Problem) Error() string { return string(p) }

// The limits of a table that is read whole.
const (
	maxRows    = 500
	maxColumns = 100
	maxText    = 256 << 10
)

const (
	errTooManyRows    Problem = "The table has more than 500 rows. Split it into parts."
	errTooManyColumns Problem = "The table has more than 100 columns. Remove those that are not needed."
	errTooMuchText    Problem = "The table holds more than 256 KiB of text. Remove the columns that are not needed."
	errWorkbook       Problem = "This workbook cannot be read. Save it as .xlsx without a password, or as CSV."
	errNotText        Problem = "This file is neither CSV in a known encoding nor an .xlsx workbook."
	errQuote          Problem = "A quotation mark in the table is never closed, or takes in several rows. Remove it, or check that the file is whole."
	errEmpty          Problem = "The table has no rows."
)

const errWorkbookTooLarge = Problem(
	"The workbook unpacks to more than 16 MiB, or has too many or too long cells. Copy the cells and paste them instead.")

// Table is a short list of people with their addresses, without blank rows. All of its rows are equally long.
type Table struct {
	// Titles are the rows above the header.
	Titles [][]string
	// Header is nil if no row looked like one.
	Header []string
	Rows   [][]string
}

// readers bounds the memory of all tables together. Each takes a fraction of a second at most.
var readers = make(chan struct{}, 2)

// Read takes CSV, pasted cells or an .xlsx workbook. score says how many of a row's cells are known column names.
// An error is a Problem.
func Read(data []byte, score func(cells []string) int) (*Table, error) {
	readers <- struct{}{}
	defer func() { <-readers }()
	var rows *grid
	var err error
	if IsWorkbook(data) {
		rows, err = readWorkbook(data, score)
	} else {
		rows, err = readText(data)
	}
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
	text := bytes.NewBufferString("sep=\t\n")
	writer := csv.NewWriter(text)
	writer.Comma = '\t'
	_ = writer.WriteAll(t.Titles) // Memory takes everything.
	if t.Header != nil {
		_ = writer.Write(t.Header)
	}
	_ = writer.WriteAll(t.Rows)
	return text.String()
}

func readText(data []byte) (*grid, error) {
	text, _, err := Decode(data, "")
	if err != nil || strings.Contains(text, "\x00") {
		return nil, errNotText
	}
	rows, rest := &grid{}, splitterOf(text)
	// A quotation mark that was meant as text would take in other people's rows.
	swallowsRows := func(cell string) bool {
		return strings.ContainsAny(cell, "\r\n") && strings.Contains(cell, rest.Separator) && hasAddress(cell)
	}
	for rest.Text != "" {
		cells, err := rest.Record()
		if errors.Is(err, errTooManyCells) {
			return nil, errTooManyColumns
		}
		if err != nil || slices.ContainsFunc(cells, swallowsRows) {
			return nil, errQuote
		}
		if err := rows.add(cells); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

func hasAddress(text string) bool {
	return strings.Contains(text, "@")
}

// separatorLine is how Excel names a file's separator.
var separatorLine = regexp.MustCompile(`^sep=([,;|\t])[\r\n]`)

// splitterOf takes the separator that most rows hold, since such a list need not have a header for FindHeader to go by.
// The comma comes last, since names hold one more often than the others.
func splitterOf(text string) Splitter {
	if named := separatorLine.FindStringSubmatch(text); named != nil {
		return Splitter{Text: text[len(named[0]):], Separator: named[1]}
	}
	const enoughLines = 10 * maxRows
	var lines []string
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\r' || r == '\n' }) {
		if lines = append(lines, line); len(lines) == enoughLines {
			break
		}
	}
	lines = lines[max(slices.IndexFunc(lines, hasAddress)-1, 0):] // Titles may hold anything.
	best, bestCount := ",", 0
	for _, separator := range []string{"\t", ";", "|", ","} {
		count := 0
		for _, line := range lines {
			if strings.Contains(line, separator) {
				count++
			}
		}
		if count > bestCount {
			best, bestCount = separator, count
		}
	}
	return Splitter{Text: text, Separator: best}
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

// headerAt is the best row above the first address, or -1 if none of those scores.
func (g *grid) headerAt(score func([]string) int) (at, points int) {
	at = -1
	for i := 0; i < min(len(g.rows), maxTitleLines) && !slices.ContainsFunc(g.rows[i], hasAddress); i++ {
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
	return &Table{g.rows[:at], header, slices.DeleteFunc(rows[1:], func(row []string) bool { return slices.Equal(row, header) })}
}
