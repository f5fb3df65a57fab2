package server_test

import (
	"fmt"
	"strings"
	"testing"

	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	"flsusers/server"
	. "flsusers/server/apitest"
)

func TestMonitoring(t *testing.T) {
	t.Parallel()
	spans := tracetest.NewSpanRecorder()
	api := Start(t, func(c *server.Config) { c.Traces = sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans)) })
	const traceID = "0af7651916cd43dd8448eb211c80319c"
	record := strings.Replace(api.Get("/api/v1/users/"+Pilot).Body, `"Pilot"`, `"Personal"`, 1)
	put := api.Do("PUT", "/api/v1/users/"+Pilot, record, "traceparent", "00-"+traceID+"-b7ad6b7169203331-01")
	api.Get("/api/v1/users/name/Personal")
	api.Do("PERSONAL", "/Personal?Personal", "")
	api.GraphQL(`query Personal { Personal: users(search: "Personal") { totalCount } }`, nil)
	api.Update(Pilot, Vars{"userName": "admin"})
	api.SignIn("Personal", "Personal")
	refused := api.WithToken("Personal").GraphQL(`{ viewer { id } }`, nil)
	api.SSE(`subscription { userChanged { cursor } }`, nil)
	Eventually(t, "all is logged", func() bool { return strings.Count(api.Log.String(), "msg=request") == 8 })

	Equal(t, refused.Get("errors.0.extensions.requestId"), refused.Header.Get("X-Request-Id"))
	Contains(t, api.Log.String(), "request_id="+put.Header.Get("X-Request-Id")+` route="PUT /api/v1/users/{userId}" operation=updateUser status=200`)

	metrics := api.Metrics()
	Contains(t, metrics,
		`flsusers_requests_total{door="rest",operation="updateUser",status="200"} 1`,
		`flsusers_requests_total{door="graphql",operation="users",status="200"} 1`,
		`flsusers_errors_total{code="TAKEN",door="graphql"} 1`,
		`flsusers_errors_total{code="UNAUTHENTICATED",door="graphql"} 1`,
		"flsusers_subscribers 1", "go_sql_max_open_connections")
	Equal(t, api.Get("/metrics").Status, 404)

	names, everything := map[string]string{}, ""
	for _, span := range spans.Ended() {
		names[span.SpanContext().SpanID().String()] = span.Name()
		everything += fmt.Sprint(span.Name(), span.Attributes(), span.Events(), span.Status())
	}
	var tree []string
	for _, span := range spans.Ended() {
		if span.SpanContext().TraceID().String() == traceID {
			tree = append(tree, names[span.Parent().SpanID().String()]+" > "+span.Name())
		}
	}
	Equal(t, tree, []string{
		"graphql updateUser > sql read user", "graphql updateUser > sql write user",
		"PUT /api/v1/users/{userId} > graphql updateUser", " > PUT /api/v1/users/{userId}",
	})
	Lacks(t, strings.ToLower(everything+metrics+api.Log.String()), "personal", Pilot)
}
