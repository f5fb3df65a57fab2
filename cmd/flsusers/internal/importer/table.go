package importer

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"flsusers/internal/sheet"
)

// layout is the columns of one of the old tables that matter here.
type layout struct {
	required, optional []string
	// extra columns are read if they are there, and not missed otherwise.
	extra []string
}

// table is one file's rows.
type table struct {
	path    string
	report  *Report
	columns map[string]int
	rows    []row
}

var (
	// SQL Server's tools print these two in the user's language, so they are known by their shape.
	rowCount       = regexp.MustCompile(`^[(（]\D*(\d+)\D*[)）]$`)
	completionTime = regexp.MustCompile(`^\D+[:：]\s*\d{4}-\d\d-\d\dT[\d:.+Z-]+$`)
	dashes         = regexp.MustCompile(`^[- =+]*[-=]{2}[- =+]*$`)
)

// readTable returns an error if the file is not the table at all, and reports problems in single rows.
func (r *Report) readTable(path, encoding string, wanted layout) (*table, error) {
	t := &table{path: path, report: r, columns: map[string]int{}}
	if path == "" {
		return t, nil
	}
	text, err := r.readText(path, encoding)
	if err != nil {
		return nil, err
	}
	header, s, err := findHeader(text, wanted.required)
	if err != nil {
		return nil, fmt.Errorf("%s:%w", path, err)
	}
	var absent []string
	for _, column := range slices.Concat(wanted.required, wanted.optional, wanted.extra) {
		i := indexOf(header, column)
		switch {
		case i < 0 && slices.Contains(wanted.extra, column):
			continue
		case i < 0:
			absent = append(absent, column)
			continue
		case indexOf(header[i+1:], column) >= 0:
			return nil, fmt.Errorf("%s:%d: the header has the column %s twice", path, s.Line-1, column)
		}
		t.columns[column] = i
	}
	if absent != nil {
		r.note("%s has no column %s; defaults apply.", path, strings.Join(absent, ", "))
	}
	t.readRows(s, header)
	t.warnOfDamage()
	return t, nil
}

// findHeader looks for the first line and the separator that give all required columns.
func findHeader(text string, required []string) ([]string, sheet.Splitter, error) {
	missingIn := func(cells []string) []string {
		return slices.DeleteFunc(slices.Clone(required), func(column string) bool { return indexOf(cells, column) >= 0 })
	}
	header := sheet.FindHeader(text, func(cells []string) int { return len(required) - len(missingIn(cells)) }, len(required))
	if missing := missingIn(header.Cells); len(missing) > 0 {
		return nil, header.Rows, fmt.Errorf("%d: expected a header with the column %s, separated by commas, semicolons or tabs; "+
			"export with column headers", header.Line, strings.Join(missing, ", "))
	}
	return header.Cells, header.Rows, nil
}

var headerNoise = strings.NewReplacer(" ", "", "\u00a0", "", "_", "", "[", "", "]", "")

func indexOf(header []string, column string) int {
	return slices.IndexFunc(header, func(cell string) bool { return strings.EqualFold(headerNoise.Replace(cell), column) })
}

func (t *table) readRows(s sheet.Splitter, header []string) {
	// sqlcmd pads every value to its column's width, and then the header shows it. Otherwise spaces are data.
	padded := slices.ContainsFunc(header, func(cell string) bool { return strings.TrimSpace(cell) != cell })
	width := len(withoutEmptyTail(header))
	for s.Text != "" {
		line, rest := s.Line, s.Text
		cells, err := s.Record()
		if err != nil {
			t.report.problem(t.path, line, "", err.Error())
			return
		}
		lastLine := s.Line - 1
		if lastLine > line && t.swallowsRows(rest[:len(rest)-len(s.Text)], s.Separator) {
			t.report.problem(t.path, line, "", fmt.Sprintf("a value in quotes runs on to line %d, and takes in what look like other rows; "+
				"if its quotes are part of the text, put the whole value in quotes and double them", lastLine))
			continue
		}
		if slices.Equal(cells, header) || t.isDecoration(withoutEmptyTail(cells)) {
			continue
		}
		if len(cells) < width || len(withoutEmptyTail(cells)) > width {
			t.report.problem(t.path, line, "", fmt.Sprintf("the row has %d values and the header %d; "+
				"a value that holds the separator or a line break must be in quotes", len(cells), width))
			continue
		}
		if padded {
			for i := range cells {
				cells[i] = strings.Trim(cells[i], " ")
			}
		}
		t.rows = append(t.rows, row{t, line, cells})
	}
}

// isDecoration knows blank rows, dashed lines, and what SQL Server's tools print after the rows.
func (t *table) isDecoration(cells []string) bool {
	if len(cells) == 1 {
		text := strings.TrimSpace(cells[0])
		if m := rowCount.FindStringSubmatch(text); m != nil {
			if m[1] != strconv.Itoa(len(t.rows)) {
				t.report.note("%s says that it has %s rows, but %d were read.", t.path, m[1], len(t.rows))
			}
			return true
		}
		if completionTime.MatchString(text) {
			return true
		}
	}
	return !slices.ContainsFunc(cells, func(cell string) bool { return !dashes.MatchString(cell) })
}

func withoutEmptyTail(cells []string) []string {
	for len(cells) > 0 && strings.TrimSpace(cells[len(cells)-1]) == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
