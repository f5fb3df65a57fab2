package roster

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"flsusers/internal/sheet"
)

// Layout is what a table's columns hold.
type Layout struct {
	Columns []Column
	// IsGuess marks the columns whose heading does not say so.
	IsGuess []bool
	// Doubts has the likely columns for what is too risky to guess.
	Doubts map[Column][]int

	// header has empty cells if the table has none.
	header []string
	// people are the table's rows without its subheadings.
	people   []sheet.Row
	meanings []meaning
}

// Match goes by the headings, or else by the cells.
func Match(table *sheet.Table) *Layout {
	width := len(table.Rows[0].Cells)
	l := &Layout{
		Columns: make([]Column, width), IsGuess: make([]bool, width), Doubts: map[Column][]int{},
		header: make([]string, width), people: table.WithoutSubheadings(), meanings: make([]meaning, width),
	}
	copy(l.header, table.Header)
	for i := range table.Header {
		l.meanings[i] = l.meaningOf(i, table.FurtherHeadings(i))
		if meant := l.meanings[i]; meant.isSure && meant.column != Email {
			l.take(i, meant.column)
		}
	}
	l.findEmail()
	l.findNumber()
	l.findNames()
	return l
}

// meaningOf takes the headings that stand above or below a column's own.
func (l *Layout) meaningOf(index int, further string) meaning {
	meant := meaningOf(l.header[index])
	mayBeNumbers := meant.column == FullName || reads(l.header[index], identifiers) // Such as "Member".
	switch {
	case mentions(further, otherPeople):
		return meaning{column: meant.column, isOthers: true}
	case mayBeNumbers && l.mostly(index, isDigits):
		return meaning{column: Number}
	case (meant.column == FirstName || meant.column == LastName) && l.mostly(index, isDigits): // "First" and "Last" may head years.
		return meaning{}
	}
	return meant
}

// take keeps to the first of several columns for one thing, which is then only a guess.
func (l *Layout) take(index int, column Column) {
	if first := slices.Index(l.Columns, column); first >= 0 {
		l.IsGuess[first] = true
	} else {
		l.Columns[index] = column
	}
}

// Choose says what a column holds. That ends the doubt about this, and about the column.
func (l *Layout) Choose(index int, column Column) {
	l.IsGuess[index] = l.IsGuess[index] && l.Columns[index] == column
	l.Columns[index] = column
	delete(l.Doubts, column)
	for doubted, likely := range l.Doubts {
		if l.Doubts[doubted] = slices.DeleteFunc(likely, func(i int) bool { return i == index }); len(l.Doubts[doubted]) == 0 {
			delete(l.Doubts, doubted)
		}
	}
}

// IsInDoubt reports whether the column is among the Doubts.
func (l *Layout) IsInDoubt(index int) bool {
	return slices.Contains(l.Doubts[Email], index) || slices.Contains(l.Doubts[Number], index)
}

func (l *Layout) has(column Column) bool {
	return slices.Contains(l.Columns, column)
}

func (l *Layout) guess(index int, column Column) {
	l.Columns[index], l.IsGuess[index] = column, true
}

// unused lists those of the columns without a use for which the function is true.
func (l *Layout) unused(is func(index int) bool) (found []int) {
	for i, column := range l.Columns {
		if column == "" && is(i) {
			found = append(found, i)
		}
	}
	return found
}

func (l *Layout) count(column int, is func(cell string) bool) (count int) {
	for _, row := range l.people {
		if is(row.Cells[column]) {
			count++
		}
	}
	return count
}

func (l *Layout) mostly(column int, is func(cell string) bool) bool {
	return l.count(column, is)*2 > len(l.people)
}

// isAddress is false for a note that only mentions one.
func isAddress(cell string) bool {
	before, _, hasSign := strings.Cut(cell, "@")
	return hasSign && (!strings.Contains(before, " ") || strings.Contains(before, "<"))
}

func isDigits(cell string) bool  { return cell != "" && strings.Trim(cell, "0123456789") == "" }
func hasDigit(cell string) bool  { return strings.ContainsAny(cell, "0123456789") }
func hasLetter(cell string) bool { return strings.ContainsFunc(cell, unicode.IsLetter) }

// findEmail never picks one of two likely columns, since a wrong one gives the accounts to somebody else.
func (l *Layout) findEmail() {
	filled := l.unused(func(i int) bool { return l.count(i, isAddress) > 0 })
	sure := l.unused(func(i int) bool { return l.meanings[i] == meaning{column: Email, isSure: true} })
	own := slices.DeleteFunc(slices.Clone(filled), func(i int) bool { return l.meanings[i].isOthers })
	// A column without a heading may share a merged one.
	hasRival := slices.ContainsFunc(own, func(i int) bool {
		return !slices.Contains(sure, i) && (l.meanings[i].column == Email || l.header[i] == "" || l.mostly(i, isAddress))
	})
	switch {
	case len(sure) == 1 && len(filled) == 0:
		l.Columns[sure[0]] = Email
	case len(sure) == 1 && slices.Contains(filled, sure[0]) && !hasRival && !l.followsAnotherPerson(sure[0]):
		l.Columns[sure[0]] = Email
	case len(own) == 1 && len(sure) == 0 && namesNobodyElse(l.header[own[0]]) && !l.followsAnotherPerson(own[0]):
		l.guess(own[0], Email)
	case len(filled) > 0:
		l.Doubts[Email] = filled
	}
}

// followsAnotherPerson finds an address that may belong to the emergency contact or parent who is named before it.
func (l *Layout) followsAnotherPerson(index int) bool {
	if namesTheMember(l.header[index]) {
		return false
	}
	for i := index - 1; i >= 0; i-- {
		isOthers := mentions(l.header[i], otherPeople)
		switch {
		case slices.Contains([]Column{FullName, FirstName, LastName}, l.Columns[i]):
			return false
		case isOthers && (l.meanings[i].column == Email || l.count(i, isAddress) > 0): // That person's address has its own column.
			return false
		case isOthers && l.count(i, hasLetter) > 0:
			return true
		}
	}
	return false
}

// findNumber asks about a column that may only count the rows, and would then mean someone else next year.
func (l *Layout) findNumber() {
	likely := l.unused(func(i int) bool { return l.meanings[i] == meaning{column: Number} && l.mostly(i, hasDigit) })
	switch {
	case l.has(Number) || len(likely) == 0:
	case len(likely) == 1 && len(words(l.header[likely[0]])) == 1 && !l.countsRows(likely[0]):
		l.guess(likely[0], Number)
	default:
		l.Doubts[Number] = likely
	}
}

// countsRows allows for subheadings and footers, and for a count that starts again below them.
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
