package rest

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"flsusers/graph"
	"flsusers/graph/model"
	"flsusers/internal/refusal"
	"flsusers/rest/wire"
)

// failure is an error that holds the HTTP status and the body with which to answer.
type failure struct {
	status int
	body   wire.Error
	// allow lists the methods that a 405 offers.
	allow string
}

func (f *failure) Error() string { return f.body.Message }

func fail(status int, format string, args ...any) *failure {
	return &failure{status: status, body: wire.Error{Message: fmt.Sprintf(format, args...)}}
}

var (
	errNoRoute = fail(http.StatusNotFound, "No HTTP resource was found that matches the request URI.")
	errNoUser  = fail(http.StatusNotFound, "There is no such user.")
)

func invalidRequest() *failure {
	return fail(http.StatusBadRequest, "The request is invalid.")
}

func invalidValue(key string, expected error) *failure {
	invalid := invalidRequest()
	invalid.add(key, fmt.Sprintf("The value of %s is not valid: %v.", key, expected))
	return invalid
}

// add appends a message under a key of ModelState, the old server's list of errors by field. Its keys ignore letter case.
func (f *failure) add(key, message string) {
	state := &f.body.ModelState
	i := slices.IndexFunc(*state, func(e wire.ModelError) bool { return strings.EqualFold(e.Key, key) })
	if i < 0 {
		i = len(*state)
		*state = append(*state, wire.ModelError{Key: key})
	}
	(*state)[i].Messages = append((*state)[i].Messages, message)
}

type userError = model.UserError

// inLegacyNames translates a mutation's error into the old server's field names. It returns the member of the legacy body
// that the error is about, or "" if there is none, and the message.
func inLegacyNames(e userError) (member, message string) {
	if len(e.Field) == 0 {
		return "", e.Message
	}
	member = memberOf(e.Field[len(e.Field)-1])
	if member == "" {
		return member, e.Message
	}
	return member, refusal.Reason(e.Reason).Message(member, e.Limit)
}

// outcome returns the error with which to answer a mutation: fault if the operation itself failed, or else the refusal
// for the body's mistakes and the mutation's errors. It returns nil on success.
func (c *call) outcome(fault error, mistakes []wire.Mistake, userErrors []userError) error {
	if fault != nil {
		return fault
	}
	return c.refusal(mistakes, userErrors)
}

// refusal combines a body's mistakes and a mutation's errors into one failure, and chooses its HTTP status.
// It returns nil if there are neither mistakes nor errors.
func (c *call) refusal(mistakes []wire.Mistake, userErrors []userError) error {
	if len(mistakes) == 0 && len(userErrors) == 0 {
		return nil
	}
	invalid := invalidRequest()
	for _, mistake := range mistakes {
		invalid.add(strings.TrimSuffix(c.parameter+"."+mistake.Path, "."), mistake.Message)
	}
	var forbidden []string
	for _, e := range userErrors {
		switch member, message := inLegacyNames(e); {
		case refusal.Reason(e.Reason) == refusal.KeyReused:
			return fail(http.StatusUnprocessableEntity, "%s", message)
		case e.Code == refusal.Conflict:
			return fail(http.StatusPreconditionFailed, "%s", message)
		case e.Code == refusal.NotFound && member == "":
			return errNoUser
		case e.Code == refusal.Forbidden:
			forbidden = append(forbidden, message)
		case member == "":
			return fail(http.StatusBadRequest, "%s", message)
		default:
			invalid.add(c.parameter+"."+member, message)
		}
	}
	if forbidden != nil {
		return fail(http.StatusForbidden, "%s", strings.Join(forbidden, " "))
	}
	return invalid
}

// spellOut copies the messages in a failure's ModelState into its Message, for the web client's pages that show only the Message.
func spellOut(err error) error {
	f, ok := errors.AsType[*failure](err)
	if !ok || len(f.body.ModelState) == 0 {
		return err
	}
	var messages []string
	for _, entry := range f.body.ModelState {
		messages = append(messages, entry.Messages...)
	}
	f.body.Message = strings.Join(messages, " ")
	return f
}

// writeFailure sends an error as the response. An error that is not a failure is logged, and answered with a 500.
func (c *call) writeFailure(err error) {
	f, ok := errors.AsType[*failure](err)
	if !ok {
		c.graph.Log.Error("a legacy route failed", "error", err)
		f = fail(http.StatusInternalServerError, "An error has occurred.")
	}
	switch f.status {
	case http.StatusUnauthorized:
		c.w.Header().Set("WWW-Authenticate", "Bearer")
	case http.StatusMethodNotAllowed:
		c.w.Header().Set("Allow", f.allow)
	case http.StatusServiceUnavailable:
		c.w.Header().Set("Retry-After", graph.RetryAfter)
	}
	_ = c.write(f.status, c.reply.format.AppendError(nil, f.body), true) // A caller who has left needs no answer.
}
