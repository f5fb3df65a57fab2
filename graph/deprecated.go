package graph

import (
	"context"
	"net/http"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/graph/internal/fault"
	"flsusers/internal/account"
	"flsusers/internal/web"
)

// ExecuteLegacy runs a query or mutation in-process, as coming through the legacy routes.
//
// Deprecated: Use a [Client] with IsLegacy.
func (s *Service) ExecuteLegacy(ctx context.Context, authorization, query string, variables map[string]any) *graphql.Response {
	return s.execute(withCredentials(ctx, s.bearer(authorization, account.REST)), query, variables)
}

// Execute runs a query or mutation in-process, with a token that may be empty.
//
// Deprecated: Use a [Client].
func (s *Service) Execute(ctx context.Context, token, query string, variables map[string]any) *graphql.Response {
	return s.execute(s.engine.Authorize(ctx, "Bearer "+token), query, variables)
}

// ErrorCode returns the code of a response's first error, or "" if it has none.
//
// Deprecated: Use a [Client], and [CodeOf].
func ErrorCode(response *graphql.Response) string {
	return fault.Code(response)
}

// RequestError is an HTTP request that cannot be read. Its message never quotes the body.
//
// Deprecated: Only ReadBody returns it.
type RequestError struct {
	Status  int
	Message string
}

// ReadBody reads a body within the limit that /graphql has.
//
// Deprecated: Use [http.MaxBytesReader].
func ReadBody(w http.ResponseWriter, r *http.Request) ([]byte, *RequestError) {
	data, failure := web.ReadBody(w, r)
	return data, (*RequestError)(failure)
}
