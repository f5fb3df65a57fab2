package roster

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// This file turns texts into keys, which are equal if the texts mean the same.

// words are in small letters, and without accents.
func words(text string) []string {
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(strings.ToLower(text)))
	return strings.FieldsFunc(plain, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

var spelledOut = strings.NewReplacer(
	"ä", "ae", "ö", "oe", "ü", "ue", "ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "ł", "l", "đ", "d",
	"'", "", "’", "",
)

// nameWords spell Müller as mueller.
func nameWords(name string) []string {
	return words(spelledOut.Replace(norm.NFC.String(strings.ToLower(name))))
}

// isPartOf reports whether the whole name has each word of the part, and more.
func isPartOf(part, whole string) bool {
	few, all := nameWords(part), nameWords(whole)
	if len(few) == 0 || len(few) >= len(all) {
		return false
	}
	slices.Sort(all)
	return !slices.ContainsFunc(few, func(word string) bool {
		_, isFound := slices.BinarySearch(all, word)
		return !isFound
	})
}

// nameKey is the same whichever name comes first.
func nameKey(name string) string {
	return strings.Join(slices.Sorted(slices.Values(nameWords(name))), " ")
}

// textKey is the same for a member's text and for the cell that our CSV makes of it, in any letter case.
func textKey(text string) string {
	return norm.NFC.String(strings.ToLower(unguarded(text)))
}

func addressKey(text string) string {
	address, _ := firstAddress(unguarded(text))
	return textKey(address)
}

// keyWithoutAccents is like nameKey, but spells Müller as muller.
func keyWithoutAccents(name string) string {
	return strings.Join(slices.Sorted(slices.Values(words(name))), " ")
}

var (
	zeroDecimals = regexp.MustCompile(`[.,]0+$`)
	leadingZeros = regexp.MustCompile(`(^|\D)0+(\d)`)
)

// numberKeys are what is left of a member number whichever way a spreadsheet has formatted it: 0041, 41.0, 1'041.
// There are two for 1.000, which may be one or a thousand.
func numberKeys(number string) (keys []string) {
	if number == "" {
		return nil
	}
	for _, reading := range []string{zeroDecimals.ReplaceAllString(number, ""), number} {
		withoutSeparators := strings.Join(words(reading), "")
		keys = append(keys, leadingZeros.ReplaceAllString(withoutSeparators, "$1$2"))
	}
	if !strings.HasSuffix(number, "000") {
		return keys[:1]
	}
	return slices.Compact(keys)
}
