package refusal

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"flsusers/internal/texts"
)

func TestEachReasonHasItsTextInEachLanguage(t *testing.T) {
	t.Parallel()
	limit := new(int32(4711))
	for reason := range wordings {
		english := reason.Text(texts.English, "", limit)
		for _, language := range texts.All {
			text := reason.Text(language, "", limit)
			switch {
			case language != texts.English && text == english:
				t.Errorf("internal/texts/%s.json lacks %q", language.Tag, wordings[reason].text)
			case strings.Contains(text, "{") || strings.Contains(text, "4711") != strings.Contains(english, "4711"):
				t.Errorf("%s has other gaps in %s: %q", reason, language.Tag, text)
			}
		}
	}
}

func TestEachReasonHasItsRowInTheManual(t *testing.T) {
	t.Parallel()
	manual, err := os.ReadFile("../../docs/errors.md")
	if err != nil {
		t.Fatal(err)
	}
	for reason := range wordings {
		if !regexp.MustCompile("`" + string(reason) + "`[^|]* [|] `" + string(reason.Code()) + "` [|]").Match(manual) {
			t.Errorf("docs/errors.md lacks a row for %s, with the code %s", reason, reason.Code())
		}
	}
}
