package refusal

// Each reason has a message for the API, and may have a different text for people. The messages are part of the released API,
// and must not change by a single byte. The translations of the texts are in package texts.

const (
	notAllowed  = "Your account may not do this."
	notAChoice  = "This is not one of the choices."
	listTooLong = "This list is too long. The limit is {limit}."
)

// Reasons about an input value. The first two messages use .NET's wording, because legacy callers match on it.
var (
	ValueRequired = define("VALUE_REQUIRED", Required,
		"The {field} field is required.", "Please fill in this field.")
	TextTooLong = define("TEXT_TOO_LONG", TooLong,
		"The field {field} must be a string with a maximum length of {limit}.", "This is too long. The limit is {limit}.")
	TooManyRoles = define("TOO_MANY_ROLES", TooLong,
		"The field {field} must be a list of at most {limit} roles.", listTooLong)
	TooManyUsers = define("TOO_MANY_USERS", TooLong,
		"The field {field} must be a list of at most {limit} users.", listTooLong)
	TextNotStorable = define("TEXT_NOT_STORABLE", Invalid,
		"The {field} field must be Unicode text without NUL characters.", "This holds a character that cannot be stored.")
	ControlCharacter = define("CONTROL_CHARACTER", Invalid,
		"The {field} field must not hold a control character, such as a tab or a line break.",
		"A user name cannot hold a tab or a line break.")
	NotAnAddress = define("NOT_AN_ADDRESS", Invalid,
		"The {field} field is not a valid e-mail address.", "This is not a valid email address.")
	StateNotListed = define("STATE_NOT_LISTED", Invalid,
		"The {field} field is not one of the listed account states.", notAChoice)
	LanguageNotListed = define("LANGUAGE_NOT_LISTED", Invalid,
		"The {field} field is not one of the listed languages.", notAChoice)
	LocaleNotListed = define("LOCALE_NOT_LISTED", Invalid,
		"The {field} field must be de, en, fr, it or null.", notAChoice)
	NotInTheFuture = define("NOT_IN_THE_FUTURE", Invalid,
		"The {field} field must be in the future.", "This must be in the future.")
	RolesSentTwice = define("ROLES_SENT_TWICE", Invalid,
		"Send either roleIds, or addRoleIds and removeRoleIds.", "These changes to the roles contradict each other.")
	RoleAddedAndRemoved = define("ROLE_ADDED_AND_REMOVED", Invalid,
		"A role cannot be in both addRoleIds and removeRoleIds.", "These changes to the roles contradict each other.")
	StateSentTwice = define("STATE_SENT_TWICE", Invalid,
		"Send either state or accountState.", "This was sent twice, in different ways.")
	VersionSentTwice = define("VERSION_SENT_TWICE", Invalid,
		"Send either baseVersion or expectedVersion.", "This was sent twice, in different ways.")
	NameTaken = define("NAME_TAKEN", Taken,
		"Another user already has this {field}.", "Another user already has this name.")
	NumberTaken = define("NUMBER_TAKEN", Taken,
		"Another user of the club already has this {field}.", "Another member already has this number.")
	RoleNameTaken = define("ROLE_NAME_TAKEN", Taken,
		"Another role already has this name.", "")
	UnknownClub = define("UNKNOWN_CLUB", NotFound,
		"The {field} field names a club that does not exist.", notAChoice)
	UnknownRole = define("UNKNOWN_ROLE", NotFound,
		"The {field} field names a role that does not exist.", notAChoice)
)

