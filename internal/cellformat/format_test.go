package cellformat

import "testing"

var samples = []struct {
	code   string
	number float64
	want   string
}{
	{"0000", 42, "0042"}, {"0000", 123456, "123456"}, {`"SG-"000`, 7, "SG-007"}, {`00\-00`, 112, "01-12"}, {"#", 0, ""},
	{"#,##0.00", -1234567.891, "-1,234,567.89"}, {"0.0#", 2.5, "2.5"}, {"0", 2.5, "3"}, {"0%", 0.125, "13%"},
	{`#,##0.00\ [$CHF-807];[Red]\(#,##0.00\)`, 1200, "1,200.00 CHF"}, {`0;\(0\);"none"`, -3, "(3)"}, {`0;\(0\);"none"`, 0, "none"},
	{"General", 0.1 + 0.2, "0.3"}, {"@", 791234567, "791234567"}, {`"M"General`, 12, "M12"}, {"0.00E+00", 1200, "1200"}, {"# ?/?", 1.5, "1.5"},
	{`dd\.mm\.yyyy`, 44333, "17.05.2021"}, {"DD.MM.YY", 44333, "17.05.21"}, {"m/d/yyyy;@", 44333, "5/17/2021"},
	{"[$-40C]dddd d mmmm yyyy", 44425, "mardi 17 août 2021"}, {"d-mmm", 44333, "17-May"}, {"yyyy", -1, "-1"},
	{"yyyy-mm-dd hh:mm:ss", 44333.75, "2021-05-17 18:00:00"}, {"h:mm AM/PM", 0.5, "12:00 PM"}, {"[h]:mm", 2.25, "54:00"},
}

func TestANumberShowsAsInASpreadsheet(t *testing.T) {
	for _, sample := range samples {
		if got := Parse(sample.code).Show(sample.number, false); got != sample.want {
			t.Errorf("%v as %s: got %q, want %q", sample.number, sample.code, got, sample.want)
		}
	}
	if got := Parse("yyyy-mm-dd").Show(42871, true); got != "2021-05-17" {
		t.Errorf("from 1904: got %q", got)
	}
}

func FuzzFormat(f *testing.F) {
	for _, sample := range samples {
		f.Add(sample.code, sample.number)
	}
	f.Fuzz(func(t *testing.T, code string, number float64) {
		if shown := Parse(code).Show(number, false); len(shown) > 500*(len(code)+1) {
			t.Errorf("got %d bytes", len(shown))
		}
	})
}
