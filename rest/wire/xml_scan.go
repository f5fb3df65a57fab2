package wire

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"flsusers/internal/charset"
)

const (
	maxAttributes = 64
	xmlSpace      = " \t\r\n"
)

// xmlScanner walks an XML document. encoding/xml will not do, because it refuses
// references such as &#x1B;, which .NET writes and reads.
type xmlScanner struct {
	text  string
	pos   int
	depth int
	// namespaces are the xmlns attributes in force, innermost last.
	namespaces []Pair
}

// element is a start tag that has been read.
type element struct {
	name         string
	isNil, empty bool
	// outerNamespaces is how many namespaces were in force before it.
	outerNamespaces int
}

func (e element) local() string {
	return e.name[strings.IndexByte(e.name, ':')+1:]
}

var (
	xmlDeclaration = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']`)
	xmlLineEnds    = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	xmlEntities    = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}
)

// xmlCharset takes the declaration's word unless the Content-Type's fits. A
// declaration that can be read as ASCII is not in UTF-16, whatever it says.
func xmlCharset(data []byte, label string) string {
	if label != "" && (!strings.EqualFold(label, "utf-8") || utf8.Valid(data)) {
		return label
	}
	if m := xmlDeclaration.FindSubmatch(data[:min(len(data), 200)]); m != nil && !charset.IsWide(string(m[1])) {
		return string(m[1])
	}
	return label
}

func (s *xmlScanner) consume(prefix string) bool {
	found := strings.HasPrefix(s.text[s.pos:], prefix)
	if found {
		s.pos += len(prefix)
	}
	return found
}

// until returns the text up to a marker, and moves past both.
func (s *xmlScanner) until(marker string) (string, error) {
	text, _, found := strings.Cut(s.text[s.pos:], marker)
	if !found {
		return "", errEnded
	}
	s.pos += len(text) + len(marker)
	return text, nil
}

func (s *xmlScanner) skipSpace() {
	for s.pos < len(s.text) && strings.IndexByte(xmlSpace, s.text[s.pos]) >= 0 {
		s.pos++
	}
}

func (s *xmlScanner) name() string {
	start := s.pos
	for s.pos < len(s.text) && s.text[s.pos] > ' ' && strings.IndexByte(`<>/="'&`, s.text[s.pos]) < 0 {
		s.pos++
	}
	return s.text[start:s.pos]
}

// skipRemark skips one comment or processing instruction, if it is next.
func (s *xmlScanner) skipRemark() (skipped bool, err error) {
	switch {
	case s.consume("<!--"):
		_, err = s.until("-->")
	case s.consume("<?"):
		_, err = s.until("?>")
	case s.consume("<!"):
		err = errors.New("a DOCTYPE or other declaration is not accepted")
	default:
		return false, nil
	}
	return true, err
}

// skipMargin skips what may stand before and after the root element.
func (s *xmlScanner) skipMargin() error {
	for {
		s.skipSpace()
		if skipped, err := s.skipRemark(); !skipped || err != nil {
			return err
		}
	}
}

func (s *xmlScanner) startTag() (element, error) {
	e := element{outerNamespaces: len(s.namespaces)}
	if s.consume("<") {
		e.name = s.name()
	}
	if e.name == "" {
		return e, errors.New("expected an element")
	}
	for range maxAttributes + 1 {
		s.skipSpace()
		e.empty = s.consume("/>")
		if e.empty || s.consume(">") {
			return e, nil
		}
		name, value, err := s.attribute()
		if err != nil {
			return e, err
		}
		if prefix, local, _ := strings.Cut(name, ":"); prefix == "xmlns" {
			s.namespaces = append(s.namespaces, Pair{local, value})
		} else if local == "nil" || name == "nil" {
			value = strings.TrimSpace(value)
			e.isNil = value == "true" || value == "1"
		}
	}
	return e, fmt.Errorf("an element has more than %d attributes", maxAttributes)
}

func (s *xmlScanner) attribute() (name, value string, err error) {
	name = s.name()
	s.skipSpace()
	hasValue := s.consume("=")
	s.skipSpace()
	switch {
	case s.pos == len(s.text):
		return "", "", errEnded
	case name == "" || !hasValue || !s.consume(`"`) && !s.consume(`'`):
		return "", "", errors.New(`expected an attribute such as name="value", or the end of the tag`)
	}
	if value, err = s.until(s.text[s.pos-1 : s.pos]); err != nil {
		return "", "", err
	}
	value, err = unescapeXML(value)
	return name, value, err
}

// namespace is that of an element whose content has not been read yet.
func (s *xmlScanner) namespace(e element) string {
	prefix := e.name[:max(strings.IndexByte(e.name, ':'), 0)]
	for _, binding := range slices.Backward(s.namespaces) {
		if binding.Key == prefix {
			return binding.Value
		}
	}
	return ""
}

// content reads to the element's end and returns its own text. child must read each child's content.
func (s *xmlScanner) content(e element, child func(element) error) (string, error) {
	if s.depth++; s.depth > maxDepth {
		return "", errTooDeep
	}
	var text strings.Builder
	for !e.empty && !s.consume("</") {
		piece, err := s.contentPiece(child)
		if err != nil {
			return "", err
		}
		text.WriteString(piece)
	}
	if !e.empty {
		name := s.name()
		if s.skipSpace(); name != e.name || !s.consume(">") {
			return "", fmt.Errorf("expected the end tag of %s", shorten(e.name))
		}
	}
	s.depth--
	s.namespaces = s.namespaces[:e.outerNamespaces]
	return text.String(), nil
}

func (s *xmlScanner) contentPiece(child func(element) error) (string, error) {
	switch length := strings.IndexByte(s.text[s.pos:], '<'); {
	case length < 0:
		return "", errEnded
	case length > 0:
		s.pos += length
		return unescapeXML(s.text[s.pos-length : s.pos])
	case s.consume("<![CDATA["):
		text, err := s.until("]]>")
		return xmlLineEnds.Replace(text), err
	}
	if skipped, err := s.skipRemark(); skipped {
		return "", err
	}
	e, err := s.startTag()
	if err != nil {
		return "", err
	}
	return "", child(e)
}

func (s *xmlScanner) skip(e element) error {
	_, err := s.content(e, s.skip)
	return err
}

func unescapeXML(text string) (string, error) {
	if strings.Contains(text, "\r") {
		text = xmlLineEnds.Replace(text)
	}
	var unescaped []byte
	for {
		plain, _, found := strings.Cut(text, "&")
		if !found && unescaped == nil {
			return text, nil
		} else if !found {
			return string(append(unescaped, text...)), nil
		}
		r, rest := reference(text[len(plain):])
		if r < 0 {
			return "", errors.New("expected a reference such as &amp; or &#228; after an ampersand")
		}
		if utf16.IsSurrogate(r) { // Java writes a character beyond U+FFFF as two references.
			var low rune
			low, rest = reference(rest)
			r = utf16.DecodeRune(r, low)
			if r == utf8.RuneError {
				return "", errSplitUTF
			}
		}
		unescaped, text = utf8.AppendRune(append(unescaped, plain...), r), rest
	}
}

// reference reads one from the start of the text, or returns -1.
func reference(text string) (r rune, rest string) {
	name, rest, found := strings.Cut(text, ";")
	name, starts := strings.CutPrefix(name, "&")
	if !found || !starts {
		return -1, ""
	}
	if r, ok := xmlEntities[name]; ok {
		return r, rest
	}
	digits, numeric := strings.CutPrefix(name, "#")
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 21)
	if !numeric || err != nil || code > utf8.MaxRune {
		return -1, ""
	}
	return rune(code), rest
}
