package page

import (
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// This file compares names as a reader does.

var plainLetters = strings.NewReplacer("ae", "a", "oe", "o", "ue", "u", "æ", "a", "œ", "o", "ø", "o", "ł", "l", "đ", "d")

// SearchKey drops what the search ignores: case, accents, punctuation, and the way to write an umlaut.
func SearchKey(name string) string {
	isIgnored := func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Number, unicode.So) }
	return plainLetters.Replace(strings.Join(strings.FieldsFunc(norm.NFD.String(cases.Fold().String(name)), isIgnored), ""))
}

// CompareNames orders names as a reader looks them up: an accent or a capital does not move a letter to the end.
func CompareNames(a, b string) int {
	return strings.Compare(strings.ToLower(norm.NFD.String(a)), strings.ToLower(norm.NFD.String(b)))
}
