package graph

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"runtime/debug"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"flsusers/db"
	"flsusers/internal/password"
	"flsusers/internal/telemetry"
)

// The codes in a top-level error's extensions, beside gqlgen's for parsing and validation.
const (
	CodeUnauthenticated = "UNAUTHENTICATED"
	CodeUnavailable     = "UNAVAILABLE"
	CodeForbidden       = "FORBIDDEN"
	CodeNotFound        = "NOT_FOUND"
	CodeBadRequest      = "BAD_REQUEST"
	CodeBadInput        = "BAD_USER_INPUT"
	CodeLimitExceeded   = "LIMIT_EXCEEDED"
	CodeCursorExpired   = "CURSOR_EXPIRED"
	CodeInternal        = "INTERNAL_SERVER_ERROR"
)

// RetryAfter is the Retry-After header that goes with UNAVAILABLE, in seconds.
const RetryAfter = "2"

const (
	maxErrors        = 20
	maxMessageLength = 300
)

var errOverloaded = errors.New("too many operations at once")

// ErrorCode returns the code of a response's first error, or "" if it has none.
func ErrorCode(response *graphql.Response) string {
	if len(response.Errors) == 0 {
		return ""
	}
	code, _ := response.Errors[0].Extensions["code"].(string)
	return code
}

// publicError is an error whose message the caller may read.
func publicError(code, format string, args ...any) *gqlerror.Error {
	return &gqlerror.Error{Message: fmt.Sprintf(format, args...), Extensions: map[string]any{"code": code}}
}

// present is the only way from an error to a caller. What it does not know, it logs and hides.
func (s *Service) present(ctx context.Context, err error) *gqlerror.Error {
	shown := *graphql.DefaultErrorPresenter(ctx, err)
	request := telemetry.RequestFrom(ctx)
	code, _ := shown.Extensions["code"].(string)
	field := graphql.GetFieldContext(ctx)
	switch {
	case code != "":
	case errors.Is(err, db.ErrUnauthenticated):
		code, shown.Message = CodeUnauthenticated, "This needs a valid token: sign in, and send it as Authorization: Bearer <token>."
	case errors.Is(err, db.ErrCursor):
		code, shown.Message = CodeBadInput, "The cursor does not belong to this list, in this order."
	case errors.Is(err, errOverloaded), errors.Is(err, password.ErrBusy):
		code, shown.Message = CodeUnavailable, "The service is overloaded. Try again shortly."
	case db.IsUnavailable(err):
		code, shown.Message = CodeUnavailable, "The service cannot answer at the moment. Try again shortly."
		if !errors.Is(err, context.Canceled) {
			s.Log.Warn("no answer from the database", "request_id", request.ID, "error", cause(err))
		}
	case field != nil && field.Args == nil && field.Field.Field != nil && len(field.Field.Arguments) > 0:
		code = CodeBadInput // gqlgen could not read the arguments, so no resolver ran.
	case field != nil && field.Field.Field != nil && field.Field.Name[0] == '_':
		code = CodeForbidden // Introspection is off.
	default:
		code, shown.Message = CodeInternal, "The server failed. Its log has the cause under this request's id."
		s.Log.Error("operation failed", "request_id", request.ID, "error", cause(err))
	}
	request.SetErrorCode(code)
	shown.Extensions = map[string]any{"code": code, "requestId": request.ID}
	if runes := []rune(shown.Message); len(runes) > maxMessageLength {
		shown.Message = string(runes[:maxMessageLength]) + "…"
	}
	return &shown
}

// cause drops the path that gqlgen puts before an error, since aliases are the caller's text.
func cause(err error) error {
	if wrapper, ok := errors.AsType[*gqlerror.Error](err); ok && wrapper.Err != nil {
		return wrapper.Err
	}
	return err
}

func recoverPanic(_ context.Context, value any) error {
	return fmt.Errorf("panic: %v\n%s", value, debug.Stack())
}

// fail answers with one error and no data.
func (s *Service) fail(ctx context.Context, err error) *graphql.Response {
	return &graphql.Response{Errors: gqlerror.List{s.present(ctx, err)}}
}

// inlinePassword finds one given as an argument, or as a variable's default.
var inlinePassword = regexp.MustCompile(`(?i)(^|[^$\w])(old|new)?password\s*(:\s*[^\s$]|")|password\s*:\s*String\s*!?\s*=`)

// hidePasswords keeps the parser from quoting a password that was written into the query.
func hidePasswords(query string, errs gqlerror.List) {
	if !inlinePassword.MatchString(query) {
		return
	}
	for _, err := range errs {
		if err.Rule == "ValuesOfCorrectType" {
			err.Message = "A value has the wrong type, or an input has an unknown field. It is not quoted, because the query holds a password."
		} else if err.Extensions["code"] == "GRAPHQL_PARSE_FAILED" {
			err.Message = "The query has a syntax error. It is not quoted, because the query holds a password."
		}
	}
}
