package page

import (
	"fmt"
	"testing"
)

func TestATypedValueIsReadByItsKind(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		kind        Kind
		typed, want string
	}{
		{DayKind, " 1987-06-05 ", "1987-06-05"}, {DayKind, "", "<nil>"}, {DayKind, "1987-02-30", "refused"}, {DayKind, "5.6.", "refused"},
		{NumberKind, "42", "42"}, {NumberKind, "4.2", "refused"}, {NumberKind, "9999999999", "refused"},
		{CheckboxKind, "true", "true"}, {CheckboxKind, "", "false"}, {IDKind, "junk", "refused"},
	} {
		value, mistake := (&Field{Name: "any", Kind: c.kind, Value: c.typed}).Input()
		if mistake != nil {
			value = "refused"
		}
		if got := fmt.Sprint(value); got != c.want {
			t.Errorf("kind %d reads %q as %s, want %s", c.kind, c.typed, got, c.want)
		}
	}
}
