package transport

import (
	"encoding/json"
	"errors"
	"mime"
	"net/http"
	"net/url"
	"strings"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/graph/internal/limits"
	"flsusers/internal/charset"
	"flsusers/internal/web"
)

// readRequest decodes a GET or POST request. It returns either one GraphQL request, or a batch: a JSON array, as Apollo sends it.
func readRequest(w http.ResponseWriter, r *http.Request) (one *graphql.RawParams, batch []*graphql.RawParams, failure *web.RequestError) {
	if r.Method == http.MethodGet {
		one, failure = readQueryString(r.URL.RawQuery)
		return one, nil, failure
	}
	if r.Method != http.MethodPost {
		w.Header().Set("Allow", "GET, POST")
		return nil, nil, &web.RequestError{Status: http.StatusMethodNotAllowed, Message: "GraphQL takes GET or POST."}
	}
	text, failure := readJSONBody(w, r)
	if failure != nil {
		return nil, nil, failure
	}
	if strings.HasPrefix(strings.TrimSpace(text), "[") {
		batch, failure = decodeBatch(text)
		return nil, batch, failure
	}
	one = &graphql.RawParams{}
	return one, nil, decodeJSON("The body", text, one)
}

func decodeBatch(text string) ([]*graphql.RawParams, *web.RequestError) {
	var items []json.RawMessage
	if failure := decodeJSON("The body", text, &items); failure != nil {
		return nil, failure
	}
	if len(items) == 0 || len(items) > limits.MaxBatch {
		return nil, web.BadRequest("A batch must hold from 1 to %d operations, and this one has %d.", limits.MaxBatch, len(items))
	}
	batch := make([]*graphql.RawParams, len(items))
	for i, item := range items {
		batch[i] = &graphql.RawParams{}
		if failure := decodeJSON("Each item of a batch", string(item), batch[i]); failure != nil {
			return nil, failure
		}
	}
	return batch, nil
}

func readQueryString(raw string) (*graphql.RawParams, *web.RequestError) {
	values, err := url.ParseQuery(raw)
	if err != nil {
		return nil, web.BadRequest("The query string cannot be read: %v.", err)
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

func readJSONBody(w http.ResponseWriter, r *http.Request) (string, *web.RequestError) {
	mediaType, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	if mediaType != plainJSON {
		return "", &web.RequestError{Status: http.StatusUnsupportedMediaType, Message: "The Content-Type must be application/json."}
	}
	data, failure := web.ReadBody(w, r)
	if failure != nil {
		return "", failure
	}
	label, data := charset.Sniff(data)
	if label == "" {
		label = parameters["charset"]
	}
	text, err := charset.Decode(data, label)
	if err != nil {
		return "", web.BadRequest("The body cannot be read as text: %v.", err)
	}
	return text, nil
}

// decodeJSON decodes text into target. Its error messages call the text by the name in what, and never quote it.
func decodeJSON(what, text string, target any) *web.RequestError {
	err := json.Unmarshal([]byte(text), target)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return web.BadRequest("%s must be a JSON object.", what)
		}
		return web.BadRequest("The member %s has the wrong type or is out of range.", mismatch.Field)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return web.BadRequest("%s is not valid JSON, at byte %d.", what, syntax.Offset)
	}
	if charset.HasLoneSurrogate(text) {
		return web.BadRequest(`%s has a \u escape that is half of a character.`, what)
	}
	return nil
}
