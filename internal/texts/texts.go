// Package texts translates what pages and mails say. Texts are written in English, and looked up for the other languages.
//
// A catalogue has a translation for each text. For one that holds a count, it has one for each plural form, also in English.
package texts

import (
	"cmp"
	"embed"
	"encoding/json"
	"fmt"

	"golang.org/x/text/feature/plural"
	"golang.org/x/text/language"
)

//go:embed *.json
var catalogues embed.FS

// Language is one in which pages and mails are written.
type Language struct {
	Tag string
	// Name is in the language itself.
	Name         string
	translations map[string]translation
}

// The languages.
var (
	English = load("en", "English")
	German  = load("de", "Deutsch")
	French  = load("fr", "Français")
	Italian = load("it", "Italiano")
	All     = []*Language{German, English, French, Italian}
)

// translation has One only if it holds a count. Otherwise a catalogue writes it as a plain string.
type translation struct{ One, Other string }

func (t *translation) UnmarshalJSON(source []byte) error {
	if source[0] == '"' {
		return json.Unmarshal(source, &t.Other)
	}
	return json.Unmarshal(source, (*struct{ One, Other string })(t))
}

func load(tag, name string) *Language {
	loaded := &Language{Tag: tag, Name: name}
	source, err := catalogues.ReadFile(tag + ".json")
	if err == nil {
		err = json.Unmarshal(source, &loaded.translations)
	}
	if err != nil {
		panic(err)
	}
	return loaded
}

// Find is nil for a language that has no catalogue.
func Find(tag string) *Language {
	for _, candidate := range All {
		if candidate.Tag == tag {
			return candidate
		}
	}
	return nil
}

// T translates a text, and fills in its verbs if there are values for them.
func (l *Language) T(text string, values ...any) string {
	text = cmp.Or(l.translations[text].Other, text)
	if len(values) == 0 {
		return text
	}
	return fmt.Sprintf(text, values...)
}

// N is T for a text whose first verb is a count.
func (l *Language) N(text string, count int, more ...any) string {
	forms := l.translations[text]
	text = cmp.Or(forms.Other, text)
	if plural.Cardinal.MatchPlural(language.Make(l.Tag), count, 0, 0, 0, 0) == plural.One {
		text = cmp.Or(forms.One, text)
	}
	return fmt.Sprintf(text, append([]any{count}, more...)...)
}
