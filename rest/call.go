package rest

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"

	"flsusers/graph"
	"flsusers/internal/dotnet"
	"flsusers/internal/telemetry"
	"flsusers/rest/wire"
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

// mutationResult is the payload of any mutation.
type mutationResult struct {
	User       wire.Record
	ResetCode  any
	UserErrors []userError
}

// runMutation runs one whose payload is called result.
func (c *call) runMutation(mutation string, vars variables) (mutationResult, error) {
	var data struct{ Result mutationResult }
	err := c.run(mutation, vars, &data)
	return data.Result, err
}

// mutate is runMutation that returns the user, or else one refusal for the body's mistakes and the mutation's errors.
func (c *call) mutate(mutation string, mistakes []wire.Mistake, vars variables) (wire.Record, error) {
	result, err := c.runMutation(mutation, vars)
	if err != nil {
		return nil, err
	}
	return result.User, c.refusal(mistakes, result.UserErrors)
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
