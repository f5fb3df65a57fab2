package importer

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/dotnet"
)

// row is one record. Its readers report a value that they cannot read, and treat it as left out.
type row struct {
	*table
	line  int
	cells []string
}

func (r row) problem(column, format string, args ...any) {
	r.report.problem(r.path, r.line, column, fmt.Sprintf(format, args...))
}

func (r row) has(column string) bool {
	_, isPresent := r.columns[column]
	return isPresent
}

// bcpEmpty is how bcp writes empty text, to tell it from null.
const bcpEmpty = "\x00"

// text is "" for NULL, and for a column that the file does not have.
func (r row) text(column string) string {
	i, isPresent := r.columns[column]
	if !isPresent || r.cells[i] == "NULL" || r.cells[i] == bcpEmpty {
		return ""
	}
	return r.cells[i]
}

func isNull(text string) bool {
	return text == "" || strings.EqualFold(text, "NULL")
}

// read is nil for an empty cell.
func read[T any](r row, column string, parse func(string) (T, error)) *T {
	text := strings.TrimSpace(r.text(column))
	if isNull(text) {
		return nil
	}
	value, err := parse(text)
	if err != nil {
		r.problem(column, "%.60q: %v", text, err)
		return nil
	}
	return &value
}

// id reads a GUID that must be there. It is uuid.Nil if it is not.
func (r row) id(column string) uuid.UUID {
	id, err := dotnet.ParseGUID(r.text(column))
	if err != nil {
		r.problem(column, "%.60q: %v", r.text(column), err)
	} else if id == uuid.Nil {
		r.problem(column, "the id must not be all zeros")
	}
	return id
}

func (r row) isDeleted() bool {
	deleted := read(r, "IsDeleted", parseBool)
	return deleted != nil && *deleted
}

func (r row) date(column string, order dotnet.DateOrder) *time.Time {
	return read(r, column, func(text string) (time.Time, error) {
		t, err := dotnet.ParseDate(text, order)
		if errors.Is(err, dotnet.ErrAmbiguousDate) {
			err = errors.New("the day and the month could be swapped; give --date-order dmy or mdy")
		}
		if err != nil && minutesAndSeconds.MatchString(text) {
			err = errors.New("only minutes and seconds are left of this time, as when Excel has saved the file; export it again")
		}
		return t, err
	})
}

var thousands = regexp.MustCompile(`[.,]\d{3}$`)

// parseInt also takes 1.0 and 1E+00, as a spreadsheet may save them.
func parseInt(text string) (int32, error) {
	n, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	// 1,000 and 1.000 may be a thousand.
	if err != nil || n != math.Trunc(n) || n < math.MinInt32 || n > math.MaxInt32 || thousands.MatchString(text) {
		return 0, errors.New("expected a whole number of 32 bits")
	}
	return int32(n), nil
}

// parseBool also knows the words of German Excel.
func parseBool(text string) (bool, error) {
	if n, err := parseInt(text); err == nil {
		text = strconv.Itoa(int(n))
	}
	switch strings.ToLower(text) {
	case "1", "true", "wahr":
		return true, nil
	case "0", "false", "falsch":
		return false, nil
	}
	return false, errors.New("expected 0 or 1")
}

// dateOrder is the order that the table's own dates prove, if they all agree.
func (t *table) dateOrder(columns ...string) dotnet.DateOrder {
	proven := dotnet.UnknownOrder
	for _, r := range t.rows {
		for _, column := range columns {
			order := dotnet.OrderOf(r.text(column))
			if proven == dotnet.UnknownOrder {
				proven = order
			} else if order != dotnet.UnknownOrder && order != proven {
				return dotnet.UnknownOrder
			}
		}
	}
	return proven
}
