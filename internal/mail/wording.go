package mail

import (
	"cmp"
	"strings"

	"flsusers/internal/account"
	"flsusers/internal/texts"
)

// Occasion is all that a mail tells of.
type Occasion struct {
	account.Mail
	User     *account.User
	ClubName string
	// Actor is who caused the mail, or nil.
	Actor *account.User
	// Code goes into the link, if the mail has one.
	Code string
}

// Compose writes the mail, in the user's language.
func Compose(o Occasion, links *Links) Message {
	language := languageOf(o)
	t, club := language.T, oneLine(o.ClubName)
	l := letter{
		Language: language.Tag, Club: club, Greeting: t("Hello %s,", oneLine(o.User.FriendlyName)),
		UserNameLabel: t("Your user name:"), UserName: oneLine(o.User.UserName),
		Footer: t("FLS, the Flight Logging System at %s, sent this mail for %s.", links.publicURL, club),
	}
	page, replyTo := links.PasswordPage(), ""
	unexpected := t("If you did not expect this, tell your club's administrator at once.")
	switch o.Kind {
	case account.InvitationMail:
		page, replyTo = l.invite(o, language, links)
	case account.ResetMail:
		l.Subject, l.Button = t("%s: choose a new password for FLS", club), t("Choose a new password")
		l.Lead = t("A new password was requested for your FLS account with %s.", club)
		l.Advice = []string{t("The link works for one hour."), t("If you did not ask for this, you can ignore this mail. Nothing changes.")}
	case account.AddressRequestMail:
		page = links.ConfirmationPage()
		l.Subject, l.Button = t("%s: confirm your new email address", club), t("Confirm the address")
		if o.Address == o.User.NotificationEmail {
			l.Subject = t("%s: confirm your email address", club)
		}
		l.Lead = t("You have asked to use this address for your FLS account with %s.", club)
		l.Advice = []string{t("The link works for 24 hours."), t("If you did not ask for this, you can ignore this mail. Nothing changes.")}
	case account.PasswordChangedMail:
		l.Subject = t("%s: your FLS password was changed", club)
		l.Lead, l.Advice = t("The password of your FLS account with %s was changed.", club), []string{unexpected}
	case account.SecondFactorOnMail:
		l.Subject = t("%s: a second factor now protects your FLS account", club)
		l.Lead, l.Advice = t("Signing in to your FLS account with %s now also needs a code from an authenticator app.", club), []string{unexpected}
	case account.SecondFactorOffMail:
		l.Subject = t("%s: the second factor of your FLS account was removed", club)
		l.Lead, l.Advice = t("Signing in to your FLS account with %s no longer needs a code. The password alone opens it.", club), []string{unexpected}
	case account.AddressChangedMail:
		l.Subject = t("%s: your email address in FLS was changed", club)
		l.Lead, l.Advice = t("Your FLS account with %s has a new email address. Its mail no longer comes to this one.", club), []string{unexpected}
	}
	if l.Button != "" {
		l.LinkLabel = t("%s:", l.Button)
		l.Link = Fill(cmp.Or(o.Link, page), o.User.ID, o.Code)
	}
	message := l.to(o.Address)
	message.ReplyTo = replyTo
	return message
}

func languageOf(o Occasion) *texts.Language {
	var chosen *texts.Language
	if o.User.Locale != nil {
		chosen = texts.Find(*o.User.Locale)
	}
	fallback := texts.English
	if o.User.LanguageID == account.German {
		fallback = texts.German
	}
	return cmp.Or(chosen, texts.Find(o.Locale), fallback)
}

// invite words an invitation. It returns the template of its page, and the inviter's address if there is one.
func (l *letter) invite(o Occasion, language *texts.Language, links *Links) (page, replyTo string) {
	t := language.T
	inviter := t("An administrator")
	l.Advice = []string{t("The link works for 7 days.")}
	if account.MayHandOver(o.Actor, o.User, false) { // Otherwise the inviter has left office since.
		inviter = oneLine(o.Actor.FriendlyName)
		if account.CanGetMail(o.Actor.NotificationEmail) {
			replyTo = strings.Trim(o.Actor.NotificationEmail, " ")
			l.Advice = append(l.Advice, t("If you have a question, reply to this mail. Your reply goes to %s.", inviter))
		}
	}
	if o.User.HasPassword {
		l.Subject, l.Button = t("%s: confirm your email address", l.Club), t("Confirm the address")
		l.Lead = t("%s asks you to confirm this address for your FLS account with %s.", inviter, l.Club)
		return links.ConfirmationPage(), replyTo
	}
	l.Subject, l.Button = t("%s: your invitation to FLS", l.Club), t("Choose a password")
	l.Lead = t("%s has made you an account with %s in FLS, where the club logs its flights. Choose a password to start using it.", inviter, l.Club)
	return links.PasswordPage(), replyTo
}

// Test is a mail that only shows that sending works.
func Test(address string) Message {
	return letter{
		Language: texts.English.Tag, Subject: "A test mail from flsusers", Greeting: "Hello,",
		Lead: "The user-account service of FLS can send mail with these settings.", Footer: "flsusers admin test-mail",
	}.to(address)
}
