package sheet

import (
	"errors"
	"slices"
	"strings"
)

// Encodings are those that a person can choose for a list. Decode takes the first for text that is not UTF-8.
var Encodings = []string{"windows-1252", "macintosh", "IBM850", "windows-1250"}

// ErrEncoding means that a list is text, but not in the encoding that was taken or chosen. Another of the Encodings may fit.
var ErrEncoding = errors.New("the list is in another encoding")

// decodeList also returns which of the Encodings it has used. That is empty if the bytes left no doubt, and none was chosen.
func decodeList(data []byte, chosen string) (text, encoding string, err error) {
	if slices.Contains(Encodings, chosen) {
		encoding = chosen
	}
	text, isGuess, err := Decode(data, encoding)
	if isGuess {
		encoding = Encodings[0]
	}
	_, isDamaged := errors.AsType[*DamagedError](err)
	switch {
	case strings.Contains(text, "\x00"), err != nil && slices.Contains(data, 0):
		return "", "", errNotText
	case isDamaged:
		return "", "", err
	case err != nil && encoding != "":
		return "", "", ErrEncoding
	case err != nil:
		return "", "", errNotText
	}
	return text, encoding, nil
}
