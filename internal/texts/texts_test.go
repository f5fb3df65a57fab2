package texts

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func readSource(t *testing.T, patterns ...string) string {
	t.Helper()
	var all strings.Builder
	for _, pattern := range patterns {
		files, _ := filepath.Glob("../../" + pattern)
		if len(files) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
		for _, file := range files {
			if content, _ := os.ReadFile(file); !strings.HasSuffix(file, "_test.go") {
				all.Write(content)
			}
		}
	}
	return all.String()
}

var (
	markedText = regexp.MustCompile(`(?:\{\{t |\bt\(|Label: |Hint: |Question: |Button: |Word: |option\{"[\w-]*", )"([^"]+)"`)
	sentence   = regexp.MustCompile(`"([A-Z][^"\n]* [^"\n]*\.)"`)
)

func TestNoTextIsMissingOrUnused(t *testing.T) {
	t.Parallel()
	pages := readSource(t, "console/*.go", "console/templates/*.html", "console/templates/shared/*.html")
	mails := readSource(t, "internal/mail/wording.go")
	needed := append(markedText.FindAllStringSubmatch(pages+mails, -1), sentence.FindAllStringSubmatch(pages, -1)...)
	// The rest are messages of the API, which must still read the same.
	all := pages + mails + readSource(t, "graph/*.go", "internal/account/*.go", "internal/web/*.go")

	for _, language := range []*Language{German} {
		for _, match := range needed {
			if language.translations[match[1]] == "" {
				t.Errorf("internal/texts/%s.json lacks %q", language.Tag, match[1])
			}
		}
		for text, translated := range language.translations {
			if !strings.Contains(all, `"`+text+`"`) || strings.Count(text, "%") != strings.Count(translated, "%") {
				t.Errorf("internal/texts/%s.json has %q, which is not used or has other verbs", language.Tag, text)
			}
		}
	}
}
