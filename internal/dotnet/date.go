package dotnet

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Errors of ParseDate.
var (
	ErrDate          = errors.New("expected a real date from year 1 to 9999, such as 2026-05-03T14:30:00+02:00")
	ErrAmbiguousDate = errors.New("the day and the month could be swapped; expected the year first, such as 2026-05-03")
)

// DateOrder says how to read a date such as 03/05/2026.
type DateOrder int

// The orders. UnknownOrder reads only the dates that cannot be misread.
const (
	UnknownOrder DateOrder = iota
	DayFirst
	MonthFirst
)

const (
	tick          = 100 * time.Nanosecond
	maxOffset     = 14 * 60 * 60
	maxDateLength = 100
)

var (
	epochForm    = regexp.MustCompile(`^\\?/date\((-?\d{1,15})([+-]\d{4})?\)\\?/$`)
	yearFirst    = regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)`)
	yearLast     = regexp.MustCompile(`^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4})`)
	dayThenName  = regexp.MustCompile(`^(?:[a-z]{3,9},? )?(\d\d?)\.?[ -]([a-z]{3,9})\.?,?[ -](\d{4})`)
	nameThenDay  = regexp.MustCompile(`^(?:[a-z]{3,9},? )?([a-z]{3,9})\.? (\d\d?),? (\d{4})`)
	clockAndZone = regexp.MustCompile(`^(?:(?:t|,? )(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(am|pm)?)?` +
		` ?(?:z|gmt|utc)?([+-]\d\d?(?::?\d\d)?)?(?: \([^()]*\))?$`)
)

// Representable rounds a time to .NET's seven fractional digits, and reports
// whether its year and offset are ones that .NET can hold.
func Representable(t time.Time) (time.Time, bool) {
	t = t.Round(tick)
	_, offset := t.Zone()
	return t, t.Year() >= 1 && t.Year() <= 9999 && offset >= -maxOffset && offset <= maxOffset
}

// ParseDate reads ISO 8601, /Date(ms)/, English month names and numeric dates.
// The offset is kept, and a date without one is UTC.
func ParseDate(text string, order DateOrder) (time.Time, error) {
	if len(text) > maxDateLength {
		return time.Time{}, ErrDate
	}
	t, err := time.Parse(time.RFC3339, text)
	if err != nil || t.Format(time.RFC3339Nano) != text {
		t, err = parseSpelling(strings.ToLower(strings.Join(strings.Fields(text), " ")), order)
	}
	if err != nil {
		return time.Time{}, err
	}
	t, ok := Representable(t)
	if !ok {
		return time.Time{}, ErrDate
	}
	return t, nil
}

// OrderOf returns the order that a date such as 23.05.2026 proves, if any.
func OrderOf(text string) DateOrder {
	m := yearLast.FindStringSubmatch(strings.TrimSpace(text))
	switch {
	case m != nil && number(m[1]) > 12:
		return DayFirst
	case m != nil && number(m[2]) > 12:
		return MonthFirst
	}
	return UnknownOrder
}

func parseSpelling(text string, order DateOrder) (time.Time, error) {
	if m := epochForm.FindStringSubmatch(text); m != nil {
		milliseconds, _ := strconv.ParseInt(m[1], 10, 64)
		zone, err := parseZone(m[2])
		return time.UnixMilli(milliseconds).In(zone), err
	}
	var year, month, day int
	var m []string
	if m = yearFirst.FindStringSubmatch(text); m != nil {
		year, month, day = number(m[1]), number(m[2]), number(m[3])
	} else if m = dayThenName.FindStringSubmatch(text); m != nil {
		year, month, day = number(m[3]), monthNumber(m[2]), number(m[1])
	} else if m = nameThenDay.FindStringSubmatch(text); m != nil {
		year, month, day = number(m[3]), monthNumber(m[1]), number(m[2])
	} else if m = yearLast.FindStringSubmatch(text); m != nil {
		year, month, day = number(m[3]), number(m[1]), number(m[2])
		if order == UnknownOrder {
			order = OrderOf(text)
		}
		if order == UnknownOrder && day != month {
			return time.Time{}, ErrAmbiguousDate
		}
		if order == DayFirst {
			month, day = day, month
		}
	} else {
		return time.Time{}, ErrDate
	}

	clock, zone, err := parseClock(text[len(m[0]):])
	if err != nil {
		return time.Time{}, err
	}
	midnight := time.Date(year, time.Month(month), day, 0, 0, 0, 0, zone)
	if int(midnight.Month()) != month || midnight.Day() != day {
		return time.Time{}, ErrDate
	}
	return midnight.Add(clock), nil
}

func parseClock(text string) (time.Duration, *time.Location, error) {
	m := clockAndZone.FindStringSubmatch(text)
	// Right after a date, -05 is more likely a slip than an offset.
	if m == nil || m[1] == "" && m[6] != "" && !strings.Contains(m[6], ":") {
		return 0, nil, ErrDate
	}
	hour, minute, second := number(m[1]), number(m[2]), number(m[3])
	switch {
	case m[5] == "am" && hour > 12:
		return 0, nil, ErrDate
	case m[5] == "am":
		hour %= 12
	case m[5] == "pm" && hour < 12:
		hour += 12
	}
	nanoseconds := number((m[4] + "000000000")[:9])
	clock := time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(nanoseconds)
	// 24:00:00 is the end of the day, as in ISO 8601.
	if minute > 59 || second > 59 || clock > 24*time.Hour {
		return 0, nil, ErrDate
	}
	zone, err := parseZone(m[6])
	return clock, zone, err
}

func parseZone(text string) (*time.Location, error) {
	if text == "" {
		return time.UTC, nil
	}
	digits := strings.ReplaceAll(text[1:], ":", "")
	if len(digits) <= 2 {
		digits += "00"
	}
	hours, minutes := number(digits)/100, number(digits)%100
	if minutes > 59 {
		return time.UTC, ErrDate
	}
	seconds := hours*3600 + minutes*60
	if text[0] == '-' {
		seconds = -seconds
	}
	return time.FixedZone("", seconds), nil
}

func monthNumber(name string) int {
	for month := time.January; month <= time.December; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), name) {
			return int(month)
		}
	}
	return 0
}

// number reads digits that a pattern has matched; an optional group that is absent gives 0.
func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
