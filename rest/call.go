package rest

import (
	"encoding/json"
	"net/http"
	"slices"

	"flsusers/graph"
	"flsusers/internal/dotnet"
	"flsusers/internal/telemetry"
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
	// ranOperation is set once GraphQL has seen the token, and answered once the status line is out.
	ranOperation, answered bool
}

type variables = map[string]any

// run executes a GraphQL operation and decodes its data.
func (c *call) run(operation string, vars variables, data any) error {
	c.ranOperation = true
	response := c.graph.ExecuteLegacy(c.r.Context(), c.r.Header.Get("Authorization"), operation, vars)
	requestID := telemetry.RequestFrom(c.r.Context()).ID
	switch graph.ErrorCode(response) {
	case "":
		return json.Unmarshal(response.Data, data)
	case graph.CodeUnauthenticated:
		return fail(http.StatusUnauthorized, "Authorization has been denied for this request.")
	case graph.CodeUnavailable:
		return fail(http.StatusServiceUnavailable, "%s (request %s)", response.Errors[0].Message, requestID)
	default:
		return fail(http.StatusInternalServerError, "An error has occurred. (request %s)", requestID)
	}
}

func (c *call) authenticate() error {
	return c.run(`{ viewer { id } }`, nil, &struct{}{})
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
