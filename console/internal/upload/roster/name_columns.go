package roster

import (
	"slices"
	"strings"
)

const salutations = `mr mrs ms herr frau m mme monsieur madame sig sigra signor signore signora`

func mayBeName(cell string) bool {
	return cell != "" && !strings.ContainsAny(cell, "0123456789@") && !reads(cell, salutations)
}

func hasSpace(cell string) bool { return strings.Contains(cell, " ") }

func (l *Layout) findNames() {
	for _, column := range []Column{FirstName, LastName, FullName} {
		hinted := l.unused(func(i int) bool { return l.meanings[i] == meaning{column: column} && !l.mostly(i, isDigits) })
		isWhole := l.has(FirstName) && (l.has(LastName) || l.has(FullName))
		if len(hinted) > 0 && !l.has(column) && !isWhole {
			best := slices.IndexFunc(hinted, func(i int) bool { return namesTheMember(l.header[i]) })
			l.guess(hinted[max(best, 0)], column)
		}
	}
	if !l.has(FullName) && !l.has(FirstName) && !l.has(LastName) {
		l.guessNamesFromCells()
	}
	if l.has(FullName) && l.has(FirstName) != l.has(LastName) {
		l.settleNameBesideAPart()
	}
}

// settleNameBesideAPart takes "Name" beside "Vorname" for the last name, and "Nome" beside "Cognome" for the first.
// "Full name" is whole, and so is any name that holds the part already.
func (l *Layout) settleNameBesideAPart() {
	name, part, lacking := slices.Index(l.Columns, FullName), slices.Index(l.Columns, FirstName), LastName
	if part < 0 {
		part, lacking = slices.Index(l.Columns, LastName), FirstName
	}
	holdingThePart := 0
	for _, row := range l.people {
		if isPartOf(row.Cells[part], row.Cells[name]) {
			holdingThePart++
		}
	}
	saysWhole := l.meanings[name].isSure && !reads(l.header[name], bareNames) && l.mostly(name, hasSpace)
	if saysWhole || 2*holdingThePart > len(l.people) {
		l.replaceUse(l.Columns[part], "")
		return
	}
	l.replaceUse(FullName, lacking)
	l.IsGuess[name] = l.IsGuess[name] || l.mostly(name, hasSpace)
}

// replaceUse gives another use to all columns that have this one.
func (l *Layout) replaceUse(former, now Column) {
	for i, column := range l.Columns {
		if column == former {
			l.Columns[i], l.IsGuess[i] = now, l.IsGuess[i] && now != ""
		}
	}
}

// guessNamesFromCells takes the first column whose cells mostly have several words, if it is among the first two.
// Otherwise it takes those two.
func (l *Layout) guessNamesFromCells() {
	found := l.unused(func(i int) bool { return !l.meanings[i].isOthers && l.mostly(i, mayBeName) })
	found = found[:min(len(found), 2)]
	whole := slices.IndexFunc(found, func(i int) bool { return l.mostly(i, hasSpace) })
	switch {
	case len(found) == 0:
	case len(found) == 1 || whole >= 0:
		l.guess(found[max(whole, 0)], FullName)
	default:
		l.guess(found[0], FirstName)
		l.guess(found[1], LastName)
	}
}
