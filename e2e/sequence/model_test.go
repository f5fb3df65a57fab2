package sequence

import (
	"slices"

	. "flsusers/server/apitest"
)

// This file says whom each actor may act as. It is written from the manual, and shares no code with the service.

// account is what the model knows of a user.
type account struct {
	id, name, club string
	role           string
	// mailbox is the actor who reads the mail to the account's address.
	mailbox *actor
	// firstMailbox is the one that the account was created with.
	firstMailbox *actor
	password     string

	// factor is nil unless the account has a second factor.
	factor *factor

	isActive, isDeleted, isConfirmed bool
	resetsAsked                      int
}

// factor is a second factor, of which only its holder knows the codes.
type factor struct {
	holder        *actor
	recoveryCodes []string
}

func (a *account) isUsable() bool {
	return a.isActive && !a.isDeleted
}

func (a *account) isPrivileged() bool {
	return a.role == SystemAdministrator || a.role == WorkflowExecutor
}

func (a *account) manages(other *account) bool {
	isOwnMember := a.role == ClubAdministrator && a.club == other.club && !other.isPrivileged()
	return a.role == SystemAdministrator || isOwnMember
}

// actor is a person, who forgets no secret.
type actor struct {
	name    string
	secrets []*secret
}

func (a *actor) address() string {
	return a.name + "@example.org"
}

type kind string

const (
	token       kind = "token"
	password    kind = "password"
	mailedCode  kind = "mailed code"
	link        kind = "handed-over link"
	addressCode kind = "code for a new address"
)

type secret struct {
	kind   kind
	value  string
	holder *actor
	opens  *account
	// isResetCode marks what confirmEmail gave for another code. It is worth no more than that one.
	isResetCode bool
	// isScript and isReadOnly mark API tokens.
	isScript, isReadOnly bool
	// app is set for an app's access token, which also counts as a script's. tokens is the answer that has brought it.
	app    *app
	tokens Answer
	// id is that of a token's session, once the model has needed it.
	id string
	// browser is the session that a sign-in at an app belongs to, and formerBrowser the one from which that has inherited it.
	browser, formerBrowser *secret
	// isOffline marks a sign-in with the scope offline_access, and isRevoked one that its own app has ended.
	isOffline, isRevoked bool
	// madeWith is the token that made a handed-over link.
	madeWith *secret
	// wasPrivileged is about the account, when the secret was given.
	wasPrivileged bool
	isEnded       bool
	// isRefused is set once the service has refused it, and until it may be used again.
	isRefused bool
}

// objection says why the secret must not work now. It is empty if it may.
func (s *secret) objection() string {
	switch {
	case !s.opens.isUsable():
		return "the user is disabled or deleted"
	case s.isEnded:
		return "it has ended"
	case s.madeWith != nil && s.madeWith.isScript && s.madeWith.isEnded:
		return "the API token that made it has ended"
	case s.kind == mailedCode && s.opens.mailbox != s.holder:
		return "the address is another's"
	case s.kind != link || s.holder.manages(s.opens):
		return ""
	case s.opens.isPrivileged() && !s.wasPrivileged:
		return "the user was promoted"
	}
	return "its holder no longer manages the user"
}

// manages reports whether the actor may act as someone who manages the account.
func (a *actor) manages(other *account) bool {
	return slices.ContainsFunc(a.secrets, func(s *secret) bool {
		signsIn := s.kind == token || s.kind == password
		return signsIn && s.objection() == "" && s.opens.manages(other)
	})
}
