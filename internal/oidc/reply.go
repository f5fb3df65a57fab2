package oidc

import (
	"net/url"
	"strings"
)

// formPost is the response mode in which the browser posts the answer to the app.
const formPost = "form_post"

// Reply is what a browser takes back to an app.
type Reply struct {
	URI    string
	Fields url.Values
	// IsPosted has the fields go as a form. Otherwise the browser goes to Location.
	IsPosted bool
}

// newReply adds the request's state to the fields.
func newReply(uri string, fields url.Values, state string) *Reply {
	if state != "" {
		fields.Set("state", state)
	}
	return &Reply{URI: uri, Fields: fields}
}

// Location is the address with the fields in its query. It leaves the address's own query as it is.
func (r *Reply) Location() string {
	switch {
	case len(r.Fields) == 0:
		return r.URI
	case strings.Contains(r.URI, "?"):
		return r.URI + "&" + r.Fields.Encode()
	}
	return r.URI + "?" + r.Fields.Encode()
}
