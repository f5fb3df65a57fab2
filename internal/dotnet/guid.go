// Package dotnet reads GUIDs and dates in the spellings of .NET and SQL Server.
package dotnet

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/google/uuid"
)

// ErrGUID says what a GUID looks like.
var ErrGUID = errors.New("expected a GUID such as 01234567-89ab-cdef-0123-456789abcdef")

var structForm = regexp.MustCompile(`(?i)^\{0x([0-9a-f]{1,8}),0x([0-9a-f]{1,4}),0x([0-9a-f]{1,4}),\{` +
	strings.Repeat(`0x([0-9a-f]{1,2}),`, 7) + `0x([0-9a-f]{1,2})\}\}$`)

// ParseGUID reads the five forms of Guid.Parse (N, D, B, P and X) and accepts any 128 bits.
func ParseGUID(text string) (uuid.UUID, error) {
	text = strings.TrimSpace(text)
	switch {
	case len(text) == 38 && (text[0] == '{' && text[37] == '}' || text[0] == '(' && text[37] == ')') && text[9] == '-':
		text = text[1:37]
	case strings.HasPrefix(text, "{"):
		text = structDigits(text)
	}
	// uuid.Parse would also take a URN, and any two characters around the D form.
	if len(text) != 32 && len(text) != 36 {
		return uuid.Nil, ErrGUID
	}
	id, err := uuid.Parse(text)
	if err != nil {
		return uuid.Nil, ErrGUID
	}
	return id, nil
}

func structDigits(text string) string {
	parts := structForm.FindStringSubmatch(strings.Join(strings.Fields(text), ""))
	if parts == nil {
		return ""
	}
	digits := fmt.Appendf(nil, "%08s%04s%04s", parts[1], parts[2], parts[3])
	for _, part := range parts[4:] {
		digits = fmt.Appendf(digits, "%02s", part)
	}
	return string(digits)
}
