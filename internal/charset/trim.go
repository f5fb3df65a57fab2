package charset

import (
	"strings"
	"unicode"
)

// Trimmed drops the spaces and invisible characters that come along with pasted text.
func Trimmed(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}
