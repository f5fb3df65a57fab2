package roster

import (
	"slices"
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

// Match finds what the columns hold. It goes by the headings, or else by the cells.
// It never takes remarks: a club's are often private, and members can read the remarks of their accounts.
func Match(table *sheet.Table) *Layout {
	width := len(table.Rows[0].Cells)
	l := &Layout{
		Columns: make([]Column, width), IsGuess: make([]bool, width), Doubts: map[Column][]int{},
		header: make([]string, width), people: table.WithoutSubheadings(), meanings: make([]meaning, width),
	}
	copy(l.header, table.Header)
	for i := range table.Header {
		l.meanings[i] = l.meaningOf(i, table.FurtherHeadings(i))
	}
	l.ignoreEmptyColumns()
	for _, column := range []Column{FullName, FirstName, LastName, UserName, Club} {
		l.takeHeaded(column)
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
	case mayBeNumbers && l.mostly(index, isNumeric):
		return meaning{column: Number}
	case (meant.column == FirstName || meant.column == LastName) && l.mostly(index, isDigits): // "First" and "Last" may head years.
		return meaning{}
	}
	return meant
}

// ignoreEmptyColumns keeps a column that an export leaves empty from hiding another that has the same things.
func (l *Layout) ignoreEmptyColumns() {
	isEmpty := make([]bool, len(l.meanings))
	filled := map[Column]bool{}
	for i, meant := range l.meanings {
		isEmpty[i] = l.count(i, isFilled) == 0
		if !isEmpty[i] && !meant.isOthers {
			filled[meant.column] = true
		}
	}
	for i, meant := range l.meanings {
		// Beside a first name, "Name" can stand for the last name.
		mayBeInName := filled[FullName] && (meant.column == LastName && filled[FirstName] || meant.column == FirstName && filled[LastName])
		// Another column of addresses may be somebody else's, so findEmail must still ask.
		if isEmpty[i] && meant.column != Email && (filled[meant.column] || mayBeInName) {
			l.meanings[i] = meaning{}
		}
	}
}

// headed lists the unused columns whose headings leave no doubt that they hold this.
func (l *Layout) headed(column Column) []int {
	return l.unused(func(i int) bool { return l.meanings[i] == meaning{column: column, isSure: true} })
}

// takeHeaded takes the column with such a heading. Of several it guesses the first that is mostly filled, and those that fill its gaps.
func (l *Layout) takeHeaded(column Column) {
	headed := l.headed(column)
	switch len(headed) {
	case 0:
		return
	case 1:
		l.Columns[headed[0]] = column
		return
	}
	mostlyFilled := slices.IndexFunc(headed, func(i int) bool { return l.mostly(i, isFilled) })
	best := headed[max(mostlyFilled, 0)]
	for _, i := range headed {
		if i == best || l.fillsGapsOf(i, best) {
			l.guess(i, column)
		}
	}
}

// fillsGapsOf reports whether the column has a cell where the other has none, and never contradicts it.
func (l *Layout) fillsGapsOf(column, other int) (fillsOne bool) {
	for _, row := range l.people {
		cell, otherCell := row.Cells[column], row.Cells[other]
		if disagree(cell, otherCell) {
			return false
		}
		fillsOne = fillsOne || cell != otherCell && otherCell == ""
	}
	return fillsOne
}

// LooksLikeRemarks reports whether the column's heading says that it holds remarks.
func (l *Layout) LooksLikeRemarks(index int) bool {
	return l.meanings[index].column == Remarks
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

// unused lists the columns that have no use yet, are not remarks, and for which the function is true.
func (l *Layout) unused(is func(index int) bool) (found []int) {
	for i, column := range l.Columns {
		if column == "" && !l.LooksLikeRemarks(i) && is(i) {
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

func isFilled(cell string) bool  { return cell != "" }
func isDigits(cell string) bool  { return cell != "" && strings.Trim(cell, "0123456789") == "" }
func hasDigit(cell string) bool  { return strings.ContainsAny(cell, "0123456789") }
func hasLetter(cell string) bool { return strings.ContainsFunc(cell, unicode.IsLetter) }
