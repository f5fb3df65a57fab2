package server

import (
	"net/http"
	"slices"
	"strings"

	"flsusers/console"
	"flsusers/console/playground"
	"flsusers/db/demo"
	"flsusers/internal/budget"
	"flsusers/internal/mail"
	"flsusers/internal/oidc"
	"flsusers/internal/telemetry"
	"flsusers/internal/web"
	"flsusers/rest"
)

// routes builds the handler that dispatches every public request: to the old server, to the legacy routes, or to our other routes.
func (s *Server) routes(browsers *browserPolicy) (http.Handler, error) {
	help, err := newHelp(s.config.Version, s.prefix())
	if err != nil {
		return nil, err
	}
	// Every route that we serve goes through the gate, except the probes: a supervisor must not take a busy replica for a dead one.
	// The gate counts a response before it is compressed, since the whole response stays in memory during compression.
	gate := budget.NewGate(s.config.Timeout, s.graph.CallerOf)
	guard := func(handler http.Handler, refuse refuser) http.Handler { return gate.Guard(door{handler, refuse}) }
	mux := http.NewServeMux()
	handle := func(door, pattern string, handler http.Handler) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			telemetry.RequestFrom(r.Context()).SetRoute(door, pattern)
			handler.ServeHTTP(w, r)
		})
	}
	handle("probe", "GET /healthz", http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { say(w, http.StatusOK, "ok") }))
	handle("probe", "GET /readyz", http.HandlerFunc(s.serveReady))
	handle("graphql", "/graphql", browsers.Handler(web.Compress(guard(s.serveGraphQL(browsers), s.graph.Refuse))))
	handle("page", "GET /help", guard(help, refusePlainly))
	handle("page", "GET /help/", guard(help, refusePlainly))
	pages, err := console.New(s.consoleConfig())
	if err != nil {
		return nil, err
	}
	forPeople := gate.Guard(pages.(budget.Door)) //nolint:forcetypeassert // The console asserts that it is one.
	mux.Handle("/console", forPeople)
	mux.Handle("/console/", forPeople)
	if s.provider != nil {
		forApps := guard(s.provider.Handler(), oidc.Refuse)
		mux.Handle(oidc.DiscoveryPath, forApps)
		mux.Handle("/oidc/", forApps)
	}
	if s.config.Introspection {
		var examples playground.Demo
		if s.config.Demo {
			examples = playground.Demo{Token: demo.Token, Password: demo.Password, UserID: demo.SampleUser.String(), InviteeID: demo.Pilot.String()}
		}
		page := guard(playground.Handler(examples), refusePlainly)
		handle("page", "GET /{$}", page)
		handle("page", "GET /playground", page) // For a proxy that gives / to another site.
		handle("page", "GET /playground/{$}", guard(redirectTo("../playground"), refusePlainly))
		handle("page", "GET /playground/{file}", page)
	}
	legacy := browsers.Handler(web.Compress(guard(rest.Handler{Graph: s.graph}, rest.Refuse)))

	return s.withoutPrefix(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		if s.draining.Load() && !isWebSocket(r) {
			w.Header().Set("Connection", "close")
		}
		switch {
		case s.oldServer != nil && isForOldServer(r.URL):
			s.oldServer.ServeHTTP(w, r)
		case rest.Handles(r.URL.Path):
			legacy.ServeHTTP(w, r)
		default:
			mux.ServeHTTP(w, r)
		}
	})), nil
}

// door makes a budget.Door from a handler and a function that writes errors in the format that the handler's callers expect.
type door struct {
	http.Handler
	refuse refuser
}

type refuser = func(w http.ResponseWriter, r *http.Request, status int, message string)

func (d door) Refuse(w http.ResponseWriter, r *http.Request, status int, message string) {
	d.refuse(w, r, status, message)
}

func refusePlainly(w http.ResponseWriter, _ *http.Request, status int, message string) {
	say(w, status, message)
}

func (s *Server) consoleConfig() console.Config {
	config := console.Config{Graph: s.graph, PublicURL: s.config.PublicURL, Submissions: s.store, Provider: s.provider}
	config.Mailbox, _ = s.config.Mail.(*mail.Box)
	if s.config.Demo {
		config.DemoPassword = demo.Password
	}
	return config
}

func (s *Server) serveGraphQL(browsers *browserPolicy) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		switch {
		case isWebSocket(r) && !browsers.allowsSocket(r):
			say(w, http.StatusForbidden, "this origin is not allowed: see --cors-origin")
		case isWebSocket(r):
			s.graph.ServeWebSocket(w, r)
		case s.config.Introspection && isTypedIntoABrowser(r):
			redirectTo("playground")(w, r)
		default:
			s.graph.ServeHTTP(w, r)
		}
	}
}

// redirectTo redirects to a relative address. http.Redirect would make it absolute, and lose a path prefix.
func redirectTo(address string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Location", address)
		w.WriteHeader(http.StatusFound)
	}
}

func isWebSocket(r *http.Request) bool {
	return strings.EqualFold(r.Header.Get("Upgrade"), "websocket")
}

func isTypedIntoABrowser(r *http.Request) bool {
	return r.Method == http.MethodGet && r.URL.RawQuery == "" && web.Weight(web.ParseAccept(r.Header.Values("Accept")), "text/html") > 0
}

// prefix returns the path of the public URL, under which people reach the service. It is empty, or starts with a slash.
func (s *Server) prefix() string {
	if s.config.PublicURL == nil {
		return ""
	}
	return s.config.PublicURL.EscapedPath()
}

// ownFirstSegments are the segments with which the service's own paths start.
var ownFirstSegments = []string{"", "api", "token", "graphql", "console", "playground", "help", "healthz", "readyz", "oidc", ".well-known"}

// withoutPrefix strips the public URL's path from the requests that have it, so a reverse proxy may
// either keep or remove the prefix.
func (s *Server) withoutPrefix(next http.Handler) http.Handler {
	prefix := s.prefix()
	if prefix == "" {
		return next
	}
	stripped := http.StripPrefix(s.config.PublicURL.Path, next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		path, hasPrefix := strings.CutPrefix(r.URL.EscapedPath(), prefix+"/")
		first, _, _ := strings.Cut(strings.ToLower(path), "/")
		switch {
		case hasPrefix && slices.Contains(ownFirstSegments, first):
			stripped.ServeHTTP(w, r)
		case r.URL.EscapedPath() == prefix && !slices.Contains(ownFirstSegments, prefix[1:]):
			http.Redirect(w, r, prefix+"/", http.StatusFound)
		default:
			next.ServeHTTP(w, r)
		}
	})
}
