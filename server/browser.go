package server

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/rs/cors"

	"flsusers/internal/telemetry"
)

// browserPolicy says which pages may call the service.
type browserPolicy struct {
	*cors.Cors
	origins []string
	// own is the public origin, which a proxy in front may not pass on as the Host.
	own string
}

// ParseOrigin returns an origin in lower case, or *.
func ParseOrigin(text string) (string, error) {
	origin := strings.ToLower(strings.TrimSuffix(strings.TrimSpace(text), "/"))
	u, err := url.Parse(origin)
	isOrigin := err == nil && u.Host != "" && u.Scheme+"://"+u.Host == origin && !strings.Contains(origin, "*")
	if !isOrigin && origin != "*" {
		return "", fmt.Errorf("%q is no origin: expected one such as https://app.example.org, without a path, or *", text)
	}
	return origin, nil
}

func newBrowserPolicy(origins []string, publicURL *url.URL) (*browserPolicy, error) {
	policy := &browserPolicy{}
	if publicURL != nil {
		policy.own = publicURL.Scheme + "://" + publicURL.Host
	}
	for _, text := range origins {
		origin, err := ParseOrigin(text)
		if err != nil {
			return nil, err
		}
		policy.origins = append(policy.origins, origin)
	}
	policy.Cors = cors.New(cors.Options{
		AllowOriginFunc: policy.allows,
		AllowedMethods:  []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodDelete},
		// Any header: no cookie counts here, so a header gives a page no power that the token does not.
		AllowedHeaders: []string{"*"},
		ExposedHeaders: []string{"ETag", "Retry-After", telemetry.RequestIDHeader},
		MaxAge:         3600,
	})
	return policy, nil
}

func (p *browserPolicy) allows(origin string) bool {
	return slices.Contains(p.origins, "*") || slices.Contains(p.origins, strings.ToLower(origin))
}

// allowsSocket checks a WebSocket's origin, since browsers apply no CORS to those.
func (p *browserPolicy) allowsSocket(r *http.Request) bool {
	origin := r.Header.Get("Origin")
	_, host, _ := strings.Cut(origin, "://")
	return origin == "" || strings.EqualFold(host, r.Host) || strings.EqualFold(origin, p.own) || p.allows(origin)
}
