package graph

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime/debug"
	"strings"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"flsusers/db"
	"flsusers/graph/internal/fault"
	"flsusers/graph/internal/limits"
	"flsusers/internal/budget"
	"flsusers/internal/password"
	"flsusers/internal/telemetry"
)

// The codes in a top-level error's extensions, beside those for parsing and validation.
const (
	CodeUnauthenticated = fault.Unauthenticated
	CodeUnavailable     = fault.Unavailable
	CodeForbidden       = fault.Forbidden
	CodeNotFound        = fault.NotFound
	CodeBadRequest      = fault.BadRequest
	CodeBadInput        = fault.BadInput
	CodeLimitExceeded   = fault.LimitExceeded
	CodeCursorExpired   = fault.CursorExpired
	CodeInternal        = fault.Internal
)

// RetryAfter is the Retry-After header that goes with UNAVAILABLE, in seconds.
const RetryAfter = fault.RetryAfter

const maxMessageLength = 300

// presentError turns an error into what the caller sees: a code, the request id, and a message of limited length.
// Every top-level error passes through it.
func (e *engine) presentError(ctx context.Context, err error) *gqlerror.Error {
	shown := *graphql.DefaultErrorPresenter(ctx, err)
	if shown.Extensions["code"] == nil {
		public := e.translate(ctx, err)
		shown.Message, shown.Extensions = public.Message, public.Extensions
	}
	request := telemetry.RequestFrom(ctx)
	code, _ := shown.Extensions["code"].(string)
	request.SetErrorCode(code)
	shown.Extensions = maps.Clone(shown.Extensions)
	shown.Extensions["requestId"] = request.ID
	if runes := []rune(shown.Message); len(runes) > maxMessageLength {
		shown.Message = string(runes[:maxMessageLength]) + "…"
	}
	return &shown
}

// translate maps an internal error, which has no code, to a public GraphQL error.
// It logs an error that it does not recognise, and hides the details from the caller.
func (e *engine) translate(ctx context.Context, err error) *gqlerror.Error {
	requestID := telemetry.RequestFrom(ctx).ID
	switch {
	case errors.Is(err, db.ErrUnauthenticated):
		return fault.New(fault.NoValidToken, "This needs a valid token: sign in, and send it as Authorization: Bearer <token>.")
	case errors.Is(err, db.ErrNeedsNewPassword):
		return fault.New(fault.NeedsNewPassword, newPasswordMessage)
	case errors.Is(err, db.ErrNeedsSecondFactor):
		return fault.New(fault.NeedsSecondFactor, "This account must first get a second factor, which the console sets up.")
	case errors.Is(err, db.ErrCursor):
		return fault.New(fault.BadCursor, "The cursor does not belong to this list, in this order.")
	case errors.Is(err, db.ErrTooLarge):
		return fault.New(fault.AnswerTooLarge,
			"The remarks and roles in this answer come to more than the limit of %d MiB. Ask for smaller pages.", limits.MaxText>>20)
	case errors.Is(err, password.ErrBusy), errors.Is(err, db.ErrCrowded), errors.Is(err, budget.ErrFull):
		return fault.Overloaded()
	case db.IsUnavailable(err):
		if !errors.Is(err, context.Canceled) {
			e.Log.Warn("no answer from the database", "request_id", requestID, "error", cause(err))
		}
		return fault.New(fault.DatabaseUnavailable, "The service cannot answer at the moment. Try again shortly.")
	case isIntrospection(ctx) && !e.Introspection:
		return fault.New(fault.IntrospectionOff, "Introspection is turned off.")
	}
	e.Log.Error("operation failed", "request_id", requestID, "error", cause(err))
	return fault.New(fault.ServerFailed, "The server failed. Its log has the cause under this request's id.")
}

func isIntrospection(ctx context.Context) bool {
	field := graphql.GetFieldContext(ctx)
	return field != nil && field.Field.Field != nil && strings.HasPrefix(field.Field.Name, "__")
}

// cause unwraps an error for the log. It drops the path that gqlgen puts before the message,
// because the aliases in that path are arbitrary text from the caller.
func cause(err error) error {
	if wrapper, ok := errors.AsType[*gqlerror.Error](err); ok && wrapper.Err != nil {
		return wrapper.Err
	}
	return err
}

// recoverPanic turns a recovered panic into an error with the stack trace, which translate then logs.
func recoverPanic(_ context.Context, value any) error {
	return fmt.Errorf("panic: %v\n%s", value, debug.Stack())
}
