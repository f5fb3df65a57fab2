package oidc

import (
	"context"
	"encoding/json"
	"errors"
	"mime"
	"net/http"
	"net/url"

	"flsusers/internal/telemetry"
	"flsusers/internal/web"
)

// failure is an error of OAuth. Its description is ASCII without quotes, and never the caller's text.
type failure struct {
	Code        string `json:"error"`
	Description string `json:"error_description"`
}

func (f *failure) Error() string { return f.Description }

func invalidRequest(description string) *failure {
	return &failure{"invalid_request", description}
}

// call is a request to an endpoint that answers in JSON.
type call struct {
	*http.Request
	w http.ResponseWriter
}

func (p *Provider) endpoint(answer func(*call) (any, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), p.Timeout)
		defer cancel()
		status := http.StatusOK
		body, err := answer(&call{r.WithContext(ctx), w})
		if err != nil {
			status, body = p.refuse(ctx, w.Header(), err)
		}
		writeJSON(w, status, body)
	}
}

func writeJSON(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("Pragma", "no-cache")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) //nolint:errchkjson // A caller who has left needs no answer.
}

// Refuse answers with an error of OAuth, which any page may read.
func Refuse(w http.ResponseWriter, _ *http.Request, status int, message string) {
	refusal := invalidRequest(message)
	if status == http.StatusServiceUnavailable {
		refusal.Code = "temporarily_unavailable"
	}
	w.Header().Set("Access-Control-Allow-Origin", "*")
	writeJSON(w, status, refusal)
}

func (p *Provider) refuse(ctx context.Context, header http.Header, err error) (int, *failure) {
	request := telemetry.RequestFrom(ctx)
	f, isKnown := errors.AsType[*failure](err)
	if !isKnown {
		p.Log.Warn("an app's request failed", "request_id", request.ID, "error", err)
		header.Set("Retry-After", "1")
		return http.StatusServiceUnavailable, &failure{"temporarily_unavailable", "the service cannot answer at the moment"}
	}
	request.SetErrorCode(f.Code)
	switch {
	case f == errNoToken:
		header.Set("WWW-Authenticate", `Bearer realm="flsusers"`)
	case f.Code == "invalid_token":
		header.Set("WWW-Authenticate", `Bearer realm="flsusers", error="invalid_token"`)
	case f.Code == "invalid_client":
		header.Set("WWW-Authenticate", `Basic realm="flsusers"`)
	default:
		return http.StatusBadRequest, f
	}
	return http.StatusUnauthorized, f
}

// readForm takes only the body, since a secret in an address would reach logs.
func readForm(w http.ResponseWriter, r *http.Request) (url.Values, error) {
	body, refusal := web.ReadBody(w, r)
	if refusal != nil {
		return nil, invalidRequest(refusal.Message)
	}
	mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	form, err := url.ParseQuery(string(body))
	if err != nil || len(body) > 0 && mediaType != "application/x-www-form-urlencoded" {
		return nil, invalidRequest("the body is not application/x-www-form-urlencoded")
	}
	return form, nil
}

var errRepeated = invalidRequest("a parameter is repeated")

func hasRepeats(parameters url.Values) bool {
	for name, values := range parameters {
		if len(values) > 1 && name != "resource" { // RFC 8707 lets that one repeat.
			return true
		}
	}
	return false
}
