package graph

import (
	"encoding/json"
	"net/http"
	"strconv"
	"strings"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"

	"flsusers/internal/account"
)

const (
	plainJSON   = "application/json; charset=utf-8"
	graphqlJSON = "application/graphql-response+json; charset=utf-8"
)

// ServeHTTP follows the GraphQL over HTTP specification. gqlgen's transports
// depart from it, quote bodies in their errors, and cannot answer 503.
func (s *Service) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	ctx := graphql.StartOperationTrace(withCredentials(r.Context(), r.Header.Get("Authorization"), account.GraphQL))
	contentType := plainJSON
	if prefersGraphQLResponse(r.Header.Get("Accept")) {
		contentType = graphqlJSON
	}
	refuse := func(status int, message string) {
		writeResponse(w, contentType, status, s.fail(ctx, publicError(CodeBadRequest, "%s", message)))
	}

	params, failure := readRequest(w, r)
	if failure != nil {
		refuse(failure.Status, failure.Message)
		return
	}
	if params.Query == "" && params.Extensions["persistedQuery"] == nil {
		refuse(http.StatusBadRequest, "The request has no query.")
		return
	}
	// Some clients accept both for everything, and a plain answer has a status code to offer.
	accept := r.Header.Get("Accept")
	canStream := strings.Contains(accept, "text/event-stream")
	mustStream := canStream && !strings.Contains(accept, "json")
	operation, errs := s.prepare(ctx, params)
	if errs != nil {
		response, status := &graphql.Response{Errors: errs}, http.StatusOK
		if contentType == graphqlJSON && ErrorCode(response) != "PERSISTED_QUERY_NOT_FOUND" {
			status = http.StatusBadRequest
		}
		if mustStream {
			s.serveEvents(ctx, w, graphql.OneShot(response))
		} else {
			writeResponse(w, contentType, status, response)
		}
		return
	}

	switch kind := operation.Operation.Operation; {
	case kind == ast.Mutation && r.Method == http.MethodGet:
		w.Header().Set("Allow", "POST")
		refuse(http.StatusMethodNotAllowed, "A mutation must be sent with POST.")
	case mustStream || canStream && kind == ast.Subscription:
		s.streamOperation(ctx, w, operation)
	case kind == ast.Subscription:
		refuse(http.StatusNotAcceptable, "A subscription needs Accept: text/event-stream, or a WebSocket.")
	default:
		respond, ctx := s.executor.DispatchOperation(ctx, operation)
		writeResponse(w, contentType, http.StatusOK, respond(ctx))
	}
}

func prefersGraphQLResponse(accept string) bool {
	var weights [2]float64
	for mediaRange := range strings.SplitSeq(accept, ",") {
		name, parameters, _ := strings.Cut(strings.ToLower(mediaRange), ";")
		weight := 1.0
		if _, q, ok := strings.Cut(parameters, "q="); ok {
			weight, _ = strconv.ParseFloat(strings.TrimSpace(q), 64)
		}
		switch strings.TrimSpace(name) {
		case "application/graphql-response+json":
			weights[0] = weight
		case "application/json":
			weights[1] = weight
		}
	}
	return weights[0] > 0 && weights[0] >= weights[1]
}

func writeResponse(w http.ResponseWriter, contentType string, status int, response *graphql.Response) {
	if ErrorCode(response) == CodeUnavailable {
		status = http.StatusServiceUnavailable
		w.Header().Set("Retry-After", RetryAfter)
	}
	body := encodeResponse(response)
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(status)
	_, _ = w.Write(body) // A caller who has left needs no answer.
}

// encodeResponse leaves data out if nothing ran, and does not scan it again as json.Marshal would.
func encodeResponse(response *graphql.Response) []byte {
	body := append(make([]byte, 0, len(response.Data)+16), '{')
	if len(response.Errors) > 0 {
		errs, _ := json.Marshal(response.Errors) // Only strings and numbers.
		body = append(append(body, `"errors":`...), errs...)
		if response.Data != nil {
			body = append(body, ',')
		}
	}
	if response.Data != nil {
		body = append(append(body, `"data":`...), response.Data...)
	}
	return append(body, '}')
}
