package graph

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/internal/charset"
)

// RequestError is an HTTP request that cannot be read. Its message never quotes the body.
type RequestError struct {
	Status  int
	Message string
}

func badRequest(format string, args ...any) *RequestError {
	return &RequestError{http.StatusBadRequest, fmt.Sprintf(format, args...)}
}

func readRequest(w http.ResponseWriter, r *http.Request) (*graphql.RawParams, *RequestError) {
	switch r.Method {
	case http.MethodGet:
		return readQueryString(r.URL.RawQuery)
	case http.MethodPost:
		return readJSONBody(w, r)
	}
	w.Header().Set("Allow", "GET, POST")
	return nil, &RequestError{http.StatusMethodNotAllowed, "GraphQL takes GET or POST."}
}

func readQueryString(raw string) (*graphql.RawParams, *RequestError) {
	values, err := url.ParseQuery(raw)
	if err != nil {
		return nil, badRequest("The query string cannot be read: %v.", err)
	}
	params := &graphql.RawParams{Query: values.Get("query"), OperationName: values.Get("operationName")}
	for name, target := range map[string]*map[string]any{"variables": &params.Variables, "extensions": &params.Extensions} {
		if text := values.Get(name); text != "" {
			if failure := decodeJSON("The "+name+" parameter", text, target); failure != nil {
				return nil, failure
			}
		}
	}
	return params, nil
}

func readJSONBody(w http.ResponseWriter, r *http.Request) (*graphql.RawParams, *RequestError) {
	mediaType, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	if mediaType != "application/json" {
		return nil, &RequestError{http.StatusUnsupportedMediaType, "The Content-Type must be application/json."}
	}
	data, failure := ReadBody(w, r)
	if failure != nil {
		return nil, failure
	}
	label, data := charset.Sniff(data)
	if label == "" {
		label = parameters["charset"]
	}
	text, err := charset.Decode(data, label)
	if err != nil {
		return nil, badRequest("The body cannot be read as text: %v.", err)
	}
	params := &graphql.RawParams{}
	return params, decodeJSON("The body", text, params)
}

var bodyTooLarge = &RequestError{http.StatusRequestEntityTooLarge, "The body is larger than the limit of 1 MiB."}

// ReadBody holds the limit on a body, for /graphql and the REST shim alike.
func ReadBody(w http.ResponseWriter, r *http.Request) ([]byte, *RequestError) {
	if r.ContentLength > maxBody {
		return nil, bodyTooLarge
	}
	data, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBody))
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, bodyTooLarge
	} else if err != nil {
		return nil, badRequest("The body did not arrive whole.")
	}
	return data, nil
}

func decodeJSON(what, text string, target any) *RequestError {
	err := json.Unmarshal([]byte(text), target)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return badRequest("%s must be a JSON object.", what)
		}
		return badRequest("The member %s has the wrong type or is out of range.", mismatch.Field)
	} else if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return badRequest("%s is not valid JSON, at byte %d.", what, syntax.Offset)
	}
	if hasLoneSurrogate(text) {
		return badRequest(`%s has a \u escape that is half of a character.`, what)
	}
	return nil
}

// An escape is matched whole, so that the second backslash of \\ starts none.
var escapes = regexp.MustCompile(`(?i)\\ud[89ab]..\\ud[c-f]..|\\ud[89a-f]|\\.`)

// hasLoneSurrogate finds what encoding/json and gqlparser would silently turn into U+FFFD.
func hasLoneSurrogate(text string) bool {
	if !strings.Contains(text, `\ud`) && !strings.Contains(text, `\uD`) {
		return false
	}
	for rest := text; ; {
		match := escapes.FindStringIndex(rest)
		if match == nil {
			return false
		}
		if escape := rest[match[0]:match[1]]; len(escape) == len(`\ud8`) && escape[1] == 'u' {
			return true
		}
		rest = rest[match[1]:]
	}
}
