// Package mail writes the service's mails and their links, and sends them over SMTP.
package mail

import (
	"cmp"
	"context"
	_ "embed"
	"html/template"
	"strings"
	"unicode"

	"flsusers/internal/account"
)

// Message is a mail that is ready to go.
type Message struct {
	To, Subject string
	Text, HTML  string
	// Link is the one in the text, if any.
	Link string
}

// Sender takes mail. Its errors are of type *Refusal.
type Sender interface {
	Send(ctx context.Context, message Message) error
}

//go:embed message.html
var layoutSource string

var layout = template.Must(template.New("mail").Parse(layoutSource))

// letter is a message's content. Users' text is only ever in Greeting and UserName, and never in a header.
type letter struct {
	wording
	Language, Greeting, UserNameLabel, UserName, Link string
}

// Compose writes the mail to a user. code goes into its link, if its kind has one.
func Compose(mail account.Mail, user *account.User, links *Links, code string) Message {
	language := english
	if user.LanguageID == account.German {
		language = german
	}
	content := letter{
		Language:      language.tag,
		Greeting:      strings.Replace(language.greeting, "%s", oneLine(user.FriendlyName), 1),
		UserNameLabel: language.userName,
		UserName:      oneLine(user.UserName),
	}
	switch {
	case mail.Kind == account.InvitationMail && user.HasPassword:
		content.wording = language.confirmation
		content.Link = Fill(cmp.Or(mail.Link, links.ConfirmationPage()), user.ID, code)
	case mail.Kind == account.InvitationMail:
		content.wording = language.invitation
		content.Link = Fill(cmp.Or(mail.Link, links.PasswordPage()), user.ID, code)
	case mail.Kind == account.ResetMail:
		content.wording = language.reset
		content.Link = Fill(cmp.Or(mail.Link, links.PasswordPage()), user.ID, code)
	case mail.Kind == account.PasswordChangedMail:
		content.wording = language.passwordChanged
	default:
		content.wording = language.addressChanged
	}
	return content.to(mail.Address)
}

// Test is a mail that only shows that sending works.
func Test(address string) Message {
	return letter{Language: english.tag, Greeting: "Hello,", wording: testWording}.to(address)
}

func (l letter) to(address string) Message {
	paragraphs := []string{l.Greeting, l.Lead}
	if l.UserName != "" {
		paragraphs = append(paragraphs, l.UserNameLabel+" "+l.UserName)
	}
	if l.Link != "" {
		paragraphs = append(paragraphs, l.Button+":\n"+l.Link)
	}
	paragraphs = append(paragraphs, l.Closing)

	var html strings.Builder
	_ = layout.Execute(&html, l) // It only reads strings.
	return Message{
		To: strings.Trim(address, " "), Subject: l.Subject, Link: l.Link,
		Text: strings.Join(paragraphs, "\n\n") + "\n", HTML: html.String(),
	}
}

// oneLine keeps a name from starting paragraphs of its own, or from turning the text after it around.
func oneLine(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			return ' '
		}
		return r
	}, name)
}
