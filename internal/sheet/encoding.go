package sheet

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"flsusers/internal/charset"
)

// Encodings are those that a list may be in without showing it, the likeliest first.
var Encodings = []string{"windows-1252", "macintosh", "IBM850", "windows-1250"}

// decodeList returns the encoding that it has taken, if the bytes leave a doubt.
func decodeList(data []byte, chosen string) (text, encoding string, err error) {
	text, isGuess, err := Decode(data, "")
	if !isGuess {
		return text, "", err
	}
	candidates := slices.Clone(Encodings)
	if !bytes.Contains(data, []byte("\n")) && bytes.Contains(data, []byte("\r")) { // Only old programs of the Mac end their lines so.
		candidates = slices.Insert(candidates, 0, "macintosh")
	}
	best, bestPoints := "", -1
	for _, candidate := range candidates {
		decoded, err := charset.Decode(data, candidate)
		points := plausibility(decoded)
		if candidate == chosen {
			points = len(data) + 1
		}
		if err == nil && points > bestPoints {
			best, bestPoints = candidate, points
		}
	}
	text, _, err = Decode(data, best)
	return text, best, err
}

// wellPlaced finds what windows-1252 has where the Mac and DOS have letters: O’Neill, a dash, quotation marks, Šimon.
var wellPlaced = regexp.MustCompile(`\pL’\p{Lu}|\b[dl]’\pL|’s\b| – |[\s;,][„“‘]\pL|\pL[“”][\s;,]|[aeiou][šž]|\b[šž][aeiou]|[\s;,][ŠŽ]\p{Ll}`)

// plausibility counts those, and the letters that names in our languages have, in a case that fits their place.
func plausibility(text string) int {
	const enough = 10_000
	points := len(wellPlaced.FindAllStringIndex(text, enough))
	const common = "äöüßàâçéèêëîïôùûìòáíóúñ"
	previous := ' '
	for _, r := range text {
		isOutOfPlace := unicode.IsUpper(r) && unicode.IsLower(previous)
		if r > unicode.MaxASCII && strings.ContainsRune(common, unicode.ToLower(r)) && !isOutOfPlace {
			points++
		}
		previous = r
	}
	return points
}
