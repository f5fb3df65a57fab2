package fault

import (
	"os"
	"strings"
	"testing"
)

func TestEachReasonHasItsRowInTheManual(t *testing.T) {
	t.Parallel()
	manual, err := os.ReadFile("../../../docs/errors.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, reason := range reasons {
		if row := "| `" + reason.name + "` | `" + reason.code + "` |"; !strings.Contains(string(manual), row) {
			t.Errorf("docs/errors.md lacks the row %s", row)
		}
	}
}
