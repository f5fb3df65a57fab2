// Package mail writes the service's mails and their links, and sends them over SMTP.
package mail

import (
	"cmp"
	"context"
	_ "embed"
	"html/template"
	"slices"
	"strings"
	"unicode"
)

// Message is a mail that is ready to go.
type Message struct {
	To, Subject string
	// ReplyTo may be empty.
	ReplyTo    string
	Text, HTML string
	// Link is the first one in the text, if any.
	Link string
}

// Sender is somewhere to send mail. Its errors, and those of its sessions, are of type *Refusal.
type Sender interface {
	Connect(ctx context.Context) (Session, error)
}

// Session takes one mail after another. After an error it must be closed.
type Session interface {
	// Send calls write once the recipient is accepted.
	Send(ctx context.Context, to string, write func() (Message, *Refusal)) error
	Close()
}

//go:embed message.html
var layoutSource string

var layout = template.Must(template.New("mail").Parse(layoutSource))

// letter is a message's content, in its language. A part that is empty is left out.
type letter struct {
	Language, Club, Subject, Greeting, Lead string
	UserNameLabel, UserName                 string
	Button, LinkLabel, Link                 string
	// Items are listed after the lead, and Pages after those.
	Items []string
	Pages []namedLink
	// Advice says how long the link works, and what to do about a mail that was not expected.
	Advice []string
	Footer string
}

type namedLink struct{ Label, Link string }

func (l letter) to(address string) Message {
	paragraphs := []string{l.Greeting, l.Lead}
	if l.UserName != "" {
		paragraphs = append(paragraphs, l.UserNameLabel+" "+l.UserName)
	}
	if l.Link != "" {
		paragraphs = append(paragraphs, l.LinkLabel+"\n"+l.Link)
	}
	if l.Items != nil {
		paragraphs = append(paragraphs, "- "+strings.Join(l.Items, "\n- "))
	}
	link := l.Link
	for _, page := range l.Pages {
		paragraphs, link = append(paragraphs, page.Label+"\n"+page.Link), cmp.Or(link, page.Link)
	}
	paragraphs = slices.Concat(paragraphs, l.Advice, []string{"-- \n" + l.Footer})

	var html strings.Builder
	_ = layout.Execute(&html, l) // It only reads strings.
	return Message{
		To: strings.Trim(address, " "), Subject: l.Subject, Link: link,
		Text: strings.Join(paragraphs, "\n\n") + "\n", HTML: html.String(),
	}
}

// oneLine keeps a name from starting headers or paragraphs of its own, or from turning the text after it around.
func oneLine(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			return ' '
		}
		return r
	}, name)
}
