// Package texts translates what pages and mails say. Texts are written in English, and looked up for the other languages.
package texts

import (
	"embed"
	"encoding/json"
	"fmt"
)

//go:embed *.json
var catalogues embed.FS

// Language is one in which pages and mails are written.
type Language struct {
	Tag          string
	translations map[string]string
}

// The languages.
var (
	English = &Language{Tag: "en"}
	German  = load("de")
)

func load(tag string) *Language {
	language := &Language{Tag: tag}
	source, err := catalogues.ReadFile(tag + ".json")
	if err == nil {
		err = json.Unmarshal(source, &language.translations)
	}
	if err != nil {
		panic(err)
	}
	return language
}

// T translates a text, and fills in its verbs if there are values for them.
func (l *Language) T(text string, values ...any) string {
	if translated, ok := l.translations[text]; ok {
		text = translated
	}
	if len(values) == 0 {
		return text
	}
	return fmt.Sprintf(text, values...)
}
