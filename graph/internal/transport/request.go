package transport

import (
	"encoding/json"
	"errors"
	"mime"
	"net/http"
	"net/url"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/internal/charset"
	"flsusers/internal/web"
)

func readRequest(w http.ResponseWriter, r *http.Request) (*graphql.RawParams, *web.RequestError) {
	switch r.Method {
	case http.MethodGet:
		return readQueryString(r.URL.RawQuery)
	case http.MethodPost:
		return readJSONBody(w, r)
	}
	w.Header().Set("Allow", "GET, POST")
	return nil, &web.RequestError{Status: http.StatusMethodNotAllowed, Message: "GraphQL takes GET or POST."}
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

func readJSONBody(w http.ResponseWriter, r *http.Request) (*graphql.RawParams, *web.RequestError) {
	mediaType, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	if mediaType != plainJSON {
		return nil, &web.RequestError{Status: http.StatusUnsupportedMediaType, Message: "The Content-Type must be application/json."}
	}
	data, failure := web.ReadBody(w, r)
	if failure != nil {
		return nil, failure
	}
	label, data := charset.Sniff(data)
	if label == "" {
		label = parameters["charset"]
	}
	text, err := charset.Decode(data, label)
	if err != nil {
		return nil, web.BadRequest("The body cannot be read as text: %v.", err)
	}
	params := &graphql.RawParams{}
	return params, decodeJSON("The body", text, params)
}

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
