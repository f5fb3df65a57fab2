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

// browserPolicy says which pages may call the service.
type browserPolicy struct {
	*cors.Cors
	origins []string
	// own is the public origin, which a proxy in front may not pass on as the Host.
	own string
	// apps may be nil.
	apps *appOrigins
}

// ParseOrigin returns an origin as browsers write it, or *.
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
		// Any header: no cookie counts here, so a header gives a page no power that the token does not.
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

// answersPreflight reports whether the request is the preflight of an origin that we know.
func (p *browserPolicy) answersPreflight(r *http.Request) bool {
	return r.Method == http.MethodOptions && r.Header.Get("Access-Control-Request-Method") != "" && p.allows(r)
}

// admit lets an origin that we know read an answer that does not say who may.
func (p *browserPolicy) admit(answer http.Header, r *http.Request) {
	answer.Add("Vary", "Origin")
	origin := r.Header.Get("Origin")
	if origin != "" && p.allows(r) && answer.Get("Access-Control-Allow-Origin") == "" {
		answer.Set("Access-Control-Allow-Origin", origin)
		answer.Set("Access-Control-Expose-Headers", strings.Join(exposedHeaders, ", "))
	}
}

// allowsSocket checks a WebSocket's origin, since browsers apply no CORS to those.
func (p *browserPolicy) allowsSocket(r *http.Request) bool {
	origin := r.Header.Get("Origin")
	_, host, _ := strings.Cut(origin, "://")
	return origin == "" || strings.EqualFold(host, r.Host) || strings.EqualFold(origin, p.own) || p.allows(r)
}
