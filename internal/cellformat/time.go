package cellformat

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"
)

const german = "07"

// calendars has the months and then the days from Sunday, by language. Any other is English.
var calendars = map[string]string{
	german: "Januar Februar März April Mai Juni Juli August September Oktober November Dezember " +
		"Sonntag Montag Dienstag Mittwoch Donnerstag Freitag Samstag",
	"0c": "janvier février mars avril mai juin juillet août septembre octobre novembre décembre " +
		"dimanche lundi mardi mercredi jeudi vendredi samedi",
	"10": "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre " +
		"domenica lunedì martedì mercoledì giovedì venerdì sabato",
}

func (s *section) showTime(days float64, countsFrom1904 bool) string {
	const lastDay, secondsPerDay = 2_958_465, 86_400
	if days < 0 || days > lastDay {
		return plain(days)
	}
	start := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if countsFrom1904 {
		start = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	seconds := int64(math.Round(days * secondsPerDay))
	at := time.Unix(start.Unix()+seconds, 0).UTC()
	var shown strings.Builder
	for i, t := range s.tokens {
		switch {
		case t.text == "/" && s.language == german: // The slash stands for the language's own separator.
			shown.WriteString(".")
		case t.code == "":
			shown.WriteString(t.text)
		case t.code[0] == '[':
			fmt.Fprintf(&shown, "%0*d", len(t.code)-2, seconds/3600)
		default:
			shown.WriteString(s.showPart(i, at))
		}
	}
	return shown.String()
}

func (s *section) showPart(index int, at time.Time) string {
	code := s.tokens[index].code
	padded := func(number int) string { return fmt.Sprintf("%0*d", min(len(code), 2), number) }
	switch {
	case code == "am/pm":
		return at.Format("PM")
	case code == "y" || code == "yy":
		return at.Format("06")
	case code[0] == 'y':
		return at.Format("2006")
	case code[0] == 'm' && len(code) > 2:
		return s.nameOf(int(at.Month())-1, at.Month().String(), len(code))
	case code[0] == 'd' && len(code) > 2:
		return s.nameOf(12+int(at.Weekday()), at.Weekday().String(), len(code))
	case code[0] == 'm' && s.meansMinutes(index):
		return padded(at.Minute())
	case code[0] == 'h' && s.has("a"):
		return padded(cmp.Or(at.Hour()%12, 12))
	}
	if number, isPart := map[byte]int{'m': int(at.Month()), 'd': at.Day(), 'h': at.Hour(), 's': at.Second()}[code[0]]; isPart {
		return padded(number)
	}
	return code
}

// meansMinutes holds for an m after hours or before seconds.
func (s *section) meansMinutes(index int) bool {
	return strings.Contains(s.partBeside(index, -1), "h") || strings.Contains(s.partBeside(index, 1), "s")
}

func (s *section) partBeside(index, direction int) string {
	for i := index + direction; i >= 0 && i < len(s.tokens); i += direction {
		if code := s.tokens[i].code; strings.ContainsAny(code, "ymdhs") {
			return code
		}
	}
	return ""
}

func (s *section) nameOf(index int, english string, codeLength int) string {
	const short = 3
	name := english
	if names := strings.Fields(calendars[s.language]); len(names) > 0 {
		name = names[index]
	}
	if codeLength == short {
		return string([]rune(name)[:short])
	}
	return name
}
