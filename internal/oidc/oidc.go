// Package oidc speaks OpenID Connect for a club's apps: the code flow, with refresh, userinfo, revocation, sign-out and logout tokens.
//
// It is a translation, and package app has the rules. The pages that people see are the console's, which asks this package what to do.
//
// It is built on go-jose alone. zitadel/oidc's provider spends a code in two steps, takes PKCE's "plain", announces the implicit flow,
// and ties refresh tokens to a scope. Working around each of those would be more code than the one flow that we have.
package oidc

import (
	"log/slog"
	"net/http"
	"time"

	"github.com/rs/cors"

	"flsusers/internal/app"
	"flsusers/internal/telemetry"
)

// Provider is the service, as apps see it.
type Provider struct {
	Signer
	SignIns *app.SignIns
	// Timeout bounds one request.
	Timeout time.Duration
	Log     *slog.Logger
}

// The console's pages, under its root.
const (
	AuthorizePage = "/authorize"
	SignOutPage   = "/authorize/sign-out"
)

// DiscoveryPath follows the issuer.
const DiscoveryPath = "/.well-known/openid-configuration"

// Handler serves DiscoveryPath and everything under /oidc/.
func (p *Provider) Handler() http.Handler {
	mux := http.NewServeMux()
	// Any page may call these, since no cookie counts here. The two that lead to a page are not among them.
	anyOrigin := cors.New(cors.Options{
		AllowedHeaders: []string{"*"}, ExposedHeaders: []string{"WWW-Authenticate"}, MaxAge: 3600,
	})
	handle := func(path string, handler http.Handler, methods ...string) {
		for _, method := range methods {
			mux.HandleFunc(method+" "+path, func(w http.ResponseWriter, r *http.Request) {
				telemetry.RequestFrom(r.Context()).SetRoute("oidc", path)
				handler.ServeHTTP(w, r)
			})
		}
	}
	const get, post, preflight = http.MethodGet, http.MethodPost, http.MethodOptions
	handle(DiscoveryPath, anyOrigin.Handler(p.endpoint(p.describe)), get, preflight)
	handle("/oidc/keys", anyOrigin.Handler(p.endpoint(p.publishKeys)), get, preflight)
	handle("/oidc/token", anyOrigin.Handler(p.endpoint(p.exchange)), post, preflight)
	handle("/oidc/revoke", anyOrigin.Handler(p.endpoint(p.revoke)), post, preflight)
	handle("/oidc/userinfo", anyOrigin.Handler(p.endpoint(p.userInfo)), get, post, preflight)
	handle("/oidc/authorize", p.leadTo(AuthorizePage), get, post)
	handle("/oidc/sign-out", p.leadTo(SignOutPage), get, post)
	return mux
}

// leadTo turns an app's POST into a GET, with which a browser sends the console's cookie.
func (p *Provider) leadTo(page string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		query := r.URL.RawQuery
		if r.Method == http.MethodPost {
			form, err := readForm(w, r)
			if err != nil {
				http.Error(w, err.Error(), http.StatusBadRequest)
				return
			}
			query = form.Encode()
		}
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("Location", p.pageAddress(page, query))
		w.WriteHeader(http.StatusSeeOther)
	}
}

func (p *Provider) pageAddress(page, query string) string {
	return p.Issuer + "/console" + page + "?" + query
}

func (p *Provider) describe(*call) (any, error) {
	type list = []string
	authMethods := list{"client_secret_basic", "client_secret_post", "none"}
	return map[string]any{
		"issuer":                 p.Issuer,
		"authorization_endpoint": p.Issuer + "/oidc/authorize",
		"token_endpoint":         p.Issuer + "/oidc/token",
		"userinfo_endpoint":      p.Issuer + "/oidc/userinfo",
		"revocation_endpoint":    p.Issuer + "/oidc/revoke",
		"end_session_endpoint":   p.Issuer + "/oidc/sign-out",
		"jwks_uri":               p.Issuer + "/oidc/keys",

		"scopes_supported":                           scopes,
		"response_types_supported":                   list{"code"},
		"response_modes_supported":                   list{"query", formPost},
		"grant_types_supported":                      list{"authorization_code", "refresh_token"},
		"subject_types_supported":                    list{"public"},
		"id_token_signing_alg_values_supported":      list{"RS256"},
		"code_challenge_methods_supported":           list{"S256"},
		"token_endpoint_auth_methods_supported":      authMethods,
		"revocation_endpoint_auth_methods_supported": authMethods,
		"ui_locales_supported":                       list{"de", "en", "fr", "it"},
		"claims_supported": list{
			"sub", "name", "preferred_username", "email", "email_verified", "locale",
			"club", "club_name", "groups", "club_groups", "auth_time", "amr", "sid",
		},
		"request_uri_parameter_supported":                false,
		"authorization_response_iss_parameter_supported": true,
		"backchannel_logout_supported":                   true,
		"backchannel_logout_session_supported":           true,
	}, nil
}
