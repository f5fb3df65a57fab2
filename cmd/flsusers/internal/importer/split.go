package importer

import (
	"errors"
	"strings"
)

var errOpenQuote = errors.New("a quoted value never ends; the file may be cut short")

// splitter cuts text into records. encoding/csv will not do: it rewrites line ends
// inside values, and SQL Server's tools leave a value such as `"Tow" pilot` unquoted,
// on which it either fails or swallows the following lines.
type splitter struct {
	text      string
	separator string
	// line is the number of the line at which text starts.
	line int
}

func (s *splitter) record() (cells []string, err error) {
	for {
		cell, err := s.cell()
		if err != nil {
			return nil, err
		}
		cells = append(cells, cell)
		if !strings.HasPrefix(s.text, s.separator) {
			s.skipLine()
			return cells, nil
		}
		s.text = s.text[len(s.separator):]
	}
}

func (s *splitter) skipLine() {
	end := strings.IndexAny(s.text, "\r\n")
	switch {
	case end < 0:
		s.text = ""
	case strings.HasPrefix(s.text[end:], "\r\n"):
		s.text = s.text[end+2:]
	default:
		s.text = s.text[end+1:]
	}
	s.line++
}

func (s *splitter) cell() (string, error) {
	ends := s.separator + "\r\n"
	if inside, quoted := strings.CutPrefix(strings.TrimLeft(s.text, " "), `"`); quoted {
		closing := closingQuote(inside)
		if closing < 0 {
			return "", errOpenQuote
		}
		if after := strings.TrimLeft(inside[closing+1:], " "); after == "" || strings.ContainsAny(after[:1], ends) {
			value := inside[:closing]
			s.text = after
			s.line += strings.Count(value, "\n") + strings.Count(value, "\r") - strings.Count(value, "\r\n")
			return strings.ReplaceAll(value, `""`, `"`), nil
		}
	}
	end := strings.IndexAny(s.text, ends)
	if end < 0 {
		end = len(s.text)
	}
	value := s.text[:end]
	s.text = s.text[end:]
	return value, nil
}

// closingQuote finds the first quote that is not doubled.
func closingQuote(text string) int {
	for from := 0; ; {
		i := strings.IndexByte(text[from:], '"')
		if i < 0 {
			return -1
		}
		from += i + 1
		if !strings.HasPrefix(text[from:], `"`) {
			return from - 1
		}
		from++
	}
}
