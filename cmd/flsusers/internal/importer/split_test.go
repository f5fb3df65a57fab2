package importer

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"
)

// FuzzSplit checks that any text is cut up in finite time, and that cells written by encoding/csv come back as they were.
func FuzzSplit(f *testing.F) {
	f.Add("a,\"b\"\"\r\nc\",\"d\" e\r", " \"x")
	f.Fuzz(func(t *testing.T, first, second string) {
		for s := (splitter{text: first + second, separator: ","}); s.text != ""; {
			before := len(s.text)
			if _, err := s.record(); err != nil {
				break
			} else if len(s.text) >= before {
				t.Fatal("no progress")
			}
		}
		var text strings.Builder
		if err := csv.NewWriter(&text).WriteAll([][]string{{first, second}}); err != nil {
			t.Fatal(err)
		}
		s := splitter{text: text.String(), separator: ","}
		if cells, err := s.record(); err != nil || s.text != "" || !slices.Equal(cells, []string{first, second}) {
			t.Fatalf("%q came back as %q, %v", text.String(), cells, err)
		}
	})
}