// Reasons about the user, club, role or session that a request is about.
var (
	NoSuchUser = define("NO_SUCH_USER", NotFound,
		"There is no user with this id.", "")
	NoSuchClub = define("NO_SUCH_CLUB", NotFound,
		"There is no club with this id.", "")
	NoSuchRole = define("NO_SUCH_ROLE", NotFound,
		"There is no role with this id.", "")
	RoleNotCustom = define("ROLE_NOT_CUSTOM", Invalid,
		"Only a role that was made here can be renamed.", "")
	RoleNotDeletable = define("ROLE_NOT_DELETABLE", Invalid,
		"Only a role that was made here can be deleted.", "")
	TooManyClubRoles = define("TOO_MANY_CLUB_ROLES", Forbidden,
		"The club has {limit} roles of its own, which is the limit. Delete one first.", "")
	NoSuchSession = define("NO_SUCH_SESSION", NotFound,
		"There is no session with this id.", "")
	VersionChanged = define("VERSION_CHANGED", Conflict,
		"Someone else has changed the user, who is now at version {limit}.", "Someone else has changed this user meanwhile.")
	FieldChanged = define("FIELD_CHANGED", Conflict,
		"Since baseVersion, someone else has changed the {field} field, or the address or club that it depends on.",
		"Someone else has meanwhile changed this, or something that it depends on.")
	ClubRenamed = define("CLUB_RENAMED", Conflict,
		"Someone else has renamed the club meanwhile.", "")
	KeyReused = define("IDEMPOTENCY_KEY_REUSED", Conflict,
		"This Idempotency-Key has been used for another request. Send a new key with each new request.", "This request's key has been used for another one.")
	NotUndoable = define("NOT_UNDOABLE", Invalid,
		"This is neither an update nor the creation of a user who is still as created, or the list names the user twice.", "This change cannot be undone.")
	FormerClubDeleted = define("FORMER_CLUB_DELETED", NotFound,
		"The former club has been deleted, so the move cannot be undone.", "")
	LastSystemAdministrator = define("LAST_SYSTEM_ADMINISTRATOR", Forbidden,
		"The last active system administrator cannot be demoted, disabled or deleted.", "")
	UserNotDeleted = define("USER_NOT_DELETED", Invalid,
		"This user is not deleted.", "")
	UserErased = define("USER_ERASED", Invalid,
		"This user was erased, which cannot be undone.", "")
	FormerNameTaken = define("FORMER_NAME_TAKEN", Taken,
		"Another user now has this user's name. Rename that one first.", "")
	EraseNeedsDeletion = define("ERASE_NEEDS_DELETION", Invalid,
		"Only a deleted user can be erased. Delete the user first.", "")
	InvitationNeedsActiveUser = define("INVITATION_NEEDS_ACTIVE_USER", Invalid,
		"Only an active user can be invited.", "")
	InvitationNeedsAddress = define("INVITATION_NEEDS_ADDRESS", Invalid,
		"The user cannot be invited, because the email is not one valid address.", "")
	LinkNeedsActiveUser = define("LINK_NEEDS_ACTIVE_USER", Invalid,
		"Only an active user can get a password link.", "")
)

// Reasons why a role or a club cannot be deleted. {limit} is the number of members, apps or webhooks that still use it.
var (
	RoleHasHolders = define("ROLE_HAS_HOLDERS", Conflict,
		"Members still hold this role ({limit}). Take it from them first.", "")
	RoleHasApps = define("ROLE_HAS_APPS", Conflict,
		"Apps still require this role ({limit}). A system administrator must change or delete them first.", "")
	ClubHasUsers = define("CLUB_HAS_USERS", Conflict,
		"The club still has members ({limit}). Move them, or delete and erase them first.", "")
	ClubHasDeletedUsers = define("CLUB_HAS_DELETED_USERS", Conflict,
		"The club still has deleted members ({limit}). Erase them first.", "")
	ClubHasApps = define("CLUB_HAS_APPS", Conflict,
		"The club still has apps ({limit}). Delete them first.", "")
	ClubHasWebhooks = define("CLUB_HAS_WEBHOOKS", Conflict,
		"The club still has webhooks ({limit}). Delete them first.", "")
)

