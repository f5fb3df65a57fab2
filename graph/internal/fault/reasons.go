package fault

// Reason is the exact cause of a top-level error. Its name must never change, since client programs rely on it.
type Reason struct{ name, code string }

// reasons lists every defined reason, so that a test can check that each is documented.
var reasons []Reason

func define(name, code string) Reason {
	reasons = append(reasons, Reason{name, code})
	return Reason{name, code}
}

// The reasons for a malformed request.
var (
	UnreadableRequest  = define("UNREADABLE_REQUEST", BadRequest)
	WrongTransport     = define("WRONG_TRANSPORT", BadRequest)
	BadPersistedQuery  = define("BAD_PERSISTED_QUERY", BadRequest)
	BadRetryKey        = define("BAD_IDEMPOTENCY_KEY", BadRequest)
	NotOneSubscription = define("NOT_ONE_SUBSCRIPTION", BadRequest)
	SyntaxError        = define("SYNTAX_ERROR", ParseFailed)
	InvalidDocument    = define("INVALID_DOCUMENT", ValidationFailed)
	NoSuchOperation    = define("NO_SUCH_OPERATION", ValidationFailed)
	WrongShape         = define("WRONG_SHAPE", ValidationFailed)
	BadValue           = define("BAD_VALUE", BadInput)
	BadPage            = define("BAD_PAGE", BadInput)
	BadCursor          = define("BAD_CURSOR", BadInput)
)

// The reasons for a request that exceeds a limit.
var (
	DocumentTooLarge     = define("DOCUMENT_TOO_LARGE", LimitExceeded)
	TooDeep              = define("TOO_DEEP", LimitExceeded)
	TooCostly            = define("TOO_COSTLY", LimitExceeded)
	AnswerTooLarge       = define("ANSWER_TOO_LARGE", LimitExceeded)
	TooManySubscriptions = define("TOO_MANY_SUBSCRIPTIONS", LimitExceeded)
)

// The reasons that concern the caller's token and rights.
var (
	NoValidToken      = define("NO_VALID_TOKEN", Unauthenticated)
	ReadOnlyToken     = define("READ_ONLY_TOKEN", Forbidden)
	NeedsNewPassword  = define("NEEDS_NEW_PASSWORD", Forbidden)
	NeedsSecondFactor = define("NEEDS_SECOND_FACTOR", Forbidden)
	MayNotSeeApps     = define("MAY_NOT_MANAGE_APPS", Forbidden)
	MayNotSeeWebhooks = define("MAY_NOT_MANAGE_WEBHOOKS", Forbidden)
	RightsChanged     = define("RIGHTS_CHANGED", Forbidden)
	UserOutOfSight    = define("USER_OUT_OF_SIGHT", NotFound)
)

// The reasons that lie in the service itself.
var (
	IntrospectionOff    = define("INTROSPECTION_OFF", Forbidden)
	DatabaseRestored    = define("DATABASE_RESTORED", CursorExpired)
	DatabaseUnavailable = define("DATABASE_UNAVAILABLE", Unavailable)
	NoRoom              = define("OVERLOADED", Unavailable)
	ServerFailed        = define("SERVER_FAILED", Internal)
)

// Extensions returns the GraphQL extensions, code and reason, for an error with this reason.
func (r Reason) Extensions() map[string]any {
	return map[string]any{"code": r.code, "reason": r.name}
}
