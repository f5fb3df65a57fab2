package account

import (
	"slices"

	"github.com/google/uuid"
)

// This file is the one place that says what ends a sign-in, a token or a link. docs/security.md prints its table.

// endings says how much of each credential an event ends. A change that is several events ends what any of them does.
//
// The links that a user has handed over go with that user's tokens, since a thief may have made them.
// While such a link stands, MayHandOver is asked at each use.
var endings = map[event]row{
	ownPassword:      {SignIns: Others, MailedLinks: All, AddressRequest: All, LinksFor: All, LinksBy: All, AppSignIns: All},
	resetPassword:    {SignIns: All, APITokens: All, MailedLinks: All, AddressRequest: All, LinksFor: All, LinksBy: All, AppSignIns: All},
	givenPassword:    {SignIns: Others, APITokens: Others, MailedLinks: All, AddressRequest: All, LinksFor: All, LinksBy: All, AppSignIns: All},
	importedPassword: {SignIns: All, APITokens: All, MailedLinks: All, AddressRequest: All, LinksFor: All, LinksBy: All, AppSignIns: All},

	addressAskedFor: {AddressRequest: All},
	newAddress:      {MailedLinks: All, AddressRequest: All, LinksFor: All},
	unconfirming:    {MailedLinks: Invitations, AddressRequest: All, LinksFor: All},

	move:                 {LinksFor: All, AppSignIns: Unadmitted},
	promotion:            {LinksFor: All},
	newClubAdministrator: {LinksFor: OfMembersOnlyTokens},
	lostRole:             {AppSignIns: Unadmitted},

	disabling: {MailedLinks: All, AddressRequest: All, LinksFor: All, AppSignIns: All},
	// An activation counts too, since the user may have been disabled without --harden.
	hardenedState: {SignIns: All, APITokens: All, LinksFor: All, LinksBy: All, AppSignIns: All},
	deletion:      {SignIns: All, APITokens: All, MailedLinks: All, AddressRequest: All, LinksFor: All, LinksBy: All, AppSignIns: All},

	secondFactor:      {SignIns: Others, APITokens: Others, AddressRequest: All, LinksFor: All, LinksBy: All, AppSignIns: All},
	signOutEverywhere: {SignIns: All, APITokens: All, AddressRequest: All, LinksFor: All, LinksBy: All, AppSignIns: All},

	endOfSignIn:        {SignIns: OfTheToken},
	endOfReadOnlyToken: {APITokens: OfTheToken},
	endOfAPIToken:      {APITokens: OfTheToken, LinksBy: OfTheToken},
	endOfAppSignIn:     {AppSignIns: OfTheToken, LinksBy: OfTheToken},

	signOutAtApps: {SignIns: OfTheToken, AppSignIns: OfAppsThatFollow, LinksBy: OfAppsThatFollow},
	endWithApps:   {SignIns: OfTheToken, AppSignIns: OfItsApps, LinksBy: OfItsApps},
}

type row map[Credential]Extent

// Credential is a way into an account. It is a column of the table.
type Credential int

// The credentials.
const (
	SignIns Credential = iota
	APITokens
	// MailedLinks are invitations and links for a lost password, also in mails that are still queued.
	MailedLinks
	// AddressRequest is the link to a new address, whose reader could take over the account, and its queued mail.
	AddressRequest
	// LinksFor were handed over to open the user's account.
	LinksFor
	// LinksBy were handed over by the user, to open the accounts of others.
	LinksBy
	// AppSignIns are those at apps, each with its code, its refresh token and its access tokens.
	AppSignIns
)

// Extent is how much of a credential ends. It is a cell of the table.
type Extent string

// The extents.
const (
	All Extent = "all"
	// Others spares the token that makes the change.
	Others Extent = "the others"
	// Invitations are the mailed links that would confirm the address.
	Invitations Extent = "invitations"
	// Unadmitted are those at apps that need a club or a role which the user now lacks.
	Unadmitted Extent = "those that need it"
	// OfMembersOnlyTokens are the links that were made with a token for members only, which may be an app's.
	OfMembersOnlyTokens Extent = "the `membersOnly` ones"
	// OfTheToken is the token that is ended, or the links that it made.
	// A link from before schema version 11 names no token, and counts as made by it.
	OfTheToken Extent = "its own"
	// OfItsApps are the sign-ins at apps that were made from the session which ends, or the links that they made.
	OfItsApps Extent = "those of its apps"
	// OfAppsThatFollow is the part of OfItsApps that follows a sign-out. Package app says which sign-ins do.
	OfAppsThatFollow Extent = "those of its apps that follow"
)

// event is something that happens to a user. It is a row of the table.
type event string

//nolint:gosec // These are names, and no secrets.
const (
	ownPassword          event = "a new password, by typing the old one"
	resetPassword        event = "a new password, through a link"
	givenPassword        event = "a new password, set by an administrator"
	importedPassword     event = "a new password, imported"
	addressAskedFor      event = "asking for a new address, or for the present one"
	newAddress           event = "a new address"
	unconfirming         event = "a confirmation taken back"
	move                 event = "a move to another club"
	promotion            event = "a new role that a club administrator cannot grant"
	newClubAdministrator event = "becoming a club administrator"
	lostRole             event = "a role taken away"
	disabling            event = "disabling or locking"
	hardenedState        event = "disabling, locking or activating, with `--harden`"
	deletion             event = "deletion"
	secondFactor         event = "a second factor turned on"
	signOutEverywhere    event = "signing out everywhere"
	endOfSignIn          event = "the end of one sign-in"
	endOfReadOnlyToken   event = "the end of one read-only API token"
	endOfAPIToken        event = "the end of one other API token"
	endOfAppSignIn       event = "the end of one sign-in at an app"
	signOutAtApps        event = "signing out at the console, or through an app"
	endWithApps          event = "the end of one sign-in, with its apps"
)

// eventsOf reads most events from the user before and after, so that no way of deciding can forget one.
func eventsOf(c *Change) (events []event) {
	if c.Before == nil {
		return nil
	}
	before, after := c.Before, &c.After
	note := func(e event, hasHappened bool) {
		if hasHappened {
			events = append(events, e)
		}
	}
	isNew := func(role uuid.UUID) bool { return after.holds(role) && !before.holds(role) }
	isLost := func(role uuid.UUID) bool { return !after.holds(role) }

	note(c.cause, c.cause != "")
	note(givenPassword, c.Action == PasswordChanged && c.cause == "")
	note(newAddress, after.NotificationEmail != before.NotificationEmail)
	note(unconfirming, before.EmailConfirmed && !after.EmailConfirmed)
	note(move, after.ClubID != before.ClubID)
	note(promotion, slices.ContainsFunc(PrivilegedRoles, isNew))
	note(newClubAdministrator, isNew(ClubAdministrator))
	note(lostRole, slices.ContainsFunc(before.RoleIDs, isLost))
	note(disabling, c.ChangesActivity() && after.AccountState != Active)
	note(hardenedState, c.ChangesActivity() && c.isHardened)
	note(deletion, c.Action == Deleted)
	note(secondFactor, c.AddsSecondFactor())
	note(signOutEverywhere, c.Action == SignedOut)
	return events
}
