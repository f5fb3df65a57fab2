package texts

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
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

func readTemplates(t *testing.T) string {
	t.Helper()
	return readSource(t, "console/internal/*/templates/*.html", "console/internal/page/templates/shared/*.html")
}

var (
	markedText  = regexp.MustCompile(`(?:\{\{t |\bT\(|Label: |Hint: |Question: |Button: |Word: )"([^"]+)"`)
	countedText = regexp.MustCompile(`(?:\{\{n |\bN\(|Ask: |Done: |Sentence: )"([^"]+)"`)
	mailText    = regexp.MustCompile(`\bt\("([^"]+)"`)
	eventText   = regexp.MustCompile(`define\("\w+", "([^"]+)"`)
	sentence    = regexp.MustCompile(`"([A-Z][^"\n]* [^"\n]*\.)"`)
	verb        = regexp.MustCompile(`%.`)
)

func TestNoTextIsMissingOrUnused(t *testing.T) {
	t.Parallel()
	pages := readSource(t, "console/*.go", "console/internal/*/*.go", "console/internal/upload/roster/*.go", "internal/sheet/read.go",
		"internal/oidc/problems.go") + readTemplates(t)
	mails := readSource(t, "internal/mail/wording.go", "internal/mail/alert.go")
	events := readSource(t, "internal/security/kinds.go")
	needed := slices.Concat(
		markedText.FindAllStringSubmatch(pages+mails, -1), sentence.FindAllStringSubmatch(pages+events, -1),
		mailText.FindAllStringSubmatch(mails, -1), eventText.FindAllStringSubmatch(events, -1),
	)
	// The rest are messages of the API, which must still read the same.
	all := pages + mails + events +
		readSource(t, "graph/*.go", "internal/account/*.go", "internal/refusal/*.go", "internal/web/*.go", "internal/mail/*.go")
	for text := range German.translations {
		needed = append(needed, []string{"", text})
	}
	for _, label := range slices.Concat(slices.Collect(maps.Values(labels)), slices.Collect(maps.Values(builtInRoles))) {
		needed = append(needed, []string{"", label})
		all += `"` + label + `"`
	}

	for _, language := range All {
		file := "internal/texts/" + language.Tag + ".json"
		for _, match := range needed {
			if language != English && language.translations[match[1]].Other == "" {
				t.Errorf("%s lacks %q", file, match[1])
			}
		}
		for _, match := range countedText.FindAllStringSubmatch(pages+mails, -1) {
			if forms := language.translations[match[1]]; forms.One == "" || forms.Other == "" {
				t.Errorf("%s lacks the forms one and other of %q", file, match[1])
			}
		}
		for text, forms := range language.translations {
			if !strings.Contains(all, `"`+text+`"`) {
				t.Errorf("%s has %q, which is not used", file, text)
			}
			for _, form := range []string{forms.Other, cmp.Or(forms.One, forms.Other)} {
				if !slices.Equal(verb.FindAllString(text, -1), verb.FindAllString(form, -1)) {
					t.Errorf("%s has other verbs in %q", file, form)
				}
			}
		}
	}
}

func TestEachLanguageHasItsOwnPluralRule(t *testing.T) {
	t.Parallel()
	for tag, want := range map[string]string{"en": "0 many,1 one,2 many", "de": "0 many,1 one,2 many", "fr": "0 one,1 one,2 many", "it": "0 many,1 one,2 many"} {
		l := &Language{Tag: tag, translations: map[string]translation{"%d": {"%d one", "%d many"}}}
		if got := strings.Join([]string{l.N("%d", 0), l.N("%d", 1), l.N("%d", 2)}, ","); got != want {
			t.Errorf("%s: got %q, want %q", tag, got, want)
		}
	}
}

func TestFrenchHasItsSpaceBeforeAColon(t *testing.T) {
	t.Parallel()
	tooClose := regexp.MustCompile(`[^\x{a0}\x{202f}][:;?!]( |$)`)
	for _, forms := range French.translations {
		if tooClose.MatchString(forms.One) || tooClose.MatchString(forms.Other) {
			t.Errorf("%q needs a no-break space", forms.Other)
		}
	}
	if own := regexp.MustCompile(`(\}\}|>): `).FindString(readTemplates(t)); own != "" {
		t.Errorf(`a template has a colon of its own, in %q: use {{t "%%s:" …}}`, own)
	}
}
