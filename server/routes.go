package server

import (
	"net/http"
	"slices"
	"strings"

	"flsusers/console"
	"flsusers/console/playground"
	"flsusers/db/demo"
	"flsusers/internal/mail"
	"flsusers/internal/oidc"
	"flsusers/internal/telemetry"
	"flsusers/internal/web"
	"flsusers/rest"
)

func (s *Server) routes(browsers *browserPolicy) (http.Handler, error) {
	help, err := newHelp(s.config.Version, s.prefix())
	if err != nil {
		return nil, err
	}
	mux := http.NewServeMux()
	handle := func(door, pattern string, handler http.Handler) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			telemetry.RequestFrom(r.Context()).SetRoute(door, pattern)
			handler.ServeHTTP(w, r)
		})
	}
	handle("graphql", "/graphql", browsers.Handler(web.Compress(s.serveGraphQL(browsers))))
	handle("probe", "GET /healthz", http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { say(w, http.StatusOK, "ok") }))
	handle("probe", "GET /readyz", http.HandlerFunc(s.serveReady))
	handle("page", "GET /help", help)
	handle("page", "GET /help/", help)
	pages, err := console.New(s.consoleConfig())
	if err != nil {
		return nil, err
	}
	mux.Handle("/console", pages)
	mux.Handle("/console/", pages)
	if s.provider != nil {
		forApps := s.provider.Handler()
		mux.Handle(oidc.DiscoveryPath, forApps)
		mux.Handle("/oidc/", forApps)
	}
	if s.config.Introspection {
		var examples playground.Demo
		if s.config.Demo {
			examples = playground.Demo{Token: demo.Token, Password: demo.Password, UserID: demo.SampleUser.String(), InviteeID: demo.Pilot.String()}
		}
		page := playground.Handler(examples)
		handle("page", "GET /{$}", page)
		handle("page", "GET /playground/{file}", page)
	}
	legacy := browsers.Handler(web.Compress(rest.Handler{Graph: s.graph}))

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
			w.Header().Set("Location", "./") // http.Redirect would make it absolute, and lose a path prefix.
			w.WriteHeader(http.StatusFound)
		default:
			s.graph.ServeHTTP(w, r)
		}
	}
}

func isWebSocket(r *http.Request) bool {
	return strings.EqualFold(r.Header.Get("Upgrade"), "websocket")
}

func isTypedIntoABrowser(r *http.Request) bool {
	return r.Method == http.MethodGet && r.URL.RawQuery == "" && web.Weight(web.ParseAccept(r.Header.Values("Accept")), "text/html") > 0
}

// prefix is the path under which people reach the service. It is empty, or starts with a slash.
func (s *Server) prefix() string {
	if s.config.PublicURL == nil {
		return ""
	}
	return s.config.PublicURL.EscapedPath()
}

// firstSegments are those with which our own paths start.
var firstSegments = []string{"", "api", "token", "graphql", "console", "playground", "help", "healthz", "readyz", "oidc", ".well-known"}

// withoutPrefix lets a proxy in front either pass the prefix on or remove it.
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
		case hasPrefix && slices.Contains(firstSegments, first):
			stripped.ServeHTTP(w, r)
		case r.URL.EscapedPath() == prefix && !slices.Contains(firstSegments, prefix[1:]):
			http.Redirect(w, r, prefix+"/", http.StatusFound)
		default:
			next.ServeHTTP(w, r)
		}
	})
}
