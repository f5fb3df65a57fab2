package page

import (
	"cmp"
	"net/http"

	"flsusers/internal/texts"
	"flsusers/internal/web"
)

// Language is one in which the pages are shown.
type Language struct {
	Texts     *texts.Language
	dayLayout string
	// clockLayout follows the day in a time.
	clockLayout string
	// separator is the one that Excel expects of a CSV where this language is spoken.
	separator rune
}

var languages = map[string]*Language{
	"en": {Texts: texts.English, dayLayout: "2 Jan 2006", clockLayout: ", 15:04 UTC", separator: ','},
	"de": {Texts: texts.German, dayLayout: "02.01.2006", clockLayout: ", 15:04 UTC", separator: ';'},
	"fr": {Texts: texts.French, dayLayout: "02/01/2006", clockLayout: " 15:04 UTC", separator: ';'},
	"it": {Texts: texts.Italian, dayLayout: "02/01/2006", clockLayout: ", 15:04 UTC", separator: ';'},
}

// Speak turns the page to the language with this tag, if it is one of ours.
func (v *Visit) Speak(tag string) {
	v.Language = cmp.Or(languages[tag], v.Language)
}

func languageOf(r *http.Request) *Language {
	return languages[web.Language(r.Header.Values("Accept-Language")).Tag]
}

// T translates an English text, and fills in its values.
func (l *Language) T(text string, values ...any) string {
	return l.Texts.T(text, values...)
}

// N is T for a text whose first value is a count.
func (l *Language) N(text string, count int, more ...any) string {
	return l.Texts.N(text, count, more...)
}

// LocaleForNewUsers keeps a club that works in French or Italian from sending its invitations in German.
func (l *Language) LocaleForNewUsers() string {
	if l.Texts == texts.French || l.Texts == texts.Italian {
		return l.Texts.Tag
	}
	return ""
}

// ErasedText is what the API has in place of a required text after an erasure.
const ErasedText = "(erased)"

// Name is a user's name or email, or our word for ErasedText.
func (l *Language) Name(text string) string {
	if text == ErasedText {
		return l.T(ErasedText)
	}
	return text
}
