package wire

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// jsonScanner walks the JSON that Json.NET accepts: with comments, trailing
// commas, single quotes, bare names and raw line breaks. No Go library takes all
// of those, and strict JSON goes the same way at no extra cost.
type jsonScanner struct {
	text  string
	pos   int
	depth int
}

type tokenKind int

const (
	tokenNull tokenKind = iota
	tokenString
	tokenNumber
	tokenBool
)

var errEnded = errors.New("it ends too early")

// peek skips space and comments, and returns the next byte, or 0 at the end.
func (s *jsonScanner) peek() byte {
	for s.pos < len(s.text) {
		rest := s.text[s.pos:]
		if c := rest[0]; c > ' ' && c < utf8.RuneSelf && c != '/' {
			return c
		}
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case unicode.IsSpace(r):
			s.pos += size
		case strings.HasPrefix(rest, "//") && strings.ContainsAny(rest, "\r\n"):
			s.pos += strings.IndexAny(rest, "\r\n")
		case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:], "*/"):
			s.pos += strings.Index(rest[2:], "*/") + 4
		case strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*"):
			s.pos = len(s.text)
		default:
			return rest[0]
		}
	}
	return 0
}

func (s *jsonScanner) unexpected(wanted string) error {
	if s.pos >= len(s.text) {
		return errEnded
	}
	return errors.New("expected " + wanted)
}

// sequence reads from an opening bracket to its closing one, and calls item for each thing between.
func (s *jsonScanner) sequence(closing byte, item func() error) error {
	if s.depth++; s.depth > maxDepth {
		return errTooDeep
	}
	for s.pos++; s.peek() != closing; {
		if err := item(); err != nil {
			return err
		}
		if next := s.peek(); next == ',' {
			s.pos++
		} else if next != closing {
			return s.unexpected("a comma or " + string(closing))
		}
	}
	s.pos++
	s.depth--
	return nil
}

// object calls member with the scanner at each value, which member must read.
func (s *jsonScanner) object(member func(name string) error) error {
	return s.sequence('}', func() (err error) {
		var name string
		if c := s.peek(); c == '"' || c == '\'' {
			name, err = s.quoted()
		} else if name = s.word("_$"); name == "" {
			err = s.unexpected("a member name")
		}
		if err != nil {
			return err
		}
		if s.peek() != ':' {
			return s.unexpected("a colon")
		}
		s.pos++
		return member(name)
	})
}

func (s *jsonScanner) skip() error {
	switch s.peek() {
	case '{':
		return s.object(func(string) error { return s.skip() })
	case '[':
		return s.sequence(']', s.skip)
	}
	_, _, err := s.scalar()
	return err
}

var jsonNumber = regexp.MustCompile(`^(-?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|0[xX][0-9a-fA-F]+|NaN|-?Infinity)$`)

func (s *jsonScanner) scalar() (tokenKind, string, error) {
	switch s.peek() {
	case '"', '\'':
		text, err := s.quoted()
		return tokenString, text, err
	case ',': // Json.NET reads a gap as undefined.
		return tokenNull, "", nil
	}
	start := s.pos
	switch word := s.word("+-."); {
	case word == "null" || word == "undefined":
		return tokenNull, "", nil
	case word == "true" || word == "false":
		return tokenBool, word, nil
	case word != "" && strings.Trim(word, "0123456789") == "" || jsonNumber.MatchString(word):
		return tokenNumber, word, nil
	}
	s.pos = start
	return tokenNull, "", s.unexpected("a value")
}

// word reads letters, digits and the other characters given.
func (s *jsonScanner) word(others string) string {
	rest := s.text[s.pos:]
	end := strings.IndexFunc(rest, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(others, r)
	})
	if end < 0 {
		end = len(rest)
	}
	s.pos += end
	return rest[:end]
}

func (s *jsonScanner) quoted() (string, error) {
	quote := s.text[s.pos]
	s.pos++
	var unescaped []byte
	for start := s.pos; s.pos < len(s.text); {
		switch s.text[s.pos] {
		case quote:
			s.pos++
			if unescaped == nil {
				return s.text[start : s.pos-1], nil
			}
			return string(append(unescaped, s.text[start:s.pos-1]...)), nil
		case '\\':
			unescaped = append(unescaped, s.text[start:s.pos]...)
			r, err := s.escape()
			if err != nil {
				return "", err
			}
			unescaped, start = utf8.AppendRune(unescaped, r), s.pos
		default:
			s.pos++
		}
	}
	return "", errEnded
}

func (s *jsonScanner) escape() (rune, error) {
	if s.pos+1 < len(s.text) {
		if i := strings.IndexByte(`"'\/bfnrt`, s.text[s.pos+1]); i >= 0 {
			s.pos += 2
			return rune("\"'\\/\b\f\n\r\t"[i]), nil
		}
	}
	r, ok := s.codeUnit()
	if !ok {
		return 0, errors.New(`expected an escape such as \n, \\ or \u00e4`)
	}
	if utf16.IsSurrogate(r) {
		low, _ := s.codeUnit()
		r = utf16.DecodeRune(r, low)
		if r == utf8.RuneError {
			return 0, errSplitUTF
		}
	}
	return r, nil
}

func (s *jsonScanner) codeUnit() (rune, bool) {
	digits, ok := strings.CutPrefix(s.text[s.pos:], `\u`)
	if !ok || len(digits) < 4 {
		return 0, false
	}
	unit, err := strconv.ParseUint(digits[:4], 16, 16)
	if err != nil {
		return 0, false
	}
	s.pos += len(`\u0000`)
	return rune(unit), true
}
