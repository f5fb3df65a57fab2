package list

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"flsusers/db/internal/bind"
	"flsusers/internal/account"
)

// Hand-written SQL; page.go says why.
//
// People shorten names: J. Müller, J.Müller, JMüller, J.-P. Favre, JP Favre, Chr. Meier. Such a word is searched for by its
// pieces, which the index can serve like any other words. Among those who have all pieces, a user is found who has
// the word as it was typed, or else a name that starts with each initial.

// shortName is a word of a search that has initials in it.
type shortName struct {
	typed string
	// pieces are the initials and the other names in it. An initial may have several letters, such as Chr.
	pieces, initials []string
}

const (
	// These three bound the statement. A word that is past one of them is searched for only as it is typed.
	maxShortNames     = 4
	maxPieces         = 4
	maxShortNameBytes = 200

	// longestInitial keeps hans.muster and example.org whole.
	longestInitial = 3
)

var (
	// namePiece is letters, with the dot or the hyphen after them. Digits are not among them, so that the number A-7 stays whole.
	namePiece  = regexp.MustCompile(`(\pL[\pL\pM'’]*)(\.?)\p{Pd}?`)
	onlyPieces = regexp.MustCompile(`^(` + namePiece.String() + `)+$`)
	// joinedInitial matches JP and JMüller, where only the capitals show that there is an initial.
	joinedInitial = regexp.MustCompile(`^(\p{Lu})(\p{Lu}(?:\p{Ll}|\.?$))`)
)

// splitSearch returns the words that a user's text must hold, and the short names whose pieces are among those words.
func splitSearch(search string) (words []string, shortNames []shortName) {
	typed := strings.Fields(withoutCommas(search))
	for _, word := range typed {
		name, isShort := readShortName(word, len(typed) == 1)
		if isShort && len(shortNames) < maxShortNames {
			words, shortNames = append(words, name.pieces...), append(shortNames, name)
		} else {
			words = append(words, word)
		}
	}
	return words, shortNames
}

// withoutCommas lets "Müller, Hans" find Hans Müller. A search for nothing but commas stays one.
func withoutCommas(search string) string {
	if spaced := strings.NewReplacer(",", " ", ";", " ").Replace(search); strings.TrimSpace(spaced) != "" {
		return spaced
	}
	return search
}

// readShortName splits a word at its dots and hyphens. Two capitals that are the whole search are more likely the start of a name.
func readShortName(word string, isWholeSearch bool) (name shortName, isShort bool) {
	spelled := norm.NFC.String(word)
	if !isWholeSearch || utf8.RuneCountInString(spelled) > 2 {
		spelled = joinedInitial.ReplaceAllString(spelled, "$1.$2")
	}
	if len(word) > maxShortNameBytes || !onlyPieces.MatchString(spelled) {
		return name, false
	}
	name.typed = word
	found := namePiece.FindAllStringSubmatch(spelled, maxPieces+1)
	for i, match := range found {
		piece, hasDot := match[1], match[2] != ""
		letters, isLast := utf8.RuneCountInString(piece), i == len(found)-1
		name.pieces = append(name.pieces, piece)
		if letters == 1 || hasDot && (letters <= longestInitial || isLast) {
			name.initials = append(name.initials, piece)
		}
	}
	isPlainWord := slices.Equal(name.pieces, []string{spelled})
	return name, len(name.initials) > 0 && !isPlainWord && len(found) <= maxPieces
}

// beforeAName is a pattern for all that can stand before a name in a line of a search text. No name follows the @ of an address.
const beforeAName = `(?n)^([^@]*[ .,/("_-])?`

// isIn is the condition that a search text, which holds all the pieces, also has the initials at the start of names.
func (name shortName) isIn(text string, b *bind.Binding) string {
	var starts []string
	for _, initial := range name.initials {
		// An initial has only letters and apostrophes, which mean nothing else in a pattern.
		pattern := beforeAName + "(" + account.Fold(initial) + "|" + otherSpelling(initial) + ")"
		starts = append(starts, text+" ~ "+searchKey(b.Add(pattern)))
	}
	return "(" + holds(text, name.typed, b) + " OR " + strings.Join(starts, " AND ") + ") IS TRUE" // No index takes this form.
}
