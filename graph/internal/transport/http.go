package transport

import (
	"context"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"

	"flsusers/graph/internal/fault"
	"flsusers/internal/retry"
	"flsusers/internal/web"
)

const (
	plainJSON   = "application/json"
	graphqlJSON = "application/graphql-response+json"
	eventStream = "text/event-stream"
)

// exchange is one HTTP request and its response.
type exchange struct {
	*Server
	w http.ResponseWriter
	r *http.Request
	// mediaType is the Content-Type of a response that is not a stream.
	mediaType string
	// canStream means that the client accepts server-sent events. mustStream means that it accepts them, and does not accept JSON.
	// Some clients accept a stream for every operation. We prefer plain JSON then, because it can carry a status code.
	canStream, mustStream bool
}

// ServeHTTP serves one request, as the GraphQL over HTTP specification describes. It puts the credentials and any Idempotency-Key
// into the context, decodes the request, and passes it to serve or serveBatch.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	ctx := s.Engine.WithHeaders(r.Context(), r.Header)
	e := &exchange{Server: s, w: w, r: r}
	e.negotiate()
	request, batch, failure := readRequest(w, r)
	ctx, badKey := retry.Begin(ctx, w, r)
	switch {
	case badKey != nil:
		e.refuse(ctx, http.StatusBadRequest, fault.BadRetryKey, badKey.Error())
	case failure != nil:
		e.refuse(ctx, failure.Status, fault.UnreadableRequest, failure.Message)
	case batch != nil:
		e.serveBatch(ctx, batch)
	default:
		e.serve(ctx, request)
	}
}

// Refuse answers with one error, and runs nothing.
func (s *Server) Refuse(w http.ResponseWriter, r *http.Request, status int, message string) {
	e := &exchange{Server: s, w: w, r: r}
	e.negotiate()
	reason := fault.UnreadableRequest
	if status == http.StatusServiceUnavailable {
		reason = fault.NoRoom
	}
	e.refuse(r.Context(), status, reason, message)
}

// serveBatch runs a batch, and writes the responses as a JSON array.
// The status is 200 even if an operation was unavailable, since other operations may have committed.
func (e *exchange) serveBatch(ctx context.Context, requests []*graphql.RawParams) {
	var body [][]byte
	separator := "["
	for _, response := range e.Engine.ExecuteBatch(ctx, requests) {
		body = append(body, []byte(separator))
		body = append(body, encode(response)...)
		separator = ","
	}
	e.write(http.StatusOK, append(body, []byte("]")))
}

// negotiate chooses the response's format from the Accept header.
func (e *exchange) negotiate() {
	accepted := web.ParseAccept(e.r.Header.Values("Accept"))
	e.mediaType = plainJSON
	if weight := web.Weight(accepted, graphqlJSON); weight > 0 && weight >= web.Weight(accepted, plainJSON) {
		e.mediaType = graphqlJSON
	}
	takesJSON := slices.ContainsFunc(accepted, func(option web.Option) bool { return strings.HasSuffix(option.Name, "json") })
	e.canStream = web.Weight(accepted, eventStream) > 0
	e.mustStream = e.canStream && !takesJSON
}

// serve has the engine prepare and run one operation, and writes the result as JSON or as server-sent events.
func (e *exchange) serve(ctx context.Context, request *graphql.RawParams) {
	if request.Query == "" && request.Extensions["persistedQuery"] == nil {
		e.refuse(ctx, http.StatusBadRequest, fault.UnreadableRequest, "The request has no query.")
		return
	}
	operation, refusal := e.Engine.Prepare(ctx, request)
	switch {
	case refusal != nil && e.mustStream:
		e.streamOne(refusal)
	case refusal != nil:
		e.write(e.refusalStatus(refusal), encode(refusal))
	case operation.Operation.Operation == ast.Mutation && e.r.Method == http.MethodGet:
		e.w.Header().Set("Allow", "POST")
		e.refuse(ctx, http.StatusMethodNotAllowed, fault.WrongTransport, "A mutation must be sent with POST.")
	case isSubscription(operation) && e.canStream:
		e.streamSubscription(ctx, operation)
	case isSubscription(operation):
		e.refuse(ctx, http.StatusNotAcceptable, fault.WrongTransport, "A subscription needs Accept: text/event-stream, or a WebSocket.")
	case e.mustStream:
		e.streamOne(e.Engine.Execute(ctx, operation))
	default:
		response := e.Engine.Execute(ctx, operation)
		e.write(statusOf(operation, response), encode(response))
	}
}

// refusalStatus returns the HTTP status for a request that Prepare has refused.
func (e *exchange) refusalStatus(refusal *graphql.Response) int {
	if fault.Code(refusal) == fault.Unavailable {
		return http.StatusServiceUnavailable
	}
	if e.mediaType == graphqlJSON && fault.Code(refusal) != "PERSISTED_QUERY_NOT_FOUND" {
		return http.StatusBadRequest
	}
	return http.StatusOK
}

// statusOf returns the HTTP status for an operation that has run: 503 if the service was unavailable, and otherwise 200.
// A mutation that has committed something always gets 200, because 503 invites a retry.
func statusOf(operation *graphql.OperationContext, response *graphql.Response) int {
	hasData := response.Data != nil && string(response.Data) != "null"
	hasCommitted := hasData && operation.Operation.Operation == ast.Mutation
	if fault.Code(response) == fault.Unavailable && !hasCommitted {
		return http.StatusServiceUnavailable
	}
	return http.StatusOK
}

func (e *exchange) refuse(ctx context.Context, status int, reason fault.Reason, message string) {
	e.write(status, encode(e.Engine.Fail(ctx, fault.New(reason, "%s", message))))
}

func (e *exchange) write(status int, body [][]byte) {
	length := 0
	for _, part := range body {
		length += len(part)
	}
	header := e.w.Header()
	header.Set("Content-Type", e.mediaType+"; charset=utf-8")
	header.Set("Content-Length", strconv.Itoa(length))
	header.Set("Cache-Control", "no-store")
	if status == http.StatusServiceUnavailable {
		header.Set("Retry-After", fault.RetryAfter)
	}
	e.w.WriteHeader(status)
	for _, part := range body {
		_, _ = e.w.Write(part) // A caller who has left needs no answer.
	}
}
