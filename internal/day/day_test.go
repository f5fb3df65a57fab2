package day

import (
	"strings"
	"testing"
	"time"
)

func TestADayStaysTheSameEverywhere(t *testing.T) {
	t.Parallel()
	for _, text := range []string{"0001-01-01", "2024-02-29", "9999-12-31"} {
		var sent, stored Day
		midnight, _ := time.Parse(time.DateOnly, text)
		if sent.UnmarshalGQL(text) != nil || stored.Scan(midnight) != nil || stored != sent {
			t.Errorf("%s was read as %s from a request, and as %s from a column", text, sent, stored)
		}
		var written strings.Builder
		stored.MarshalGQL(&written)
		if written.String() != `"`+text+`"` || stored.Format(time.DateOnly) != text {
			t.Errorf("%s was written as %s", text, written.String())
		}
	}
}

func TestWhatIsNoDayIsRefused(t *testing.T) {
	t.Parallel()
	for _, junk := range []any{"", "0000-01-01", "2026-02-29", "2026-5-3", "03.05.2026", "2026-05-03T00:00:00Z", "12026-05-03", 20260503, true} {
		if new(Day).UnmarshalGQL(junk) == nil {
			t.Errorf("%v was taken", junk)
		}
	}
}
