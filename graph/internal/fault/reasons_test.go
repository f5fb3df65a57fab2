package fault

import (
	"os"
	"regexp"
	"testing"
)

func TestEachReasonHasItsRowInTheManual(t *testing.T) {
	t.Parallel()
	manual, err := os.ReadFile("../../../docs/errors.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, reason := range reasons {
		if !regexp.MustCompile("`" + reason.name + "`[^|]* [|] `" + reason.code + "` [|]").Match(manual) {
			t.Errorf("docs/errors.md lacks a row for %s, with the code %s", reason.name, reason.code)
		}
	}
}
