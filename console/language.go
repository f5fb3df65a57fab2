package console

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"html/template"
	"net/http"
	"strings"

	"flsusers/internal/web"
)

// language is one in which the pages are shown. Texts are written in English, and looked up for the others.
type language struct {
	tag, timeLayout string
	// separator is the one that Excel expects of a CSV where this language is spoken.
	separator    rune
	translations map[string]string
	templates    map[string]*template.Template
}

//go:embed german.json
var germanSource []byte

var (
	english = newLanguage(language{tag: "en", timeLayout: "2 Jan 2006, 15:04 UTC", separator: ','}, []byte("{}"))
	german  = newLanguage(language{tag: "de", timeLayout: "02.01.2006, 15:04 UTC", separator: ';'}, germanSource)
)

func newLanguage(l language, translations []byte) *language {
	if err := json.Unmarshal(translations, &l.translations); err != nil {
		panic(err)
	}
	l.templates = parseTemplates(&l)
	return &l
}

func languageOf(r *http.Request) *language {
	best, bestWeight := english, 0.0
	for _, option := range web.ParseAccept(r.Header.Values("Accept-Language")) {
		tag, _, _ := strings.Cut(option.Name, "-")
		for _, l := range []*language{english, german} {
			if l.tag == tag && option.Weight > bestWeight {
				best, bestWeight = l, option.Weight
			}
		}
	}
	return best
}

// t translates a text, and fills in its verbs if there are values for them.
func (l *language) t(text string, values ...any) string {
	if translated, ok := l.translations[text]; ok {
		text = translated
	}
	if len(values) == 0 {
		return text
	}
	return fmt.Sprintf(text, values...)
}

// erasedText is what the API has in place of a required text after an erasure.
const erasedText = "(erased)"

// name is a user's name or email, or our word for erasedText.
func (l *language) name(text string) string {
	if text == erasedText {
		return l.t(erasedText)
	}
	return text
}
