package account

import (
	"net/mail"
	"regexp"
	"strings"
	"unicode"
)

// MailKind is the occasion of a mail.
type MailKind string

// The kinds. The first two carry a link.
const (
	InvitationMail      MailKind = "INVITATION"
	ResetMail           MailKind = "RESET"
	PasswordChangedMail MailKind = "PASSWORD_CHANGED"
	AddressChangedMail  MailKind = "ADDRESS_CHANGED"
)

// Purpose is that of the code in such a mail's link, or empty if it has none.
func (k MailKind) Purpose() Purpose {
	switch k {
	case InvitationMail:
		return Invitation
	case ResetMail:
		return Reset
	}
	return ""
}

// Mail is one to be sent about a user.
type Mail struct {
	Kind    MailKind
	Address string
	// Link is a trusted template, or empty for the console's own page.
	Link string
}

// StillReaches reports whether a mail that was queued may go out. One with a link must go to the present address of an active user.
func (m Mail) StillReaches(user *User) bool {
	return m.Kind.Purpose() == "" || user.isActive() && user.NotificationEmail == m.Address
}

// LostPassword is the mail for a user who has lost the password. It is nil if the user gets none.
func LostPassword(user *User, link string) *Mail {
	if !user.isActive() || !user.EmailConfirmed {
		return nil
	}
	return &Mail{Kind: ResetMail, Address: user.NotificationEmail, Link: link}
}

// notice is nil for a user who cannot get mail.
func notice(kind MailKind, user *User) *Mail {
	if !CanGetMail(user.NotificationEmail) {
		return nil
	}
	return &Mail{Kind: kind, Address: user.NotificationEmail}
}

// CanGetMail reports whether the text is one address and nothing else, but for spaces around it.
func CanGetMail(text string) bool {
	return isAddress(strings.Trim(text, " "))
}

func isAddress(text string) bool {
	address, err := mail.ParseAddress(text)
	return err == nil && address.Address == text
}

// internetDomain is two or more labels, of which the last is no number.
var internetDomain = regexp.MustCompile(`@([\pL\pN]([\pL\pN\pM-]*[\pL\pN\pM])?\.)+\pL[\pL\pN\pM-]*[\pL\pN\pM]$`)

// isInternetAddress also refuses what net/mail lets through: a domain without a dot, and spaces or invisible characters beyond ASCII.
func isInternetAddress(text string) bool {
	isUnseen := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) || dropInvisible(r) < 0 }
	return isAddress(text) && internetDomain.MatchString(text) && !strings.ContainsFunc(text, isUnseen)
}

// NoMailServer refuses what needs mail when none can be sent.
func NoMailServer(field Field) Problems {
	return Refuse(NotConfigured, field, "This needs mail, and the service has no mail server. Its operator can name one with --smtp-url.")
}

// Invite decides on an invitation to a user whom the caller sees.
func (r Rules) Invite(caller Caller, user *User, link string) Change {
	if !caller.Manages(user) {
		return refused(Forbidden, "", "You may not invite this user.")
	}
	change := unchanged(Updated, user)
	r.AddInvitation(&change, "id", link)
	return change
}

// AddInvitation has a change also invite its user. A refusal names the field that asked for it.
func (r Rules) AddInvitation(change *Change, field Field, link string) {
	var problems Problems
	switch {
	case !r.HasMail:
		problems = NoMailServer(field)
	case change.After.AccountState != Active:
		problems = Refuse(Invalid, field, "Only an active user can be invited.")
	case !CanGetMail(change.After.NotificationEmail) && !change.Problems.Names(NotificationEmail):
		problems = Refuse(Invalid, field, "The user cannot be invited, because the email is not one valid address.")
	}
	change.Problems = append(change.Problems, problems...)
	change.Mail = &Mail{Kind: InvitationMail, Address: change.After.NotificationEmail, Link: link}
}
