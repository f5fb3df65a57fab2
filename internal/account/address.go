package account

import (
	"net/mail"
	"regexp"
	"strings"
	"unicode"

	"flsusers/internal/refusal"
)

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

// RequestAddressChange decides on the caller's wish for another address. Nothing changes until its mail is answered,
// where mail can be sent. The present address only withdraws an earlier request.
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
	default: // Such a caller has no other way.
		change.After.NotificationEmail = address
		change.Fields = Diff(&user.Profile, &change.After.Profile)
	}
	return change
}

// RequestAddressProof decides on a link to the caller's present address. It takes the place of a request for another one.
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

// ProvesAddress reports whether the use of a mail's link has shown that one person has both the account and its address.
// A click alone does not, since whoever reads a mistyped address may click.
func (c *Change) ProvesAddress(mailed Mail, usedBy Caller) bool {
	isByOwner := c.Action == PasswordChanged || usedBy.CheckOwnLink(&c.After) == nil
	return mailed.Kind.Purpose() != "" && mailed.Address == c.After.NotificationEmail && isByOwner
}

// AddressProof says whether a user has proved to read the present address.
type AddressProof string

// Only one user can have the proof of an address, since apps join accounts by it.
const (
	Proved          AddressProof = "PROVED"
	NotProved       AddressProof = "NOT_PROVED"
	ProvedByAnother AddressProof = "PROVED_BY_ANOTHER"
)
