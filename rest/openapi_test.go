package rest_test

import (
	"fmt"
	"io"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"flsusers/internal/mail"
	"flsusers/server"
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

	operations, ids := 0, map[string]bool{}
	for path, item := range document.Paths.Map() {
		for method, operation := range item.Operations() {
			operations++
			ids[operation.OperationID] = true
			api := Start(t, func(c *server.Config) { c.Mail = &mail.Box{} })
			good, body := example(api, path, operation)
			unknown := regexp.MustCompile(`\{\w+\}`).ReplaceAllString(path, Nothing)
			anonymous := api.WithToken("").Do(method, good, "")
			Equal(t, anonymous.Status != 401, operation.Security != nil, method, path, "is public")
			answers := []Answer{
				anonymous, api.As(OtherAdmin).Do(method, good, "{"), api.As(Pilot).Do(method, good, "{}"), api.Do(method, unknown, "{}"),
			}
			if method == "PUT" || method == "DELETE" {
				answers = append(answers, api.Do(method, good, "{}", "If-Match", `"9"`), api.Do(method, good, "x", "If-Match", `"9"`, "Content-Type", "text/plain"))
			}
			if operation.OperationID == "confirmEmail" { // The other calls have used up its code.
				good, _ = example(api, path, operation)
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
	Equal(t, []int{operations, len(ids)}, []int{36, 36})
}

// example is the request that the description shows, with the code and the id that only a running demo can give.
func example(api *API, path string, operation *openapi3.Operation) (target, body string) {
	query := url.Values{}
	for _, parameter := range operation.Parameters {
		value := fmt.Sprint(parameter.Value.Example)
		path = strings.Replace(path, "{"+parameter.Value.Name+"}", value, 1)
		if parameter.Value.In == "query" {
			query.Set(parameter.Value.Name, value)
		}
	}
	sent := Vars{}
	if operation.RequestBody != nil {
		sent = operation.RequestBody.Value.Content["application/x-www-form-urlencoded"].Example.(Vars)
		body = JSON(sent)
	}
	newCode := func() string {
		_, code, _ := strings.Cut(api.Act("createPasswordLink", Vars{"id": Pilot}, "link").Text("data.result.link"), "code=")
		return code
	}
	switch operation.OperationID {
	case "signIn":
		body = asForm(sent)
	case "confirmEmail":
		path += "?userId=" + Pilot + "&code=" + newCode()
		Equal(api.T, []bool{query.Has("userId"), query.Has("code")}, []bool{true, true})
	case "resetPassword":
		body = strings.Replace(body, JSON(sent["PasswordResetCode"]), JSON(newCode()), 1)
	case "resendInvitation":
		body = strings.Replace(body, sent["UserId"].(string), api.NewUser("student", Vars{"emailConfirmed": false}), 1)
	}
	return path, body
}
