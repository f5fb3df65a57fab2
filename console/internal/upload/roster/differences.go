package roster

import (
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Differences returns those of a row's values that a member lacks. An empty cell changes nothing, and neither does
// another spelling of the name, or one part of it alone. A member who has a number keeps it as it is written.
func (p Person) Differences(member Person) Person {
	unlessSame := func(listed, stored string, key func(string) string) string {
		if key(listed) == key(stored) {
			return ""
		}
		return listed
	}
	if p.HasHalfAName || !hasSpace(p.Name) && isPartOf(p.Name, member.Name) || isSpellingOf(p.Name, member.Name) {
		p.Name = ""
	}
	if member.Number != "" {
		p.Number = ""
	}
	return Person{
		Name:     p.Name,
		UserName: unlessSame(p.UserName, member.UserName, textKey),
		Email:    unlessSame(p.Email, member.Email, addressKey),
		Number:   p.Number,
		Remarks:  unlessSame(p.Remarks, member.Remarks, unguarded),
	}
}

// RespelledName returns the row's name if it is another spelling of the member's, and otherwise "".
// Either may be the better one, so a person must choose.
func (p Person) RespelledName(member Person) string {
	isIdentical := norm.NFC.String(unguarded(p.Name)) == norm.NFC.String(unguarded(member.Name))
	if isIdentical || !isSpellingOf(p.Name, member.Name) {
		return ""
	}
	return p.Name
}

// isSpellingOf reports whether two names differ only in case, order or punctuation, or by accents that the list lacks,
// as in Mueller for Müller. A list that adds accents is a plain correction.
func isSpellingOf(listed, stored string) bool {
	listed, stored = unguarded(listed), unguarded(stored)
	isAlike := nameKey(listed) == nameKey(stored) || keyWithoutAccents(listed) == keyWithoutAccents(stored)
	return isAlike && countAccented(listed) <= countAccented(stored)
}

func countAccented(name string) (count int) {
	for _, r := range norm.NFC.String(name) {
		if r > unicode.MaxASCII && unicode.IsLetter(r) {
			count++
		}
	}
	return count
}
