package sheet

import (
	"cmp"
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
	maxRows    = 2000
	maxColumns = 100
	maxText    = 1 << 20
)

const (
	errTooManyRows    Problem = "The table has more than 2,000 rows, which is the limit."
	errTooManyColumns Problem = "The table has more than 100 columns. Remove those that are not needed."
	errTooMuchText    Problem = "The table holds more than 1 MiB of text. Remove the columns that are not needed."
	errWorkbook       Problem = "This workbook cannot be read. Save it as .xlsx without a password, or as CSV."
	errNotText        Problem = "This file is neither CSV in a known encoding nor an .xlsx workbook."
	errQuote          Problem = "A quotation mark in the table is never closed. Remove it, or check that the file is whole."
	errEmpty          Problem = "The table has no rows."
)

const errWorkbookTooLarge = Problem(
	"The workbook unpacks to more than 16 MiB, or has too many or too long cells. Copy the cells and paste them instead.")

// Source is how a file is read. Where it is empty, the reader chooses.
type Source struct {
	// Sheet counts a workbook's visible sheets from 1.
	Sheet int
	// Encoding is one of Encodings, for text that does not show its own.
	Encoding string
}

// Table is a list of people, without blank rows. All of its rows are equally long.
type Table struct {
	// Source is what was chosen. Its Encoding is empty if there was no doubt.
	Source
	// Sheets are the names of a workbook's visible ones.
	Sheets []string
	// Titles are the rows above the header.
	Titles []Row
	// Header is nil if no row looked like one.
	Header []string
	Rows   []Row

	headerNumber int
}

// Row is one of a table's.
type Row struct {
	// Number is the one that a spreadsheet shows.
	Number int
	Cells  []string
	// MayHoldOthers marks a row with a quoted cell whose further lines look like rows. A stray quotation mark does that.
	MayHoldOthers bool
}

// readers bounds the memory of all tables together. Each takes a fraction of a second at most.
var readers = make(chan struct{}, 2)

// Read takes CSV, pasted cells or an .xlsx workbook. score says how many of a row's cells are known column names.
// An error is a Problem, ErrEncoding or a *DamagedError.
func Read(data []byte, source Source, score func(cells []string) int) (*Table, error) {
	readers <- struct{}{}
	defer func() { <-readers }()
	if IsWorkbook(data) {
		return readWorkbook(data, source.Sheet, score)
	}
	text, encoding, err := decodeList(data, source.Encoding)
	if err != nil {
		return nil, err
	}
	rows, err := readText(text)
	if err != nil {
		return nil, err
	}
	table, err := rows.table(score)
	table.Encoding = encoding
	return table, err
}

func readText(text string) (*grid, error) {
	rows, rest := &grid{}, splitterOf(text)
	for number := 1; rest.Text != ""; number++ {
		cells, err := rest.Record()
		if errors.Is(err, errTooManyCells) {
			return nil, errTooManyColumns
		}
		if err != nil {
			return nil, errQuote
		}
		if err := rows.add(Row{number, cells, mayHoldOthers(cells, rest.Separator)}); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// mayHoldOthers looks for a further line of a cell that has an address, and has reached that cell's column.
func mayHoldOthers(cells []string, separator string) bool {
	for column, cell := range cells {
		_, further, _ := strings.Cut(strings.ReplaceAll(cell, "\r", "\n"), "\n")
		for line := range strings.Lines(further) {
			if hasAddress(line) && strings.Count(line, separator) >= max(column, 1) {
				return true
			}
		}
	}
	return false
}

func hasAddress(text string) bool {
	return strings.Contains(text, "@")
}

// separatorLine is how Excel names a file's separator.
var separatorLine = regexp.MustCompile(`^sep=([,;|\t])(\r\n|\r|\n)`)

// splitterOf takes the separator that most rows hold, since such a list need not have a header for FindHeader to go by.
// The comma comes last, since names hold one more often than the others.
func splitterOf(text string) Splitter {
	if named := separatorLine.FindStringSubmatch(text); named != nil {
		return Splitter{Text: text[len(named[0]):], Separator: named[1]}
	}
	const enoughLines = 2 * maxRows
	var lines []string
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\r' || r == '\n' }) {
		if lines = append(lines, line); len(lines) == enoughLines {
			break
		}
	}
	lines = lines[max(slices.IndexFunc(lines, hasAddress)-1, 0):] // Titles may hold anything.
	var best string
	bestCount := 0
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
	return Splitter{Text: text, Separator: cmp.Or(best, ",")}
}
