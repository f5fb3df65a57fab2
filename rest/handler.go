// Package rest serves the old server's routes by translating each into GraphQL.
// It decodes the request, runs an operation in-process, and encodes the response.
// The rules about users are all behind the GraphQL API, and none is here.
package rest

import (
	"net/http"
	"strings"

	"flsusers/graph"
	"flsusers/internal/telemetry"
)

// Handler serves the paths for which Handles is true.
type Handler struct {
	Graph *graph.Service
}

func (h Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	c := &call{graph: h.Graph, w: w, r: r, method: effectiveMethod(r), segments: pathSegments(r.URL), reply: negotiate(r)}
	labels := telemetry.RequestFrom(r.Context())
	var err error
	c.pattern, err = findRoute(c.method, c.segments)
	if err != nil {
		labels.SetRoute("rest", "other")
		c.writeFailure(err)
		return
	}
	labels.SetRoute("rest", c.pattern.method+" "+c.path)

	err = c.readRetryKey()
	if err == nil {
		err = c.serve(c)
	}
	if err == nil {
		return
	}
	// The old server checked the token before anything else, so a bad token takes precedence over any other error.
	if !c.ranOperation && !c.public {
		if refusal := c.authenticate(); refusal != nil {
			err = refusal
		}
	}
	if c.answered {
		panic(http.ErrAbortHandler) // A truncated list must not look complete.
	}
	c.writeFailure(err)
}

// Refuse answers with an error in the legacy shape, in the format that the request asks for.
func Refuse(w http.ResponseWriter, r *http.Request, status int, message string) {
	c := &call{w: w, r: r, method: effectiveMethod(r), reply: negotiate(r)}
	c.writeFailure(fail(status, "%s", message))
}

// effectiveMethod returns the request's method, or for a POST the PUT, DELETE or HEAD that X-HTTP-Method-Override names.
// The FLS web client saves and deletes only in that way.
func effectiveMethod(r *http.Request) string {
	override := strings.ToUpper(strings.TrimSpace(r.Header.Get("X-HTTP-Method-Override")))
	if r.Method == http.MethodPost && (override == http.MethodPut || override == http.MethodDelete || override == http.MethodHead) {
		return override
	}
	return r.Method
}
