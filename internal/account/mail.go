package account

import (
	"slices"
	"time"

	"flsusers/internal/refusal"
)

// MailKind says why a mail is sent. One kind, PasswordLink, stands for a link that is not mailed.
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

// Purpose returns the purpose of the code in the link of this kind of mail. It is empty for a notice, which has no code.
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

// Mail is a mail to be sent about a user's account.
type Mail struct {
	Kind    MailKind
	Address string
	// Link is a trusted template for the link's URL, or empty to link to the console's own page.
	Link string
	// IsAwaited means that someone has just asked for the mail and is waiting for it, so it is sent before other mail.
	IsAwaited bool
	// Locale is the language to use if the user has not chosen one. It may be empty.
	Locale string
	// NeedsSignIn means that the mail's link works only for its own user, who must be signed in.
	NeedsSignIn bool
}

// StillReaches reports whether a queued mail may still be sent. A notice always may. A mail with a code needs an active user,
// and must go to that user's current address, unless it asks to confirm a new address.
func (m Mail) StillReaches(user *User) bool {
	isToTheUser := m.Kind == AddressRequestMail || m.Address == user.NotificationEmail
	return m.Kind.Purpose() == "" || user.isActive() && isToTheUser
}

// The cap on the mails that an ordinary member can cause: MaxCappedMails within CapWindow.
// A member chooses the address and the names in these mails, and must not be able to flood strangers with them.
const (
	MaxCappedMails = 3
	CapWindow      = time.Hour
)

// IsCapped reports whether the mail counts against MaxCappedMails when this caller causes it.
func (m Mail) IsCapped(caller Caller) bool {
	return caller.Reach() == OnlySelf && (m.Kind == AddressRequestMail || m.Kind.Purpose() == "" && !m.IsAwaited)
}

// ExceedsCap reports whether the mail must be dropped. recent holds the kinds of the user's capped mails within CapWindow.
// The first notice of each kind is always sent, so that a thief cannot suppress it by causing other mails first.
func (m Mail) ExceedsCap(recent []MailKind) bool {
	return len(recent) >= MaxCappedMails && (m.Kind == AddressRequestMail || slices.Contains(recent, m.Kind))
}

// OverTheCap returns the error for a mail that the cap has dropped, or nil for a notice, which is dropped silently.
// The mail's change is stored all the same, so that correcting a mistyped address always revokes the link that was sent to it.
func (m Mail) OverTheCap() error {
	if m.Kind != AddressRequestMail {
		return nil
	}
	return RefuseAt(refusal.TooManyMails, "", MaxCappedMails)
}

// LostPassword returns the mail for a user who has lost the password: a reset link, a repeat of the invitation, or nil for no mail.
// invitationStands means that the user was invited, and that no confirmation of the address has been withdrawn since.
// Users must not be able to undo such a withdrawal on their own, by asking for a new invitation.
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

// noticeMail returns a mail that tells the user about a change to the account. It returns nil if the address cannot get mail,
// or is not confirmed, since an unconfirmed address may be a stranger's.
func noticeMail(kind MailKind, user *User) *Mail {
	if !user.EmailConfirmed || !CanGetMail(user.NotificationEmail) {
		return nil
	}
	return &Mail{Kind: kind, Address: user.NotificationEmail}
}

// NoMailServer refuses a request that needs to send mail when no mail server is configured.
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

// AddInvitation extends a change so that it also invites its user. field is the input that asked for the invitation,
// which a refusal names.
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