// Reasons about the caller's rights.
var (
	MayNotChangeField = define("MAY_NOT_CHANGE_FIELD", Forbidden,
		"You may not change the {field} field of this user.", notAllowed)
	MayNotChooseClub = define("MAY_NOT_CHOOSE_CLUB", Forbidden,
		"Only a system administrator may set the {field} field to another club.", notAllowed)
	MayNotGrantRole = define("MAY_NOT_GRANT_ROLE", Forbidden,
		"Only a system administrator may grant SystemAdministrator or WorkflowExecutor.", "")
	MayNotCreateUser = define("MAY_NOT_CREATE_USER", Forbidden,
		"Only an administrator may create a user.", notAllowed)
	MayNotManageClubs = define("MAY_NOT_MANAGE_CLUBS", Forbidden,
		"Only a system administrator may create or rename a club.", notAllowed)
	MayNotManageRoles = define("MAY_NOT_MANAGE_ROLES", Forbidden,
		"Only a system administrator who has signed in with a password may manage roles.",
		"Only a system administrator who has signed in with a password may manage the roles that all clubs share.")
	MayNotManageClubRoles = define("MAY_NOT_MANAGE_CLUB_ROLES", Forbidden,
		"Only an administrator of the club who has signed in with a password may manage its roles.", "")
	MayNotDeleteClub = define("MAY_NOT_DELETE_CLUB", Forbidden,
		"Only a system administrator who has signed in with a password may delete a club.", "")
	ErasingNeedsSignIn = define("ERASING_NEEDS_SIGN_IN", Forbidden,
		"An API token or an app cannot erase many users at once. Sign in with a password to do that.", "")
	MayNotSync = define("MAY_NOT_SYNC", Forbidden,
		"Only an administrator of the club may send its list.", notAllowed)
	MayNotDelete = define("MAY_NOT_DELETE", Forbidden,
		"You may not delete this user.", notAllowed)
	MayNotRestore = define("MAY_NOT_RESTORE", Forbidden,
		"You may not restore this user.", notAllowed)
	MayNotErase = define("MAY_NOT_ERASE", Forbidden,
		"You may not erase this user.", notAllowed)
	MayNotUnblock = define("MAY_NOT_UNBLOCK", Forbidden,
		"You may not unblock this user.", notAllowed)
	MayNotSignOut = define("MAY_NOT_SIGN_OUT", Forbidden,
		"You may not sign this user out.", notAllowed)
	MayNotInvite = define("MAY_NOT_INVITE", Forbidden,
		"You may not invite this user.", notAllowed)
	MayNotHandOverLink = define("MAY_NOT_HAND_OVER_LINK", Forbidden,
		"You may not make a password link for this user.", notAllowed)
	MayNotSetPassword = define("MAY_NOT_SET_PASSWORD", Forbidden,
		"You may not set the password of this user.", notAllowed)
	MayNotRemoveSecondFactor = define("MAY_NOT_REMOVE_SECOND_FACTOR", Forbidden,
		"You may not remove this user's second factor.", notAllowed)
	MayNotReclaim = define("MAY_NOT_RECLAIM", Forbidden,
		"Only an administrator of the user who has signed in with a password may take the account back.", "")
	MayNotDownloadList = define("MAY_NOT_DOWNLOAD_LIST", Forbidden,
		"Only an administrator may download the list of members.", notAllowed)
	NotOwnPassword = define("NOT_OWN_PASSWORD", Forbidden,
		"You may change only your own password.", notAllowed)
	NeedsSignIn = define("NEEDS_SIGN_IN", Forbidden,
		"An API token cannot make tokens, or change its user's password, address or second factor. Sign in to do that.", "")
	MembersOnlyToken = define("MEMBERS_ONLY_TOKEN", Forbidden,
		"This API token is for members only. It cannot grant SystemAdministrator, ClubAdministrator or WorkflowExecutor, or change their holders.",
		"This API token can neither change an administrator nor appoint one.")
	NeedsPresentPassword = define("NEEDS_PRESENT_PASSWORD", Forbidden,
		"Your own password and address change only together with your present password. The console has a page for each.", "")
	TooManyAPITokens = define("TOO_MANY_API_TOKENS", Forbidden,
		"Your account has 100 API tokens, which is the limit. End one first.", "")
	TooManyMails = define("TOO_MANY_MAILS", Forbidden,
		"Your account has caused three mails within the last hour. Try again later, or ask an administrator.", "")
)

