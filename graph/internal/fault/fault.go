// Package fault names the top-level errors of the GraphQL API, for the packages that raise them.
package fault

import (
	"fmt"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"flsusers/internal/web"
)

// The codes in an error's extensions.
const (
	ParseFailed      = "GRAPHQL_PARSE_FAILED"
	ValidationFailed = "GRAPHQL_VALIDATION_FAILED"
	BadRequest       = "BAD_REQUEST"
	BadInput         = "BAD_USER_INPUT"
	LimitExceeded    = "LIMIT_EXCEEDED"
	Unauthenticated  = "UNAUTHENTICATED"
	Unavailable      = "UNAVAILABLE"
	Forbidden        = "FORBIDDEN"
	NotFound         = "NOT_FOUND"
	CursorExpired    = "CURSOR_EXPIRED"
	Internal         = "INTERNAL_SERVER_ERROR"
)

// RetryAfter is the Retry-After header that goes with Unavailable, in seconds.
const RetryAfter = web.RetryAfter

// MaxErrors is the most errors that one response lists.
const MaxErrors = 20

// Overloaded returns the error for work that the service has no capacity for at the moment.
func Overloaded() *gqlerror.Error {
	return New(NoRoom, "The service is overloaded. Try again shortly.")
}

// New makes an error whose message the caller may read.
func New(reason Reason, format string, args ...any) *gqlerror.Error {
	return &gqlerror.Error{Message: fmt.Sprintf(format, args...), Extensions: reason.Extensions()}
}

// Code returns the code of a response's first error, or "" if it has none.
func Code(response *graphql.Response) string {
	if len(response.Errors) == 0 {
		return ""
	}
	code, _ := response.Errors[0].Extensions["code"].(string)
	return code
}
