package xlsx

import (
	"encoding/xml"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
)

// text reads up to the end of a cell or a shared string. It joins the runs, and leaves out formulas and phonetic aids.
func (p *part) text(element string) string {
	var text strings.Builder
	var isValue, isPhonetic bool
	for p.within(element) {
		switch token := p.token.(type) {
		case xml.StartElement:
			isValue = token.Name.Local == "t" || token.Name.Local == "v"
			isPhonetic = isPhonetic || token.Name.Local == "rPh"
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
	return p.unescape(text.String())
}

// escape is how a workbook writes a character that XML cannot hold, such as _x000D_. An emoji takes two.
var escape = regexp.MustCompile(`(?i:_xD[89AB][[:xdigit:]]{2}_)?_x[[:xdigit:]]{4}_`)

func (p *part) unescape(text string) string {
	candidates := strings.Count(text, "_x")
	if candidates == 0 {
		return text
	}
	p.budget.pieces -= 3*candidates + len(text)/4 // A pattern takes its time too.
	return escape.ReplaceAllStringFunc(text, func(escaped string) string {
		var units []uint16
		for ; escaped != ""; escaped = escaped[len("_x0000_"):] {
			unit, _ := strconv.ParseUint(escaped[2:6], 16, 16) // The pattern has read it.
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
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
			s.add(s.part.text("si"))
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