// Reasons about a club's member list.
var (
	RepeatedInList = define("REPEATED_IN_LIST", Invalid,
		"An earlier entry of the list has the same memberNumber, or is about the same user.", "The list has this member twice.")
	HasAnotherNumber = define("HAS_ANOTHER_NUMBER", Conflict,
		"The user with this id has another memberNumber.", "This member has another number.")
	NotAmongValues = define("NOT_AMONG_VALUES", Invalid,
		"The {field} field cannot be among the values of an entry.", "This cannot be changed through a list.")
	TooManyLeavers = define("TOO_MANY_LEAVERS", Invalid,
		"The list may be cut off: it lacks more members than the limit of {limit}. That is maxLeavers, or half of those with a number.",
		"The list may be cut off: it lacks more members than the limit of {limit}.")
)

// Reasons about passwords, codes and signing in.
var (
	PasswordTooShort = define("PASSWORD_TOO_SHORT", Invalid,
		"The field {field} must be a string with a minimum length of {limit}.", "A password needs at least {limit} characters.")
	PasswordTooCommon = define("PASSWORD_TOO_COMMON", Invalid,
		"This password is too common. Choose another, such as a few unrelated words.", "")
	PasswordLikeName = define("PASSWORD_LIKE_NAME", Invalid,
		"This password is little more than your name or your club's. Choose another, such as a few unrelated words.", "")
	PasswordUnchanged = define("PASSWORD_UNCHANGED", Invalid,
		"The new password must differ from the present one.", "")
	WrongPassword = define("WRONG_PASSWORD", Invalid,
		"The {field} field is not the present password.", "This is not your present password.")
	WrongNameOrPassword = define("WRONG_NAME_OR_PASSWORD", Invalid,
		"The user name or password is incorrect.", "")
	NameBlocked = define("NAME_BLOCKED", Forbidden,
		"There were five wrong passwords for this user name, so it is blocked for ten minutes.",
		"There were five wrong passwords or codes for this user name, so it is blocked for ten minutes.")
	AccountNotActive = define("ACCOUNT_NOT_ACTIVE", Forbidden,
		"The account is locked or disabled. Ask an administrator to activate it.", "")
	AddressNotConfirmed = define("ADDRESS_NOT_CONFIRMED", Forbidden,
		"The account's email address is not confirmed. Open the link in the invitation, or ask an administrator.", "")
	BadLink = define("BAD_LINK", Invalid,
		"This link does not work. It may have expired or been used already. Ask for a new one.", "")
	LinkNeedsSignIn = define("LINK_NEEDS_SIGN_IN", Forbidden,
		"This link works only for its user, who must be signed in.", "")
	CodeRequired = define("CODE_REQUIRED", SecondFactorRequired,
		"This account also needs the code from its authenticator app. If there is no field for it, type it straight after the password.",
		"")
	WrongCode = define("WRONG_CODE", Invalid,
		"This code is wrong or has been used. Try the next one that your app shows.",
		"This code is wrong or has been used. Each one works only once: take the next from your app, or another recovery code.")
	SecondFactorNotBegun = define("SECOND_FACTOR_NOT_BEGUN", Invalid,
		"No second factor is being set up in this session. Start again.", "")
	NoSecondFactor = define("NO_SECOND_FACTOR", Invalid,
		"Your account has no second factor.", "")
	SecondFactorExists = define("SECOND_FACTOR_EXISTS", Invalid,
		"Your account has a second factor already. Remove that first.", "")
)

// Reasons that lie with the service: a missing setting, or a fault.
var (
	NoMailServer = define("NO_MAIL_SERVER", NotConfigured,
		"This needs mail, and the service has no mail server. Its operator can name one with --smtp-url.", "")
	NoPublicURL = define("NO_PUBLIC_URL", NotConfigured,
		"The service does not know its own address. Its operator can name it with --public-url.", "")
	FieldFailed = define("FIELD_FAILED", Failed,
		"This field failed. The error with its path says why.", "This has failed. Try again.")
	FieldSkipped = define("FIELD_SKIPPED", Skipped,
		"This field did not run, because an earlier one failed.", "This has failed. Try again.")
)

