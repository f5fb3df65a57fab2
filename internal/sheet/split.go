package sheet

import (
	"errors"
	"strings"
)

// maxCells is more than a spreadsheet has columns.
const maxCells = 20_000

var (
	errOpenQuote    = errors.New("a quoted value never ends; the file may be cut short")
	errTooManyCells = errors.New("a row has more than 20,000 values; the file may lack its line ends")
)

// Splitter cuts text into records. encoding/csv will not do: it rewrites line ends
// inside values, and SQL Server's tools leave a value such as `"Tow" pilot` unquoted,
// on which it either fails or swallows the following lines.
type Splitter struct {
	// Text is what is left.
	Text      string
	Separator string
	// Line is the number of the line at which Text starts.
	Line int
}

// Record takes the next one.
func (s *Splitter) Record() (cells []string, err error) {
	for {
		cell, err := s.cell()
		if err != nil {
			return nil, err
		}
		if cells = append(cells, cell); len(cells) > maxCells {
			return nil, errTooManyCells
		}
		if !strings.HasPrefix(s.Text, s.Separator) {
			s.skipLine()
			return cells, nil
		}
		s.Text = s.Text[len(s.Separator):]
	}
}

func (s *Splitter) skipLine() {
	end := strings.IndexAny(s.Text, "\r\n")
	switch {
	case end < 0:
		s.Text = ""
	case strings.HasPrefix(s.Text[end:], "\r\n"):
		s.Text = s.Text[end+2:]
	default:
		s.Text = s.Text[end+1:]
	}
	s.Line++
}

func (s *Splitter) cell() (string, error) {
	ends := s.Separator + "\r\n"
	if inside, quoted := strings.CutPrefix(strings.TrimLeft(s.Text, " "), `"`); quoted {
		closing := closingQuote(inside)
		if closing < 0 {
			return "", errOpenQuote
		}
		if after := strings.TrimLeft(inside[closing+1:], " "); after == "" || strings.ContainsAny(after[:1], ends) {
			value := inside[:closing]
			s.Text = after
			s.Line += strings.Count(value, "\n") + strings.Count(value, "\r") - strings.Count(value, "\r\n")
			return strings.ReplaceAll(value, `""`, `"`), nil
		}
	}
	end := strings.IndexAny(s.Text, ends)
	if end < 0 {
		end = len(s.Text)
	}
	value := s.Text[:end]
	s.Text = s.Text[end:]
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
