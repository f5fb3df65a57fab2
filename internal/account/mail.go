package account

import (
	"slices"
	"time"

	"flsusers/internal/refusal"
)

// MailKind is the occasion of a mail, or PasswordLink.
type MailKind string

// The kinds.
const (
	InvitationMail      MailKind = "INVITATION"
	ResetMail           MailKind = "RESET"
	AddressRequestMail  MailKind = "ADDRESS_REQUEST"
	PasswordChangedMail MailKind = "PASSWORD_CHANGED"
	AddressChangedMail  MailKind = "ADDRESS_CHANGED"
	SecondFactorOnMail  MailKind = "SECOND_FACTOR_ON"
	SecondFactorOffMail MailKind = "SECOND_FACTOR_OFF"
	// PasswordLink is handed over instead of mailed.
	PasswordLink MailKind = "PASSWORD_LINK"
)

// Purpose is that of the code in such a mail's link, or empty for a notice, which has none.
func (k MailKind) Purpose() Purpose {
	switch k {
	case InvitationMail:
		return Invitation
	case ResetMail:
		return Reset
	case AddressRequestMail:
		return NewAddress
	}
	return ""
}

// Mail is one to be sent about a user.
type Mail struct {
	Kind    MailKind
	Address string
	// Link is a trusted template, or empty for the console's own page.
	Link string
	// IsAwaited means that someone has just asked for it, so it goes before the others.
	IsAwaited bool
	// Locale is for a user who has chosen none. It may be empty.
	Locale string
	// NeedsSignIn means that its link works only for its user, signed in.
	NeedsSignIn bool
}

// StillReaches reports whether a mail that was queued may go out. A link into an account must go to the present address of an active user.
func (m Mail) StillReaches(user *User) bool {
	isToTheUser := m.Kind == AddressRequestMail || m.Address == user.NotificationEmail
	return m.Kind.Purpose() == "" || user.isActive() && isToTheUser
}

// A member chooses the address and the names in these mails, and must not be able to flood strangers with them.
const (
	MaxCappedMails = 3
	CapWindow      = time.Hour
)

// IsCapped reports whether the mail counts against MaxCappedMails when this caller causes it.
func (m Mail) IsCapped(caller Caller) bool {
	return caller.Reach() == OnlySelf && (m.Kind == AddressRequestMail || m.Kind.Purpose() == "" && !m.IsAwaited)
}

// ExceedsCap takes the kinds of the user's capped mails within CapWindow.
// The first notice of its kind always goes, so that a thief cannot silence it with others.
func (m Mail) ExceedsCap(recent []MailKind) bool {
	return len(recent) >= MaxCappedMails && (m.Kind == AddressRequestMail || slices.Contains(recent, m.Kind))
}

// OverTheCap is the answer when the mail is left out. Its change is stored all the same, so that a correction always
// ends the link to a mistyped address. It is nil for a notice.
func (m Mail) OverTheCap() error {
	if m.Kind != AddressRequestMail {
		return nil
	}
	return RefuseAt(refusal.TooManyMails, "", MaxCappedMails)
}

// LostPassword is the mail for a user who has lost the password, or the invitation. It is nil if the user gets none.
// An invitation stands until a confirmation is taken back, which a user must not be able to undo alone.
func LostPassword(user *User, invitationStands bool, link, locale string) *Mail {
	mail := &Mail{Kind: ResetMail, Address: user.NotificationEmail, Link: link, IsAwaited: true, Locale: locale}
	switch {
	case !user.isActive():
		return nil
	case invitationStands && !user.HasPassword:
		mail.Kind = InvitationMail
	case !user.EmailConfirmed:
		return nil
	}
	return mail
}

// notice is nil for a user who cannot get mail. An address that is not confirmed may be a stranger's.
func notice(kind MailKind, user *User) *Mail {
	if !user.EmailConfirmed || !CanGetMail(user.NotificationEmail) {
		return nil
	}
	return &Mail{Kind: kind, Address: user.NotificationEmail}
}

// NoMailServer refuses what needs mail when none can be sent.
func NoMailServer(field Field) Problems {
	return Refuse(refusal.NoMailServer, field)
}

// Invite decides on an invitation to a user whom the caller sees.
func (r Rules) Invite(caller Caller, user *User, link string) Change {
	if !caller.Manages(user) {
		return refused(refusal.MayNotInvite, "")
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
		problems = Refuse(refusal.InvitationNeedsActiveUser, field)
	case !CanGetMail(change.After.NotificationEmail) && !change.Problems.Names(NotificationEmail):
		problems = Refuse(refusal.InvitationNeedsAddress, field)
	}
	change.Problems = append(change.Problems, problems...)
	change.Mail = &Mail{Kind: InvitationMail, Address: change.After.NotificationEmail, Link: link}
}