// Reasons about apps.
var (
	MayNotManageApps = define("MAY_NOT_MANAGE_APPS", Forbidden,
		"Only a system administrator who has signed in with a password may manage apps.", "")
	NoSuchApp = define("NO_SUCH_APP", NotFound,
		"There is no app with this id.", "")
	TooManyApps = define("TOO_MANY_APPS", Forbidden,
		"There are {limit} apps, which is the limit. Delete one first.", "")
	TooManyURIs = define("TOO_MANY_URIS", TooLong,
		"The field {field} must be a list of at most {limit} addresses.", listTooLong)
	NotARedirectURI = define("NOT_A_REDIRECT_URI", Invalid,
		"Each of {field} must start with https://, with http:// for loopback, or with a phone app's scheme such as org.example.app:/. "+
			"It may hold no user name, space, * or #.",
		"Each address must start with https://, http://localhost or a scheme like org.example.app:/, and hold no user name, space, * or #.")
	HasFragment = define("HAS_FRAGMENT", Invalid,
		"The {field} field may hold no #.", "This address may hold no #.")
	RoleNeedsClub = define("ROLE_NEEDS_CLUB", Invalid,
		"Any club's administrator can give this role, so only an app with a clubId can require it.",
		"Choose a club for the app. An app for all clubs cannot require this role, since any club's administrator can give it.")
	RoleOfOtherClub = define("ROLE_OF_OTHER_CLUB", Invalid,
		"This role belongs to one club, so only that club's apps can require it.", "")
	AdministeringNeedsAPI = define("ADMINISTERING_NEEDS_API", Invalid,
		"Only an app with mayUseApi can have mayAdminister.", "This needs the right to read and change members too.")
	AppHasNoSecret = define("APP_HAS_NO_SECRET", Invalid,
		"A public app has no secret.", "")
	NoIssuer = define("NO_ISSUER", NotConfigured,
		"Apps need the service to have an https address. Its operator can name it with --public-url.", "")
)

// Reasons about webhooks. WebhookPaused and the reasons after it also describe why deliveries to a webhook or an app fail.
var (
	MayNotManageWebhooks = define("MAY_NOT_MANAGE_WEBHOOKS", Forbidden,
		"Only a system administrator who has signed in with a password may manage webhooks.", "")
	NoSuchWebhook = define("NO_SUCH_WEBHOOK", NotFound,
		"There is no webhook with this id.", "")
	TooManyWebhooks = define("TOO_MANY_WEBHOOKS", Forbidden,
		"There are {limit} webhooks, which is the limit. Delete one first.", "")
	NotAWebhookURL = define("NOT_A_WEBHOOK_URL", Invalid,
		"The {field} field must start with https://, or with http:// for this machine, and hold no user name or password.",
		"This must start with https://, or with http:// for this machine, and hold no user name or password.")
	WebhookPaused = define("WEBHOOK_PAUSED", Invalid,
		"Whoever made this webhook is no longer an active system administrator. It waits until another one takes it over.", "")
	ReceiverNotAllowed = define("RECEIVER_NOT_ALLOWED", Invalid,
		"The receiver has a network address that nothing may be sent to, such as a link-local one.", "")
	ReceiverUnknown = define("RECEIVER_UNKNOWN", Invalid,
		"The receiver's host name was not found.", "")
	ReceiverUnreachable = define("RECEIVER_UNREACHABLE", Invalid,
		"The receiver refused the connection, or broke it off.", "")
	ReceiverNotTrusted = define("RECEIVER_NOT_TRUSTED", Invalid,
		"The receiver's certificate is not valid.", "")
	ReceiverSilent = define("RECEIVER_SILENT", Invalid,
		"The receiver did not answer in time.", "")
	ReceiverRedirected = define("RECEIVER_REDIRECTED", Invalid,
		"The receiver answered with a redirect ({limit}), which is not followed.", "")
	ReceiverRefused = define("RECEIVER_REFUSED", Invalid,
		"The receiver answered with the status {limit}.", "")
)
