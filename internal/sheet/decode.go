package sheet

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"flsusers/internal/charset"
)

// IsWorkbook recognises a ZIP archive, such as .xlsx, and Excel's older format.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0"))
}

// DamagedError is the first line of a UTF-8 file that is not UTF-8.
type DamagedError struct{ Line int }

func (e *DamagedError) Error() string {
	return fmt.Sprintf("%d: the file is UTF-8, but this line is not", e.Line)
}

// Decode goes by the byte order mark, or by the label if there is one, or else takes UTF-8. If that fails, it guesses windows-1252.
func Decode(data []byte, label string) (text string, isGuess bool, err error) {
	sniffed, data := charset.Sniff(data)
	if sniffed != "" {
		label = sniffed
	}
	if label == "" && !utf8.Valid(data) {
		if line, damaged := damagedUTF8(data); damaged {
			return "", false, &DamagedError{line}
		}
		label, isGuess = "windows-1252", true
	}
	text, err = charset.Decode(data, label)
	return strings.TrimRight(text, "\x1a"), isGuess, err // DOS ended files with that character.
}

// damagedUTF8 tells UTF-8 with stray bytes from a code page, in which valid sequences are rare accidents.
func damagedUTF8(data []byte) (firstBadLine int, damaged bool) {
	line, good, bad := 1, 0, 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		switch {
		case r == '\n':
			line++
		case size > 1:
			good++
		case r == utf8.RuneError:
			bad++
			if bad == 1 {
				firstBadLine = line
			}
		}
		data = data[size:]
	}
	return firstBadLine, good >= bad
}
