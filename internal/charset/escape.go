package charset

import (
	"regexp"
	"strings"
)

// An escape is matched whole, so that the second backslash of \\ starts none.
var escapes = regexp.MustCompile(`(?i)\\ud[89ab]..\\ud[c-f]..|\\ud[89a-f]|\\.`)

// HasLoneSurrogate finds a \u escape that is half of a character, which parsers silently turn into U+FFFD.
func HasLoneSurrogate(text string) bool {
	if !strings.Contains(text, `\ud`) && !strings.Contains(text, `\uD`) {
		return false
	}
	for {
		match := escapes.FindStringIndex(text)
		if match == nil {
			return false
		}
		escape := text[match[0]:match[1]]
		if len(escape) == len(`\ud8`) && escape[1] == 'u' {
			return true
		}
		text = text[match[1]:]
	}
}
