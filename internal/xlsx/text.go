package xlsx

import (
	"encoding/hex"
	"encoding/xml"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

// richText reads to the end of a shared or an inline string. It joins the runs, and leaves out phonetic aids.
func (p *part) richText(path string) string {
	return p.text(path, "/t", "/r/t")
}

// text reads to the end of the element with this path. It joins the text at the given paths below that element.
func (p *part) text(path string, below ...string) string {
	var text strings.Builder
	isHere := func(wanted string) bool { return string(p.place.path[len(path):]) == wanted }
	for p.within(path) {
		if characters, isText := p.token.(xml.CharData); isText && slices.ContainsFunc(below, isHere) {
			text.Write(characters)
		}
		if text.Len() > maxToken {
			p.err = ErrTooLarge
		}
	}
	return unescape(text.String())
}

// unescape reads a character that XML cannot hold, such as _x000D_. An emoji takes two of those.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	var plain strings.Builder
	for text != "" {
		r, rest, isEscape := cutEscape(text)
		if !isEscape {
			plain.WriteByte(text[0])
			text = text[1:]
			continue
		}
		if second, after, isPair := cutEscape(rest); isPair && utf16.IsSurrogate(r) {
			r, rest = utf16.DecodeRune(r, second), after
		}
		plain.WriteRune(r)
		text = rest
	}
	return plain.String()
}

func cutEscape(text string) (unit rune, rest string, isEscape bool) {
	const size = len("_x0000_")
	if len(text) < size || text[:2] != "_x" || text[size-1] != '_' {
		return 0, text, false
	}
	var digits [2]byte
	_, err := hex.Decode(digits[:], []byte(text[2:size-1]))
	return rune(digits[0])<<8 | rune(digits[1]), text[size:], err == nil
}

// The most that is kept of the shared strings.
const (
	maxStrings    = 200_000
	maxSharedText = 4 << 20
)

// sharedStrings are read as far as cells have asked for them.
type sharedStrings struct {
	partName string
	part     *part
	read     []string
	size     int
}

func (w *Workbook) sharedString(number string) (string, error) {
	index, err := strconv.Atoi(strings.TrimSpace(number))
	if err != nil || index < 0 {
		return "", ErrDamaged
	}
	s := &w.strings
	if s.part == nil {
		s.part = w.openChecked(s.partName)
	}
	for len(s.read) <= index && s.part.next() {
		if _, isStart := s.part.starts("/si"); isStart {
			s.add(s.part.richText("/si"))
		}
	}
	switch {
	case s.part.err != nil:
		return "", s.part.err
	case index >= len(s.read):
		return "", ErrDamaged
	}
	return s.read[index], nil
}

func (s *sharedStrings) add(text string) {
	s.read, s.size = append(s.read, text), s.size+len(text)
	if len(s.read) > maxStrings || s.size > maxSharedText {
		s.part.err = ErrTooLarge
	}
}

// openChecked is for a part that may not be read to its end, where its checksum would be tested.
func (w *Workbook) openChecked(name string) *part {
	trial := w.open(name)
	if trial.err != nil {
		return trial
	}
	if _, err := trial.source.WriteTo(io.Discard); err != nil {
		return &part{err: ErrDamaged}
	}
	return w.open(name)
}
