package rest

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/Khan/genqlient/graphql"

	"flsusers/graph"
	"flsusers/internal/dotnet"
	"flsusers/internal/telemetry"
	"flsusers/rest/internal/api"
)

// call holds the state of one legacy request. It is also the GraphQL client that the functions of package api take.
type call struct {
	*pattern
	graph    *graph.Service
	w        http.ResponseWriter
	r        *http.Request
	method   string
	segments []string
	reply    reply
	// sent is the raw request body, once it has been read.
	sent []byte
	// ranOperation is set once a GraphQL operation has run, and so has checked the token.
	// answered is set once the status line has been written.
	ranOperation, answered bool
}

// MakeRequest runs an operation of package api in-process, with the caller's token. It turns a GraphQL error into a failure.
func (c *call) MakeRequest(_ context.Context, request *graphql.Request, response *graphql.Response) error {
	c.ranOperation = true
	client := graph.Client{Service: c.graph, Authorization: c.r.Header.Get("Authorization"), IsLegacy: true, UserAgent: c.r.UserAgent()}
	err := client.MakeRequest(c.r.Context(), request, response)
	requestID := telemetry.RequestFrom(c.r.Context()).ID
	switch graph.CodeOf(err) {
	case "":
		return err
	case graph.CodeUnauthenticated:
		return fail(http.StatusUnauthorized, "Authorization has been denied for this request.")
	case graph.CodeForbidden:
		return fail(http.StatusForbidden, "%s", err)
	case graph.CodeUnavailable:
		return fail(http.StatusServiceUnavailable, "%v (request %s)", err, requestID)
	}
	return fail(http.StatusInternalServerError, "An error has occurred. (request %s)", requestID)
}

// authenticate checks the caller's token, by running a small query.
func (c *call) authenticate() error {
	_, err := api.ReadCaller(c)
	return err
}

// pathValue returns the path parameter with this name, or "" if the path that matched has no such parameter.
func (c *call) pathValue(name string) string {
	if i := slices.Index(c.pattern.segments, "{"+name+"}"); i >= 0 {
		return c.segments[i]
	}
	return ""
}

func (c *call) pathGUID(name string) (string, error) {
	id, err := dotnet.ParseGUID(c.pathValue(name))
	if err != nil {
		return "", invalidValue(name, err)
	}
	return id.String(), nil
}

// queryValue returns a parameter of the query string, or "" if it is missing. It ignores the letter case of the name.
func (c *call) queryValue(name string) string {
	for sent, values := range c.r.URL.Query() {
		if strings.EqualFold(sent, name) {
			return values[0]
		}
	}
	return ""
}
