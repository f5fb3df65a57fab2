package roster

import (
	"slices"
	"strconv"
	"strings"
)

// isNumeric allows for the separators that a spreadsheet puts into a number.
func isNumeric(cell string) bool {
	return hasDigit(cell) && strings.Trim(cell, "0123456789.,'’ ") == ""
}

// findNumber takes the column of the member numbers, or asks about all likely ones.
func (l *Layout) findNumber() {
	headed := l.headed(Number)
	likely := slices.DeleteFunc(slices.Clone(headed), l.repeatsValues)
	if len(headed) > 0 && len(likely) <= 1 {
		// If all repeat, the first is still taken, and the preview names each row with a repeated number.
		l.Columns[slices.Concat(likely, headed)[0]] = Number
		return
	}
	if len(headed) == 0 {
		likely = l.unused(func(i int) bool {
			return l.meanings[i] == meaning{column: Number} && l.mostly(i, hasDigit) && !l.repeatsValues(i)
		})
	}
	switch {
	case len(likely) == 0:
	case len(likely) == 1 && isPlainNumberHeading(l.header[likely[0]]) && !l.countsRows(likely[0]):
		l.guess(likely[0], Number)
	default:
		l.Doubts[Number] = likely
	}
}

// repeatsValues finds a column that cannot tell members apart, such as a kind of membership.
// It allows for rows that are there twice, and for a mistake in one of ten rows.
func (l *Layout) repeatsValues(column int) bool {
	firstRows := map[string][]string{}
	repeats := 0
	for _, row := range l.people {
		cell := row.Cells[column]
		first, isSeen := firstRows[cell]
		switch {
		case !hasDigit(cell) && !hasLetter(cell): // A dash stands for none.
		case !isSeen:
			firstRows[cell] = row.Cells
		case !slices.Equal(first, row.Cells):
			repeats++
		}
	}
	return 10*repeats > len(firstRows)+repeats
}

// countsRows finds a column that only counts the rows, and so would mean someone else next year.
// It allows for a count that starts again below a subheading.
func (l *Layout) countsRows(column int) bool {
	previous := 0
	for _, row := range l.people {
		number, err := strconv.Atoi(strings.TrimSuffix(row.Cells[column], "."))
		if err != nil {
			continue
		}
		if number != previous+1 && number != 1 {
			return false
		}
		previous = number
	}
	return previous > 0
}
