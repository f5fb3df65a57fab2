package server

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/rs/cors"

	"flsusers/internal/retry"
	"flsusers/internal/telemetry"
	"flsusers/internal/web"
)

// browserPolicy is the CORS policy: it says from which origins a web page may call the service.
type browserPolicy struct {
	*cors.Cors
	origins []string
	// own is the service's public origin. We cannot rely on the Host header for it, since a reverse proxy may change that.
	own string
	// apps also allows the origins of registered apps. It is nil if the service offers no OpenID Connect.
	apps *appOrigins
}

// ParseOrigin validates an origin, and returns it in the form that browsers send. It also accepts "*", for any origin.
func ParseOrigin(text string) (string, error) {
	origin := strings.ToLower(strings.TrimSuffix(strings.TrimSpace(text), "/"))
	u, err := url.Parse(origin)
	isOrigin := err == nil && u.Host != "" && u.Scheme+"://"+u.Host == origin && !strings.Contains(origin, "*")
	if !isOrigin && origin != "*" {
		return "", fmt.Errorf("%q is no origin: expected one such as https://app.example.org, without a path, or *", text)
	}
	if isOrigin {
		origin = web.Origin(u)
	}
	return origin, nil
}

var exposedHeaders = []string{"ETag", "Retry-After", retry.ReplayedHeader, telemetry.RequestIDHeader}

func newBrowserPolicy(origins []string, publicURL *url.URL) (*browserPolicy, error) {
	policy := &browserPolicy{}
	if publicURL != nil {
		policy.own = web.Origin(publicURL)
	}
	for _, text := range origins {
		origin, err := ParseOrigin(text)
		if err != nil {
			return nil, err
		}
		policy.origins = append(policy.origins, origin)
	}
	policy.Cors = cors.New(cors.Options{
		AllowOriginVaryRequestFunc: func(r *http.Request, _ string) (bool, []string) { return policy.allows(r), nil },
		AllowedMethods:             []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodDelete},
		// Allow any header: these routes ignore cookies, so a header gives a page no power beyond that of its token.
		AllowedHeaders: []string{"*"},
		ExposedHeaders: exposedHeaders,
		MaxAge:         3600,
	})
	return policy, nil
}

func (p *browserPolicy) allows(r *http.Request) bool {
	origin := strings.ToLower(r.Header.Get("Origin"))
	if slices.Contains(p.origins, "*") || slices.Contains(p.origins, origin) {
		return true
	}
	return p.apps != nil && origin != "" && origin != p.own && p.apps.has(r.Context(), origin)
}

// answersPreflight reports whether the request is a CORS preflight from an allowed origin.
func (p *browserPolicy) answersPreflight(r *http.Request) bool {
	return r.Method == http.MethodOptions && r.Header.Get("Access-Control-Request-Method") != "" && p.allows(r)
}

// admit adds CORS headers to a response for an allowed origin, unless the response already has an Access-Control-Allow-Origin.
func (p *browserPolicy) admit(answer http.Header, r *http.Request) {
	answer.Add("Vary", "Origin")
	origin := r.Header.Get("Origin")
	if origin != "" && p.allows(r) && answer.Get("Access-Control-Allow-Origin") == "" {
		answer.Set("Access-Control-Allow-Origin", origin)
		answer.Set("Access-Control-Expose-Headers", strings.Join(exposedHeaders, ", "))
	}
}

// allowsSocket reports whether a WebSocket's origin is allowed. We must check that ourselves: browsers apply no CORS to WebSockets.
func (p *browserPolicy) allowsSocket(r *http.Request) bool {
	origin := r.Header.Get("Origin")
	_, host, _ := strings.Cut(origin, "://")
	return origin == "" || strings.EqualFold(host, r.Host) || strings.EqualFold(origin, p.own) || p.allows(r)
}
