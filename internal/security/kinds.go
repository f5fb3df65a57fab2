// Package security is the home of the security log: what it records, who sees it, and when system administrators are alerted.
//
// It knows no SQL and no transport. db/internal/securitylog stores each event in the commit of what it records.
package security

import "slices"

// Kind says what has happened. Its name never changes, since programs filter by it.
type Kind string

// trait is how the log treats a kind.
type trait int

const (
	// counted kinds have one row for each user and hour, since a stranger can cause any number of them.
	counted trait = iota
	// restricted kinds are seen only by system administrators.
	restricted
	// alerting kinds are also mailed to the system administrators.
	alerting
	// inHistory kinds are only mailed. The history of users has them, so the log does not repeat them.
	inHistory
)

// The kinds about signing in. In a text, %s stands for the name of the event's subject.
var (
	SignedIn      = define("SIGNED_IN", "Signed in")
	SignInFailed  = define("SIGN_IN_FAILED", "Sign-in failed", counted)
	SignInBlocked = define("SIGN_IN_BLOCKED", "Blocked for ten minutes, after five wrong passwords or codes", counted)
	SignInRefused = define("SIGN_IN_REFUSED", "Sign-in refused", counted)
	SignInEnded   = define("SIGN_IN_ENDED", "A sign-in was ended")
	AppSignedIn   = define("APP_SIGNED_IN", "Signed in at “%s”")
	AppRefused    = define("APP_REFUSED", "Refused by “%s”", counted)
)

// The kinds about the other ways into an account, and about its data.
var (
	APITokenCreated      = define("API_TOKEN_CREATED", "API token “%s” created")
	APITokenRevoked      = define("API_TOKEN_REVOKED", "API token “%s” revoked")
	LinkHandedOver       = define("LINK_HANDED_OVER", "Password link handed over")
	SecondFactorBegun    = define("SECOND_FACTOR_BEGUN", "Began to set up a second factor")
	RecoveryCodesCreated = define("RECOVERY_CODES_CREATED", "New recovery codes made")
	RecoveryCodeUsed     = define("RECOVERY_CODE_USED", "Recovery code used")
	AccountReclaimed     = define("ACCOUNT_RECLAIMED", "Account taken back after misuse")
	MembersDownloaded    = define("MEMBERS_DOWNLOADED", "List of members downloaded")
	DataDownloaded       = define("DATA_DOWNLOADED", "Data of the account downloaded")
)

// The kinds about clubs and roles.
var (
	ClubCreated  = define("CLUB_CREATED", "Club “%s” created")
	ClubRenamed  = define("CLUB_RENAMED", "Club “%s” renamed")
	ClubDeleted  = define("CLUB_DELETED", "Club “%s” deleted", alerting)
	ClubRestored = define("CLUB_RESTORED", "Club “%s” restored")
	RoleCreated  = define("ROLE_CREATED", "Role “%s” created")
	RoleRenamed  = define("ROLE_RENAMED", "Role “%s” renamed")
	RoleDeleted  = define("ROLE_DELETED", "Role “%s” deleted")
)

// The kinds about apps and webhooks.
var (
	AppCreated       = define("APP_CREATED", "App “%s” added", restricted, alerting)
	AppUpdated       = define("APP_UPDATED", "App “%s” changed", restricted, alerting)
	AppSecretRenewed = define("APP_SECRET_RENEWED", "New secret for the app “%s”", restricted, alerting)
	AppDeleted       = define("APP_DELETED", "App “%s” deleted", restricted, alerting)
	WebhookCreated   = define("WEBHOOK_CREATED", "Webhook to “%s” added", restricted, alerting)
	WebhookTakenOver = define("WEBHOOK_TAKEN_OVER", "New secret for the webhook to “%s”", restricted, alerting)
	WebhookDeleted   = define("WEBHOOK_DELETED", "Webhook to “%s” deleted", restricted, alerting)
)

// The kinds about the operator's commands.
var (
	BackupMade         = define("BACKUP_MADE", "Backup made", restricted)
	BackupFailed       = define("BACKUP_FAILED", "Backup failed", restricted)
	BackupRestored     = define("BACKUP_RESTORED", "Backup restored", restricted)
	AdminCreateRun     = define("ADMIN_CREATE_RUN", "System administrator created", restricted)
	SetPasswordRun     = define("SET_PASSWORD_RUN", "Password set", restricted)
	SigningKeyReplaced = define("SIGNING_KEY_REPLACED", "Key for the apps' ID tokens replaced", restricted)
)

// The kinds that are only mailed. Their subject is a user's name, or a number.
var (
	administratorAdded    = define("ADMINISTRATOR_ADDED", "“%s” became a system administrator", inHistory)
	administratorRemoved  = define("ADMINISTRATOR_REMOVED", "“%s” is no longer an active system administrator", inHistory)
	administratorAddress  = define("ADMINISTRATOR_ADDRESS", "Email of the system administrator “%s” changed", inHistory)
	administratorPassword = define("ADMINISTRATOR_PASSWORD", "Password of the system administrator “%s” changed", inHistory)
	administratorFactor   = define("ADMINISTRATOR_FACTOR", "Second factor of the system administrator “%s” removed", inHistory)
	administratorLink     = define("ADMINISTRATOR_LINK", "Password link for the system administrator “%s” handed over", inHistory)
	manyErased            = define("MANY_ERASED", "%s members erased within an hour", inHistory)
)

type definition struct {
	text   string
	traits []trait
}

var (
	definitions = map[Kind]definition{}
	// Kinds are all that the log can hold.
	Kinds []Kind
)

func define(kind Kind, text string, traits ...trait) Kind {
	definitions[kind] = definition{text, traits}
	if !kind.has(inHistory) {
		Kinds = append(Kinds, kind)
	}
	return kind
}

func (k Kind) has(t trait) bool {
	return slices.Contains(definitions[k].traits, t)
}

// IsCounted reports whether the events of this kind share one row for each user and hour.
func (k Kind) IsCounted() bool {
	return k.has(counted)
}

// Cause says why a sign-in has failed or was refused. Its name never changes.
type Cause string

// The causes.
const (
	WrongPassword Cause = "WRONG_PASSWORD"
	WrongCode     Cause = "WRONG_CODE"
	NoPassword    Cause = "NO_PASSWORD"
	NoCode        Cause = "NO_CODE"
	NameBlocked   Cause = "NAME_BLOCKED"
	NotActive     Cause = "ACCOUNT_NOT_ACTIVE"
	NotConfirmed  Cause = "ADDRESS_NOT_CONFIRMED"
	OtherClub     Cause = "OTHER_CLUB"
	LacksRole     Cause = "LACKS_ROLE"
	NotProved     Cause = "ADDRESS_NOT_PROVED"
)

// causes give each cause its kind and its words.
var causes = map[Cause]struct {
	kind Kind
	text string
}{
	WrongPassword: {SignInFailed, "The password was wrong."},
	WrongCode:     {SignInFailed, "The password was right, but the code of the second factor was wrong."},
	NoPassword:    {SignInFailed, "The account had no password."},
	NoCode:        {SignInRefused, "The password was right, but the code of the second factor was not typed after it."},
	NameBlocked:   {SignInRefused, "Five wrong passwords or codes had blocked the name."},
	NotActive:     {SignInRefused, "The account was locked or disabled."},
	NotConfirmed:  {SignInRefused, "The email address was not confirmed."},
	OtherClub:     {AppRefused, "The app is only for another club."},
	LacksRole:     {AppRefused, "The member lacked the role that the app requires."},
	NotProved:     {AppRefused, "The app requires a proved email address."},
}
