package roster

import (
	"slices"
	"strings"
)

// isAddress is false for a note that only mentions one.
func isAddress(cell string) bool {
	before, _, hasSign := strings.Cut(cell, "@")
	return hasSign && (!strings.Contains(before, " ") || strings.Contains(before, "<"))
}

// findEmail never picks one of two likely columns, since a wrong one gives the accounts to somebody else.
func (l *Layout) findEmail() {
	filled := l.unused(func(i int) bool { return l.count(i, isAddress) > 0 })
	sure := l.headed(Email)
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
