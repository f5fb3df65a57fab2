package rest_test

import (
	"fmt"
	"io"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	. "flsusers/server/apitest"
)

// TestOpenAPI calls every operation that is described, in several ways, and holds each answer against the description.
func TestOpenAPI(t *testing.T) {
	t.Parallel()
	api := Start(t)
	document, err := openapi3.NewLoader().LoadFromData([]byte(api.Get("/help/openapi.json").Body))
	if err == nil {
		err = document.Validate(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, schema := range document.Components.Schemas {
		schema.Value.WithoutAdditionalProperties() // Requests may have more members, but answers must not.
	}
	Contains(t, api.Get("/help").Body, "swagger-ui", "/help/openapi.json")

	bodies := map[string]string{
		"POST /Token":                      "grant_type=password&username=pilot&password=demo-password",
		"POST /api/v1/users":               `{"UserName":"created","FriendlyName":"C","NotificationEmail":"c"}`,
		"PUT /api/v1/users/{userId}":       strings.Replace(testdata(t, "sample.json"), Sample, "00000000-0000-0000-0000-000000000000", 2),
		"PUT /api/v1/users/changepassword": `{"OldPassword":"demo-password","NewPassword":"demo-password"}`,
	}
	api.Update(Sample, Vars{"userName": "frees the sample's name"})
	operations := 0
	for path, item := range document.Paths.Map() {
		for method, operation := range item.Operations() {
			operations++
			target, body := api.NewUser(fmt.Sprint("target", operations), nil), bodies[method+" "+path]
			good := strings.NewReplacer("{userId}", target, "{clubId}", Club, "{name}", "pilot", "{start}", "0", "{size}", "9").Replace(path)
			unknown := regexp.MustCompile(`\{\w+\}`).ReplaceAllString(path, Nothing)
			anonymous := api.WithToken("").Do(method, good, "")
			Equal(t, anonymous.Status != 401, operation.Security != nil, method, path, "is public")
			answers := []Answer{
				anonymous, api.As(OtherAdmin).Do(method, good, "{"), api.As(Pilot).Do(method, good, "{}"), api.Do(method, unknown, "{}"),
			}
			if method == "PUT" || method == "DELETE" {
				answers = append(answers, api.Do(method, good, "{}", "If-Match", `"9"`), api.Do(method, good, "x", "If-Match", `"9"`, "Content-Type", "text/plain"))
			}
			success := api.Do(method, good, body)
			Equal(t, success.Status, 200, method, path, success.Body)
			for _, answer := range append(answers, success) {
				request := httptest.NewRequestWithContext(t.Context(), method, good, nil)
				err := openapi3filter.ValidateResponse(t.Context(), &openapi3filter.ResponseValidationInput{
					RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, Route: &routers.Route{Spec: document, Operation: operation}},
					Status:                 answer.Status, Header: answer.Header, Body: io.NopCloser(strings.NewReader(answer.Body)),
					Options: &openapi3filter.Options{IncludeResponseStatus: true},
				})
				if err != nil {
					t.Errorf("%s %s answered %d %.200s: %v", method, path, answer.Status, answer.Body, err)
				}
			}
		}
		for _, method := range []string{"GET", "POST", "PUT", "DELETE"} {
			// A fixed path beside users/{userId} also reaches that route, which takes the word for a bad id.
			if answer := api.Do(method, path, ""); item.GetOperation(method) == nil && answer.Status != 405 && answer.Status != 400 {
				t.Errorf("%s %s is served, but not described", method, path)
			}
		}
	}
	Equal(t, operations, 27)
}
