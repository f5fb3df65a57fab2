package dotnet

import (
	"strings"
	"testing"
	"time"
)

const anID = "0123abcd-0089-cdef-0123-056789abcdef"

var guids = map[string]bool{
	anID: true, " 0123ABCD0089CDEF0123056789ABCDEF\n": true, "{" + anID + "}": true, "(" + anID + ")": true,
	"{0x123abcd, 0x89,0XCDEF,{0x1,0x23,0x5,0x67,0x89,0xab,0xcd,0xef}}": true,

	"": false, anID[1:]: false, "urn:uuid:" + anID: false, "[" + anID + "]": false, "{" + anID + ")": false,
	"{0123abcd0089cdef0123056789abcdef}": false, "0123abcd0-089-cdef-0123-056789abcdef": false,
}

func TestParseGUID(t *testing.T) {
	for text, valid := range guids {
		if id, err := ParseGUID(text); (err == nil) != valid || valid && id.String() != anID {
			t.Errorf("%q gave %v, %v", text, id, err)
		}
	}
}

var dates = map[string]string{
	"2017-01-15 11:20:05.0355449":              "2017-01-15T11:20:05.0355449Z",
	"2017-01-15 11:20:05.0355449 +01:00":       "2017-01-15T11:20:05.0355449+01:00",
	"2026-12-31t23:59:59,99999999z":            "2027-01-01T00:00:00Z",
	"2026-06-01T24:00:00-05":                   "2026-06-02T00:00:00-05:00",
	" 2026/6/1 8:30 ":                          "2026-06-01T08:30:00Z",
	`/Date(-1000-0130)/`:                       "1969-12-31T22:29:59-01:30",
	"Mon, 01 Jun 2026 08:30:15 GMT":            "2026-06-01T08:30:15Z",
	"Mon Jun 01 2026 08:30:15 GMT+0200 (CEST)": "2026-06-01T08:30:15+02:00",
	"Monday, June 1, 2026 12:05\u202fAM":       "2026-06-01T00:05:00Z",
	"Jun  1 2026  8:30PM":                      "2026-06-01T20:30:00Z",
	"1-Sept-2026":                              "2026-09-01T00:00:00Z",
	"23.05.2026 14:30":                         "2026-05-23T14:30:00Z",
	"5/23/2026 12:30:00 PM":                    "2026-05-23T12:30:00Z",
	"05/05/2026":                               "2026-05-05T00:00:00Z",

	"03/05/2026": "ambiguous",

	"2026-02-29": "", "2026-13-01": "", "0000-01-01": "", "13/13/2026": "", "2026-06-01T24:00:01": "", "2026-06-01T08:60": "",
	"2026-06-01T08:30:60Z": "", "2026-06-01T08:30:00+02:60": "", "2026-06-01T08:30:00+14:01": "", "2026-06-01 13:00 AM": "",
	"9999-12-31T23:59:59.99999999": "", "/Date(999999999999999)/": "", "1 Foo 2026": "", "20:05.0": "", "2026-06-011": "",
	"2026-06-01T08:30:00 CET": "", "2026-06-01-05": "",
}

func TestParseDate(t *testing.T) {
	for text, want := range dates {
		parsed, err := ParseDate(text, UnknownOrder)
		got := map[error]string{nil: parsed.Format(time.RFC3339Nano), ErrAmbiguousDate: "ambiguous"}[err]
		if got != want {
			t.Errorf("%q gave %q, want %q", text, got, want)
		}
	}
	for order, want := range map[DateOrder]time.Month{DayFirst: time.May, MonthFirst: time.March} {
		if parsed, err := ParseDate("03/05/2026", order); err != nil || parsed.Month() != want {
			t.Errorf("order %d gave %v, %v", order, parsed, err)
		}
	}
}

func FuzzSpellings(f *testing.F) {
	for text := range dates {
		f.Add(text)
	}
	for text := range guids {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if id, err := ParseGUID(text); err == nil && !strings.ContainsAny(text, "xX") &&
			!strings.Contains(strings.ToLower(strings.ReplaceAll(text, "-", "")), strings.ReplaceAll(id.String(), "-", "")) {
			t.Fatalf("%q is not %s", text, id)
		}
		if parsed, err := ParseDate(text, UnknownOrder); err == nil {
			written := parsed.Format(time.RFC3339Nano)
			if again, err := time.Parse(time.RFC3339, written); err != nil || !again.Equal(parsed) || parsed.Nanosecond()%100 != 0 {
				t.Fatalf("%q became %s, which does not read back: %v", text, written, err)
			}
		}
	})
}
