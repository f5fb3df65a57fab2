package rest

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"flsusers/rest/wire"
)

const (
	apiPrefix = "/api/v1/"
	tokenPath = "/Token"
)

// route is one operation of the old server. The OpenAPI description is generated from the routes too.
type route struct {
	// id names the operation for generated clients.
	id     string
	method string
	// paths are under apiPrefix, unless they start with a slash.
	paths []string
	// query lists the parameters of the query string.
	query   []string
	summary string
	serve   func(*call) error
	// public routes need no token.
	public bool
	// versioned routes heed If-Match and If-None-Match.
	versioned bool
	// heedsRetryKey marks the routes that support the Idempotency-Key header.
	heedsRetryKey bool

	// body is the type of the request's body. parameter is the old server's name for that body, with which ModelState's keys start.
	body      *wire.Type
	parameter string
	// answer is the type of the answer, or of its items if list is set.
	answer *wire.Type
	list   bool
}

// pattern is one path of a route.
type pattern struct {
	*route
	path     string
	segments []string
}

var patterns = func() (all []pattern) {
	for i := range routes {
		for _, path := range routes[i].paths {
			if !strings.HasPrefix(path, "/") {
				path = apiPrefix + path
			}
			all = append(all, pattern{&routes[i], path, strings.Split(path, "/")})
		}
	}
	return all
}()

// Handles reports whether a path belongs to the legacy API.
func Handles(path string) bool {
	path = strings.ToLower(path)
	return strings.HasPrefix(path, "/api/") || strings.TrimSuffix(path, "/") == strings.ToLower(tokenPath)
}

// pathSegments returns the unescaped segments of the URL's path. It splits before it unescapes, so a user name may hold a slash.
func pathSegments(u *url.URL) []string {
	segments := strings.Split(strings.TrimSuffix(u.EscapedPath(), "/"), "/")
	for i, segment := range segments {
		segments[i], _ = url.PathUnescape(segment) // net/http has checked the escapes.
	}
	return segments
}

func (p pattern) matches(segments []string) bool {
	return slices.EqualFunc(p.segments, segments, func(want, got string) bool {
		return strings.HasPrefix(want, "{") && got != "" || strings.EqualFold(want, got)
	})
}

// findRoute returns the first pattern that matches the method and the path, or else a 404 or 405 failure.
// We do not use net/http's router, because it cannot ignore letter case and a trailing slash as the legacy routes must.
func findRoute(method string, segments []string) (*pattern, error) {
	var allowed []string
	for i := range patterns {
		if p := &patterns[i]; p.matches(segments) {
			if p.method == method || p.method == http.MethodGet && method == http.MethodHead {
				return p, nil
			}
			if !slices.Contains(allowed, p.method) {
				allowed = append(allowed, p.method)
			}
		}
	}
	if allowed == nil {
		return nil, errNoRoute
	}
	refusal := fail(http.StatusMethodNotAllowed, "The requested resource does not support http method '%s'.", method)
	refusal.allow = strings.Join(allowed, ",")
	return nil, refusal
}
