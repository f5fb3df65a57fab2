// Package cellformat shows a number as a spreadsheet does under a format such as 0000 or dd.mm.yyyy.
//
// It knows what lists of members use. Separators are the English ones, and a fraction or an exponent shows the plain number.
// excelize can do more, but only for a workbook that it has read whole.
package cellformat

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Format has a section each for positive numbers, negative ones and zero, as far as it tells them apart. Without any, it is "General".
type Format []section

type section struct {
	tokens []token
	// language is the last byte of a Windows locale, such as 07 for German.
	language string
}

// token is either a code, in small letters, or text that stands for itself.
type token struct{ code, text string }

var tokenPattern = regexp.MustCompile(`(?is)"[^"]*"|[\\_*].|\[[^\]]*\]|general|am/pm|y+|m+|d+|h+|s+|e[+-]|.`)

// Parse takes any text.
func Parse(code string) Format {
	format := Format{{}}
	for _, piece := range tokenPattern.FindAllString(code, -1) {
		if piece == ";" {
			format = append(format, section{})
		} else {
			format[len(format)-1].add(piece)
		}
	}
	return format
}

func (s *section) add(piece string) {
	code := strings.ToLower(piece)
	switch {
	case piece[0] == '"':
		s.tokens = append(s.tokens, token{text: strings.Trim(piece, `"`)})
	case piece[0] == '\\':
		s.tokens = append(s.tokens, token{text: piece[1:]})
	case strings.HasPrefix(piece, "[$"):
		currency, locale, _ := strings.Cut(strings.Trim(piece, "[$]"), "-")
		s.tokens, s.language = append(s.tokens, token{text: currency}), strings.ToLower(locale[max(len(locale)-2, 0):])
	case code == "[h]" || code == "[hh]" || strings.ContainsAny(code[:1], "0#?.,%@ymdhs") || slices.Contains(longCodes, code):
		s.tokens = append(s.tokens, token{code: code})
	case !strings.ContainsAny(piece[:1], "[_*"): // Those are colours, conditions and padding.
		s.tokens = append(s.tokens, token{text: piece})
	}
}

var longCodes = []string{"general", "am/pm", "e+", "e-"}

// has reports whether a code starts with one of the letters.
func (s *section) has(letters string) bool {
	return slices.ContainsFunc(s.tokens, func(t token) bool { return t.code != "" && strings.ContainsAny(t.code[:1], letters) })
}

// Cost is about how many pieces of XML could be read in the time that Show takes.
func (f Format) Cost() (cost int) {
	for _, s := range f {
		cost = max(cost, len(s.tokens)*len(s.tokens)/50)
	}
	return cost
}

// Show takes whether the workbook counts its days from 1904.
func (f Format) Show(number float64, countsFrom1904 bool) string {
	if len(f) == 0 || math.IsNaN(number) || math.IsInf(number, 0) {
		return plain(number)
	}
	chosen := &f[0]
	switch {
	case number < 0 && len(f) > 1 && !f[1].has("@"):
		chosen, number = &f[1], -number
	case number == 0 && len(f) > 2 && !f[2].has("@"):
		chosen = &f[2]
	}
	if chosen.has("ymdhs[") {
		return chosen.showTime(number, countsFrom1904)
	}
	return chosen.showNumber(number)
}

// plain has the 15 digits that a spreadsheet keeps.
func plain(number float64) string {
	text := strconv.FormatFloat(number, 'G', 15, 64)
	if rounded, err := strconv.ParseFloat(text, 64); err == nil && math.Abs(rounded) < 1e15 && math.Abs(rounded) > 1e-9 {
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	return text
}
