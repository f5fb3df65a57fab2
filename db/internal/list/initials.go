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
// People shorten names: J. Müller, J.Müller, JMüller, J.-P. Favre, JP Favre, Chr. Meier. We split such a word into pieces,
// which the index can look up like any other words. A user whose text has all the pieces matches if the text also has
// the word as it was typed, or else has, for each initial, a name that starts with it.

// shortName is a word of a search that has initials in it.
type shortName struct {
	typed string
	// pieces are the initials and the other names in it. An initial may have several letters, such as Chr.
	pieces, initials []string
}

const (
	// These three limit the size of the statement. A word that exceeds one of them is searched for only as it was typed.
	maxShortNames     = 4
	maxPieces         = 4
	maxShortNameBytes = 200

	// longestInitial is the most letters that an initial can have in the middle of a word. It keeps hans.muster and example.org whole.
	longestInitial = 3
)

var (
	// namePiece matches a run of letters, and any dot or hyphen after it.
	// It matches no digits, so that a member number such as A-7 stays whole.
	namePiece  = regexp.MustCompile(`(\pL[\pL\pM'’]*)(\.?)\p{Pd}?`)
	onlyPieces = regexp.MustCompile(`^(` + namePiece.String() + `)+$`)
	// joinedInitial matches JP and JMüller, where only the capitals show that there is an initial.
	joinedInitial = regexp.MustCompile(`^(\p{Lu})(\p{Lu}(?:\p{Ll}|\.?$))`)
)

// splitSearch returns the words that a user's text must contain, and the short names whose pieces are among those words.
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

// withoutCommas replaces commas and semicolons with spaces, so that "Müller, Hans" finds Hans Müller.
// It leaves a search unchanged that consists of nothing else.
func withoutCommas(search string) string {
	if spaced := strings.NewReplacer(",", " ", ";", " ").Replace(search); strings.TrimSpace(spaced) != "" {
		return spaced
	}
	return search
}

// readShortName splits a word at its dots and hyphens, and reports whether the word is a name with initials.
// Two capitals that are the whole search do not count as initials, since they are more likely the start of a name.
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

// beforeAName is a regular expression for what may precede a name in a line of a search text.
// Nothing after the @ of an email address counts as a name.
const beforeAName = `(?n)^([^@]*[ .,/("_-])?`

// isIn returns the SQL condition that a search text has the word as it was typed, or has each initial at the start of a name.
// The caller checks separately that the text contains all the pieces.
func (name shortName) isIn(text string, b *bind.Binding) string {
	var starts []string
	for _, initial := range name.initials {
		// An initial has only letters and apostrophes, which need no escaping in a regular expression.
		pattern := beforeAName + "(" + account.Fold(initial) + "|" + otherSpelling(initial) + ")"
		starts = append(starts, text+" ~ "+searchKey(b.Add(pattern)))
	}
	return "(" + hasWord(text, name.typed, b) + " OR " + strings.Join(starts, " AND ") + ") IS TRUE" // IS TRUE rules out the index.
}
