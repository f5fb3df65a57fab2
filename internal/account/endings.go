package account

import (
	"slices"

	"github.com/google/uuid"
)

// This file is the only place that says which events revoke a sign-in, a token or a link. docs/security.md prints its table.

// endings says which tokens and links each event revokes. If a change has several events, all their rows apply.
//
// The links that a user has handed over are revoked together with that user's tokens, since a thief may have made them.
// Until such a link is revoked, MayHandOver checks its maker's rights at each use.
var endings = map[event]endingRow{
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
	// Activating also revokes tokens, because a user who was disabled without --harden still has them.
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

// endingRow is what one event revokes. A credential that is not listed is left alone.
type endingRow map[Credential]Extent

// Credential is a kind of token or link that gives access to an account. It is a column of the endings table.
type Credential int

// The credentials.
const (
	SignIns Credential = iota
	APITokens
	// MailedLinks are invitations and password-reset links, including those in mails that are still queued.
	MailedLinks
	// AddressRequest is the link that confirms a new address, and its mail if that is still queued.
	// Whoever reads that mail could take over the account.
	AddressRequest
	// LinksFor are the handed-over links that open the user's account.
	LinksFor
	// LinksBy are the links that the user has handed over, which open the accounts of others.
	LinksBy
	// AppSignIns are the user's sign-ins at apps, each with its authorization code, its refresh token and its access tokens.
	AppSignIns
)

// Extent says which of a user's credentials of one kind are revoked. It is a cell of the endings table.
type Extent string

// The extents.
const (
	All Extent = "all"
	// Others are all but the token with which the change is made.
	Others Extent = "all but the one in use"
	// Invitations are the mailed links that would confirm the address.
	Invitations Extent = "invitations"
	// Unadmitted are the sign-ins at apps that require a club or a role which the user no longer has.
	Unadmitted Extent = "at apps that require what was lost"
	// OfMembersOnlyTokens are the links that were made with a members-only token, which may be an app's token.
	OfMembersOnlyTokens Extent = "members-only links"
	// OfTheToken is the one token that the change revokes, or the links that were made with it.
	// A link from before schema version 11 does not record its token, and counts as made with the revoked one.
	OfTheToken Extent = "its own"
	// OfItsApps are the sign-ins at apps that were made from the revoked session, or the links that were made with those sign-ins.
	OfItsApps Extent = "from all its apps"
	// OfAppsThatFollow is like OfItsApps, but only for the sign-ins that end when the user signs out. Package app decides which
	// sign-ins those are.
	OfAppsThatFollow Extent = "from its apps with single sign-out"
)

// event is something that happens to a user and revokes credentials. It is a row of the endings table.
type event string

//nolint:gosec // These are names, and no secrets.
const (
	ownPassword          event = "a new password, by typing the old one"
	resetPassword        event = "a new password, through a link"
	givenPassword        event = "a new password, set by an administrator"
	importedPassword     event = "a new password, imported"
	addressAskedFor      event = "asking to change the address, even to the same one"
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
	endOfAPIToken        event = "the end of one API token that can write"
	endOfAppSignIn       event = "the end of one sign-in at an app"
	signOutAtApps        event = "signing out at the console, or through an app"
	endWithApps          event = "the end of one sign-in, with its apps"
)

// eventsOf lists the events of a change. It derives most of them by comparing the user before and after,
// so that no function that builds a Change can forget one.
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
