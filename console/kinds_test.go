package console

import (
	"fmt"
	"testing"
)

func TestATypedValueIsReadByItsKind(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		kind        kind
		typed, want string
	}{
		{dayKind, " 1987-06-05 ", "1987-06-05"}, {dayKind, "", "<nil>"}, {dayKind, "1987-02-30", "refused"}, {dayKind, "5.6.", "refused"},
		{numberKind, "42", "42"}, {numberKind, "4.2", "refused"}, {numberKind, "9999999999", "refused"},
		{checkboxKind, "true", "true"}, {checkboxKind, "", "false"}, {idKind, "junk", "refused"},
	} {
		value, mistake := (&field{Name: "any", Kind: c.kind, Value: c.typed}).input()
		if mistake != nil {
			value = "refused"
		}
		if got := fmt.Sprint(value); got != c.want {
			t.Errorf("kind %d reads %q as %s, want %s", c.kind, c.typed, got, c.want)
		}
	}
}
