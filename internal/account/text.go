package account

import (
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Fold removes the differences of letter case and Unicode composition. Doing
// that here keeps it independent of the database's locale. The result stays
// decomposed, so that byte order puts Ä among the As.
//
// Folded text is stored: changing this function needs a migration.
func Fold(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.ToLower(text)
	}
	// Cherokee is the one script that folds to upper case, and cases.Fold swaps its two cases instead.
	return norm.NFD.String(strings.ToLower(cases.Fold().String(norm.NFD.String(text))))
}

// NameKey is equal for two spellings of one user name.
func NameKey(userName string) string {
	return Fold(strings.TrimRightFunc(userName, unicode.IsSpace))
}

// Storable reports whether PostgreSQL can hold the text unchanged.
func Storable(text string) bool {
	return utf8.ValidString(text) && !strings.Contains(text, "\x00")
}

// length counts UTF-16 units, as .NET does.
func length(text string) int {
	units := 0
	for _, r := range text {
		units += utf16.RuneLen(r)
	}
	return units
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// equalButForLineEnds exists because XML cannot carry the difference, and a
// record that is fetched and sent back must not change.
func equalButForLineEnds(a, b string) bool {
	if !strings.Contains(a, "\r") && !strings.Contains(b, "\r") {
		return a == b
	}
	return lineEnds.Replace(a) == lineEnds.Replace(b)
}
