package sheet

import (
	"encoding/csv"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// FuzzSplit checks that any text is cut up in finite time, and that cells written by encoding/csv come back as they were.
func FuzzSplit(f *testing.F) {
	f.Add("a,\"b\"\"\r\nc\",\"d\" e\r", " \"x")
	f.Fuzz(func(t *testing.T, first, second string) {
		for s := (Splitter{Text: first + second, Separator: ","}); s.Text != ""; {
			before := len(s.Text)
			if _, err := s.Record(); err != nil {
				break
			} else if len(s.Text) >= before {
				t.Fatal("no progress")
			}
		}
		var text strings.Builder
		if err := csv.NewWriter(&text).WriteAll([][]string{{first, second}}); err != nil {
			t.Fatal(err)
		}
		s := Splitter{Text: text.String(), Separator: ","}
		if cells, err := s.Record(); err != nil || s.Text != "" || !slices.Equal(cells, []string{first, second}) {
			t.Fatalf("%q came back as %q, %v", text.String(), cells, err)
		}
	})
}

func TestALongTextCostsLittleMemory(t *testing.T) {
	for text, want := range map[string]error{strings.Repeat("a\n", 500_000): errTooManyRows, strings.Repeat(",", 1_000_000): errTooManyColumns} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Read([]byte(text), Source{}, func([]string) int { return 0 })
		runtime.ReadMemStats(&after)
		if megabytes := (after.TotalAlloc - before.TotalAlloc) >> 20; !errors.Is(err, want) || megabytes > 10 {
			t.Errorf("got %v after %d MB, want %v", err, megabytes, want)
		}
	}
}
