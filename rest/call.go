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

// call is one request on its way through the shim.
type call struct {
	*pattern
	graph    *graph.Service
	w        http.ResponseWriter
	r        *http.Request
	method   string
	segments []string
	reply    reply
	// sent is the body, once it is read.
	sent []byte
	// ranOperation is set once GraphQL has seen the token, and answered once the status line is out.
	ranOperation, answered bool
}

// MakeRequest runs an operation of package api with the caller's token.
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

func (c *call) authenticate() error {
	_, err := api.ReadCaller(c)
	return err
}

// pathValue returns a parameter of the path, or "" if this path of the route has none of that name.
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

// queryValue ignores the letter case of the name.
func (c *call) queryValue(name string) string {
	for sent, values := range c.r.URL.Query() {
		if strings.EqualFold(sent, name) {
			return values[0]
		}
	}
	return ""
}
