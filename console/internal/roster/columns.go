package roster

import (
	"slices"
	"strconv"
	"strings"

	"flsusers/internal/sheet"
)

// Layout is what a table's columns hold.
type Layout struct {
	Columns []Column
	// IsGuess marks the columns whose heading does not say so.
	IsGuess []bool
	// Doubts has the likely columns for what is too risky to guess.
	Doubts map[Column][]int

	table    *sheet.Table
	meanings []meaning
}

// Match goes by the headings, or else by the cells.
func Match(table *sheet.Table) *Layout {
	width := len(table.Rows[0].Cells)
	l := &Layout{make([]Column, width), make([]bool, width), map[Column][]int{}, table, make([]meaning, width)}
	for i, heading := range table.Header {
		l.meanings[i] = meaningOf(heading)
		if l.meanings[i].column == FullName && l.mostly(i, isDigits) { // Such as "Member".
			l.meanings[i] = meaning{column: Number}
		}
		if meant := l.meanings[i]; meant.isSure && meant.column != Email && !l.has(meant.column) {
			l.Columns[i] = meant.column
		}
	}
	l.findEmail()
	l.findNumber()
	l.findNames()
	return l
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
	for _, row := range l.table.Rows {
		if is(row.Cells[column]) {
			count++
		}
	}
	return count
}

func (l *Layout) mostly(column int, is func(cell string) bool) bool {
	return l.count(column, is)*2 > len(l.table.Rows)
}

// isAddress is false for a note that only mentions one.
func isAddress(cell string) bool {
	before, _, hasSign := strings.Cut(cell, "@")
	return hasSign && (!strings.Contains(before, " ") || strings.Contains(before, "<"))
}

func isDigits(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }
func hasDigit(cell string) bool { return strings.ContainsAny(cell, "0123456789") }

// findEmail never picks one of two likely columns, since a wrong one gives the accounts to somebody else.
func (l *Layout) findEmail() {
	filled := l.unused(func(i int) bool { return l.count(i, isAddress) > 0 })
	sure := l.unused(func(i int) bool { return l.meanings[i] == meaning{column: Email, isSure: true} })
	own := slices.DeleteFunc(slices.Clone(filled), func(i int) bool { return l.meanings[i].isOthers })
	// A bare "Email" may belong to the emergency contact in the column before it.
	hasRival := slices.ContainsFunc(own, func(i int) bool {
		return !slices.Contains(sure, i) && (l.meanings[i].column == Email || l.mostly(i, isAddress))
	})
	switch {
	case len(sure) == 1 && !hasRival && (len(filled) == 0 || slices.Contains(filled, sure[0])):
		l.Columns[sure[0]] = Email
	case len(own) == 1 && len(sure) == 0 && (l.table.Header == nil || namesNobodyElse(l.table.Header[own[0]])):
		l.guess(own[0], Email)
	case len(filled) > 0:
		l.Doubts[Email] = filled
	}
}

// findNumber asks about a column that may only count the rows, and would then mean someone else next year.
func (l *Layout) findNumber() {
	likely := l.unused(func(i int) bool { return l.meanings[i] == meaning{column: Number} && l.mostly(i, hasDigit) })
	switch {
	case l.has(Number) || len(likely) == 0:
	case len(likely) == 1 && len(words(l.table.Header[likely[0]])) == 1 && !l.countsRows(likely[0]):
		l.guess(likely[0], Number)
	default:
		l.Doubts[Number] = likely
	}
}

// countsRows allows for subheadings and footers, and for a count that starts again below them.
func (l *Layout) countsRows(column int) bool {
	previous := 0
	for _, row := range l.table.Rows {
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

const salutations = `mr mrs ms herr frau m mme monsieur madame sig sigra signor signore signora`

func mayBeName(cell string) bool {
	return cell != "" && !strings.ContainsAny(cell, "0123456789@") && !isOneOf(strings.Join(words(cell), ""), salutations)
}

func (l *Layout) findNames() {
	for _, column := range []Column{FirstName, LastName, FullName} {
		hinted := l.unused(func(i int) bool { return l.meanings[i] == meaning{column: column} && !l.mostly(i, isDigits) })
		isWhole := l.has(FirstName) && (l.has(LastName) || l.has(FullName))
		if len(hinted) > 0 && !l.has(column) && !isWhole {
			l.guess(hinted[0], column)
		}
	}
	if !l.has(FullName) && !l.has(FirstName) && !l.has(LastName) {
		l.guessNamesFromCells()
	}
	// "Name" beside "Vorname" is the last name, and "Nome" beside "Cognome" the first.
	switch at := slices.Index(l.Columns, FullName); {
	case at < 0 || l.has(FirstName) == l.has(LastName):
	case l.has(FirstName):
		l.Columns[at] = LastName
	default:
		l.Columns[at] = FirstName
	}
}

// guessNamesFromCells takes the first column whose cells mostly have several words, if it is among the first two. Otherwise it takes those two.
func (l *Layout) guessNamesFromCells() {
	found := l.unused(func(i int) bool { return !l.meanings[i].isOthers && l.mostly(i, mayBeName) })
	found = found[:min(len(found), 2)]
	whole := slices.IndexFunc(found, func(i int) bool {
		return l.mostly(i, func(cell string) bool { return strings.Contains(cell, " ") })
	})
	switch {
	case len(found) == 0:
	case len(found) == 1 || whole >= 0:
		l.guess(found[max(whole, 0)], FullName)
	default:
		l.guess(found[0], FirstName)
		l.guess(found[1], LastName)
	}
}
