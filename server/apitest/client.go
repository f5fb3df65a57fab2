package apitest

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"
)

// Vars is a JSON object.
type Vars = map[string]any

// Client calls one server with one token.
type Client struct {
	T          testing.TB
	URL, Token string
	HTTP       *http.Client
}

// NewClient keeps its connections for the length of the test.
func NewClient(t testing.TB, url, token string) Client {
	t.Helper()
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 64}}
	t.Cleanup(client.CloseIdleConnections)
	return Client{t, url, token, client}
}

// WithToken sends another token, or none.
func (c Client) WithToken(token string) Client {
	c.Token = token
	return c
}

// Answer is a whole response. Its status is 0 if none came, and then its body says why.
type Answer struct {
	Status int
	Header http.Header
	Body   string
}

func (c Client) open(method, path, body string, headers ...string) (*http.Response, error) {
	request, err := http.NewRequestWithContext(c.T.Context(), method, c.URL+path, strings.NewReader(body))
	if err != nil {
		return nil, err
	}
	if body != "" {
		request.Header.Set("Content-Type", "application/json")
	}
	if c.Token != "" {
		request.Header.Set("Authorization", "Bearer "+c.Token)
	}
	for i := 0; i < len(headers); i += 2 {
		if request.Header.Set(headers[i], headers[i+1]); headers[i+1] == "" {
			request.Header.Del(headers[i])
		}
	}
	if request.Header.Get("Transfer-Encoding") == "chunked" {
		request.ContentLength = -1
	}
	return c.HTTP.Do(request)
}

// Do sends a request, as JSON unless the headers say otherwise. They come in pairs, and an empty value removes one.
func (c Client) Do(method, path, body string, headers ...string) Answer {
	response, err := c.open(method, path, body, headers...)
	if err != nil {
		return Answer{Body: err.Error()}
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	if err != nil {
		return Answer{Body: err.Error()}
	}
	return Answer{response.StatusCode, response.Header, string(data)}
}

// Get sends a GET.
func (c Client) Get(path string, headers ...string) Answer {
	return c.Do(http.MethodGet, path, "", headers...)
}

// GraphQL posts an operation.
func (c Client) GraphQL(query string, variables Vars) Answer {
	return c.Do(http.MethodPost, "/graphql", JSON(Vars{"query": query, "variables": variables}))
}

// Get follows a path such as data.users.nodes.0.id into a JSON body. A * takes every item of a list.
func (a Answer) Get(path string) any {
	var value any
	if json.Unmarshal([]byte(a.Body), &value) != nil {
		return "not JSON: " + a.Body
	}
	if path == "" {
		return value
	}
	return follow(value, strings.Split(path, "."))
}

func follow(value any, steps []string) any {
	if len(steps) == 0 {
		return value
	}
	switch v := value.(type) {
	case Vars:
		return follow(v[steps[0]], steps[1:])
	case []any:
		if i, err := strconv.Atoi(steps[0]); err == nil && i < len(v) {
			return follow(v[i], steps[1:])
		} else if steps[0] == "*" {
			all := make([]any, len(v))
			for i := range v {
				all[i] = follow(v[i], steps[1:])
			}
			return all
		}
	}
	return nil
}

// Text is Get for a value that should be a string.
func (a Answer) Text(path string) string {
	text, _ := a.Get(path).(string)
	return text
}

// Outcome sums up a GraphQL answer: "ok", the code of a top-level error, or
// the user errors of a payload called result, such as "TAKEN input.userName".
func (a Answer) Outcome() string {
	if code := a.Text("errors.0.extensions.code"); code != "" {
		return code
	}
	if a.Get("data") == nil || a.Status != http.StatusOK {
		return fmt.Sprint(a.Status, " ", a.Body)
	}
	userErrors, _ := a.Get("data.result.userErrors").([]any)
	var all []string
	for _, e := range userErrors {
		text := fmt.Sprint(follow(e, []string{"code"}))
		if field, ok := follow(e, []string{"field"}).([]any); ok {
			text += " " + strings.ReplaceAll(strings.Trim(fmt.Sprint(field), "[]"), " ", ".")
		}
		all = append(all, text)
	}
	if all == nil {
		return "ok"
	}
	return strings.Join(all, ", ")
}

// JSON writes a value with its keys in order.
func JSON(value any) string {
	data, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return string(data)
}

// Equal compares two values by their JSON.
func Equal(t testing.TB, got, want any, about ...any) {
	t.Helper()
	if JSON(got) != JSON(want) {
		t.Errorf("%s\n got: %.2000s\nwant: %.2000s", fmt.Sprintln(about...), JSON(got), JSON(want))
	}
}

// Contains checks that the text holds each part.
func Contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from %.3000s", part, text)
		}
	}
}

// Lacks checks that the text holds none of the parts.
func Lacks(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q must not be in %.3000s", part, text)
		}
	}
}

// patience only ends a test that would hang. No test measures speed by it.
const patience = time.Minute

// Eventually waits for something that must happen.
func Eventually(t testing.TB, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
