package console

import (
	"net/http"

	"flsusers/internal/texts"
	"flsusers/internal/web"
)

// language is one in which the pages are shown.
type language struct {
	texts     *texts.Language
	dayLayout string
	// clockLayout follows the day in a time.
	clockLayout string
	// separator is the one that Excel expects of a CSV where this language is spoken.
	separator rune
	templates pageTemplates
}

var languages = map[string]*language{
	"en": withTemplates(&language{texts: texts.English, dayLayout: "2 Jan 2006", clockLayout: ", 15:04 UTC", separator: ','}),
	"de": withTemplates(&language{texts: texts.German, dayLayout: "02.01.2006", clockLayout: ", 15:04 UTC", separator: ';'}),
	"fr": withTemplates(&language{texts: texts.French, dayLayout: "02/01/2006", clockLayout: " 15:04 UTC", separator: ';'}),
	"it": withTemplates(&language{texts: texts.Italian, dayLayout: "02/01/2006", clockLayout: ", 15:04 UTC", separator: ';'}),
}

func withTemplates(l *language) *language {
	l.templates = templatesIn(l)
	return l
}

func languageOf(r *http.Request) *language {
	return languages[web.Language(r.Header.Values("Accept-Language")).Tag]
}

func (l *language) t(text string, values ...any) string {
	return l.texts.T(text, values...)
}

func (l *language) n(text string, count int, more ...any) string {
	return l.texts.N(text, count, more...)
}

// localeForNewUsers keeps a club that works in French or Italian from sending its invitations in German.
func (l *language) localeForNewUsers() string {
	if l.texts == texts.French || l.texts == texts.Italian {
		return l.texts.Tag
	}
	return ""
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
