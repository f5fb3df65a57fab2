package cellformat

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

func (t token) isDigit() bool {
	return t.code == "0" || t.code == "#" || t.code == "?"
}

func (s *section) showNumber(number float64) string {
	isFraction := s.has("?") && slices.Contains(s.tokens, token{text: "/"})
	if isFraction || s.has("e") {
		return plain(number)
	}
	if s.has("%") {
		number *= 100
	}
	point := slices.Index(s.tokens, token{code: "."})
	if point < 0 {
		point = len(s.tokens)
	}
	before, after := s.tokens[:point], s.tokens[point:]
	places := len(slices.DeleteFunc(slices.Clone(after), func(t token) bool { return !t.isDigit() }))
	scale := math.Pow10(places)
	whole, decimals, _ := strings.Cut(strconv.FormatFloat(math.Round(math.Abs(number)*scale)/scale, 'f', places, 64), ".")
	shown := showWhole(before, strings.TrimLeft(whole, "0"), number) + showDecimals(after, strings.TrimRight(decimals, "0"), number)
	if number < 0 {
		return "-" + shown
	}
	return shown
}

// showWhole fills the places from the right. The first place takes all digits that are left.
func showWhole(tokens []token, digits string, number float64) string {
	first := slices.IndexFunc(tokens, token.isDigit)
	isGrouped := slices.Contains(tokens, token{code: ","})
	var shown string
	written := 0
	write := func(digit string) {
		if isGrouped && written > 0 && written%3 == 0 {
			shown = "," + shown
		}
		shown = digit + shown
		written++
	}
	for i, t := range slices.Backward(tokens) {
		switch {
		case !t.isDigit():
			shown = t.besideDigits(number) + shown
		case digits == "" && t.code == "0":
			write("0")
		}
		for mayTake := t.isDigit(); mayTake && digits != ""; mayTake = i == first {
			write(digits[len(digits)-1:])
			digits = digits[:len(digits)-1]
		}
	}
	return shown
}

func showDecimals(tokens []token, digits string, number float64) string {
	var shown strings.Builder
	for _, t := range tokens {
		switch {
		case !t.isDigit():
			shown.WriteString(t.besideDigits(number))
		case digits != "":
			shown.WriteString(digits[:1])
			digits = digits[1:]
		case t.code == "0":
			shown.WriteString("0")
		}
	}
	return shown.String()
}

func (t token) besideDigits(number float64) string {
	switch t.code {
	case "general", "@":
		return plain(math.Abs(number))
	case ".", "%":
		return t.code
	}
	return t.text
}
