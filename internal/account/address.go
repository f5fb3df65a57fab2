package account

import (
	"net/mail"
	"regexp"
	"strings"
	"unicode"

	"flsusers/internal/refusal"
)

// CanGetMail reports whether the text is exactly one email address. Spaces around the address are allowed.
func CanGetMail(text string) bool {
	return isAddress(strings.Trim(text, " "))
}

func isAddress(text string) bool {
	address, err := mail.ParseAddress(text)
	return err == nil && address.Address == text
}

// internetDomain matches an address whose domain has two or more labels, the last of which starts with a letter.
var internetDomain = regexp.MustCompile(`@([\pL\pN]([\pL\pN\pM-]*[\pL\pN\pM])?\.)+\pL[\pL\pN\pM-]*[\pL\pN\pM]$`)

// isInternetAddress is a stricter isAddress. It also refuses what net/mail lets through: a domain without a dot,
// and non-ASCII spaces or invisible characters.
func isInternetAddress(text string) bool {
	isUnseen := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) || dropInvisible(r) < 0 }
	return isAddress(text) && internetDomain.MatchString(text) && !strings.ContainsFunc(text, isUnseen)
}

// RequestAddressChange decides on the caller's request to change their own email address. If mail can be sent, the address
// changes only once the link mailed to the new address is used. Asking for the current address just withdraws an earlier request.
func (r Rules) RequestAddressChange(caller Caller, user *User, address string, needsSignIn bool) Change {
	change := unchanged(Updated, user)
	change.cause = addressAskedFor
	change.Problems = caller.CheckSignedIn()
	if change.Problems != nil || address == user.NotificationEmail {
		return change
	}
	change.Problems = checkEmail(Rules{ChecksAddress: true}, "newAddress", address)
	switch {
	case r.HasMail:
		change.Mail = &Mail{Kind: AddressRequestMail, Address: address, IsAwaited: true, NeedsSignIn: needsSignIn}
	case !caller.IsHardened:
		change.Problems = NoMailServer("")
	default: // A hardened caller cannot edit the address directly, so without mail it changes here, at once.
		change.After.NotificationEmail = address
		change.Fields = Diff(&user.Profile, &change.After.Profile)
	}
	return change
}

// RequestAddressProof decides on mailing a link to the caller's current address, so that the caller can prove to own it.
// The link replaces any pending request for a new address.
func (r Rules) RequestAddressProof(caller Caller, user *User) Change {
	change := unchanged(Updated, user)
	change.cause = addressAskedFor
	change.Mail = &Mail{Kind: AddressRequestMail, Address: user.NotificationEmail, IsAwaited: true, NeedsSignIn: true}
	switch {
	case caller.IsScript:
		change.Problems = caller.CheckSignedIn()
	case !r.HasMail:
		change.Problems = NoMailServer("")
	case !CanGetMail(user.NotificationEmail):
		change.Problems = Refuse(refusal.NotAnAddress, NotificationEmail)
	}
	return change
}

// ProvesAddress reports whether this use of a mailed link shows that one person controls both the account and its address.
// The link must have set the password, or have been used by the signed-in user. A click alone proves nothing,
// since whoever receives mail at a mistyped address may click.
func (c *Change) ProvesAddress(mailed Mail, usedBy Caller) bool {
	isByOwner := c.Action == PasswordChanged || usedBy.CheckOwnLink(&c.After) == nil
	return mailed.Kind.Purpose() != "" && mailed.Address == c.After.NotificationEmail && isByOwner
}

// AddressProof says whether a user has proved that they receive mail at their current address.
type AddressProof string

// The states of a proof. Only one user can hold the proof of an address, since apps link accounts by address.
const (
	Proved          AddressProof = "PROVED"
	NotProved       AddressProof = "NOT_PROVED"
	ProvedByAnother AddressProof = "PROVED_BY_ANOTHER"
)
