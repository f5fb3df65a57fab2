package xlsx

import (
	"encoding/hex"
	"encoding/xml"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
)

// text reads up to the end of a cell or a shared string. It joins the runs, and leaves out formulas and phonetic aids.
func (p *part) text(element string) (_ string, hasFormula bool) {
	var text strings.Builder
	var isValue, isPhonetic bool
	for p.within(element) {
		switch token := p.token.(type) {
		case xml.StartElement:
			isValue = token.Name.Local == "t" || token.Name.Local == "v"
			isPhonetic = isPhonetic || token.Name.Local == "rPh"
			hasFormula = hasFormula || token.Name.Local == "f"
		case xml.EndElement:
			isValue = false
			isPhonetic = isPhonetic && token.Name.Local != "rPh"
		case xml.CharData:
			if isValue && !isPhonetic {
				text.Write(token)
			}
		}
		if text.Len() > maxToken {
			p.err = ErrTooLarge
		}
	}
	return unescape(text.String()), hasFormula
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
	for len(s.read) <= index && s.part.within("sst") {
		if _, isStart := s.part.starts("si"); isStart {
			text, _ := s.part.text("si")
			s.add(text)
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
