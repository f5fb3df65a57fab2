package xlsx

import (
	"cmp"
	"strconv"
	"strings"

	"flsusers/internal/cellformat"
)

// builtInFormats are those that a workbook names only by number. The short dates look different on each machine, so they are ISO's here.
var builtInFormats = map[string]string{
	"1": "0", "2": "0.00", "3": "#,##0", "4": "#,##0.00", "9": "0%", "10": "0.00%",
	"14": "yyyy-mm-dd", "15": "d-mmm-yy", "16": "d-mmm", "17": "mmm-yy", "18": "h:mm AM/PM", "19": "h:mm:ss AM/PM",
	"20": "h:mm", "21": "h:mm:ss", "22": "yyyy-mm-dd h:mm", "45": "mm:ss", "46": "[h]:mm:ss",
}

// Excel's own limits.
const (
	maxStyles     = 65_490
	maxFormats    = 1000
	longestFormat = 255
)

// styles are read when the first number asks for its format.
type styles struct {
	partName string
	isRead   bool
	// formatIDs has one for each style, and codes are the workbook's own formats by those.
	formatIDs []string
	codes     map[string]string
	parsed    map[string]cellformat.Format
}

func (w *Workbook) showNumber(stored, style string) (string, error) {
	number, err := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	if err != nil {
		return stored, nil //nolint:nilerr // Text in a number's place is still worth showing.
	}
	s := &w.styles
	if !s.isRead && s.partName != "" {
		if err := s.read(w.open(s.partName)); err != nil {
			return "", err
		}
	}
	var format cellformat.Format
	if index, _ := strconv.Atoi(style); index >= 0 && index < len(s.formatIDs) { // A cell without a style has the first.
		format = s.parsed[s.formatIDs[index]]
	}
	w.budget.pieces -= format.Cost()
	return format.Show(number, w.countsFrom1904), nil
}

func (s *styles) read(p *part) error {
	s.isRead, s.codes, s.parsed = true, map[string]string{}, map[string]cellformat.Format{}
	for p.next() {
		if format, isStart := p.starts("/numFmts/numFmt"); isStart {
			s.codes[attribute(format, "numFmtId")] = attribute(format, "formatCode")
		}
		if style, isStart := p.starts("/cellXfs/xf"); isStart {
			s.add(attribute(style, "numFmtId"))
		}
		if len(s.formatIDs) > maxStyles || len(s.codes) > maxFormats {
			return ErrTooLarge
		}
	}
	return p.err
}

func (s *styles) add(formatID string) {
	code := cmp.Or(s.codes[formatID], builtInFormats[formatID])
	if code == "" || len(code) > longestFormat {
		formatID = ""
	} else if s.parsed[formatID] == nil {
		s.parsed[formatID] = cellformat.Parse(code)
	}
	s.formatIDs = append(s.formatIDs, formatID)
}
