// Package server assembles the HTTP service from its parts.
package server

import (
	"context"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus/collectors"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"

	"flsusers/console/playground"
	"flsusers/db"
	"flsusers/db/demo"
	"flsusers/graph"
	"flsusers/internal/telemetry"
	"flsusers/rest"
)

const readyTimeout = 2 * time.Second

// Config holds what an operator may choose.
type Config struct {
	graph.Config
	// CORSOrigins may call from a browser, beside the service's own origin.
	CORSOrigins []string
	// Demo fills the playground with the demo's credentials.
	Demo    bool
	Version string
	// Traces may be nil.
	Traces *sdktrace.TracerProvider
}

// Server is the handler of every public route.
type Server struct {
	http.Handler
	// Metrics is for an address of its own.
	Metrics http.Handler

	config   Config
	store    *db.Store
	graph    *graph.Service
	draining atomic.Bool
}

// New assembles a server. It must be closed.
func New(store *db.Store, config Config) (*Server, error) {
	browsers, err := newBrowserPolicy(config.CORSOrigins)
	if err != nil {
		return nil, err
	}
	help, err := newHelp(config.Version)
	if err != nil {
		return nil, err
	}
	s := &Server{config: config, store: store, graph: graph.New(store, config.Config)}

	mux := http.NewServeMux()
	handle := func(door, pattern string, handler http.Handler) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			telemetry.RequestFrom(r.Context()).SetRoute(door, pattern)
			handler.ServeHTTP(w, r)
		})
	}
	handle("graphql", "/graphql", browsers.guardGraphQL(s.graph))
	handle("probe", "GET /healthz", http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { say(w, http.StatusOK, "ok") }))
	handle("probe", "GET /readyz", http.HandlerFunc(s.serveReady))
	handle("page", "GET /help", help)
	handle("page", "GET /help/", help)
	if config.Introspection {
		var examples playground.Demo
		if config.Demo {
			examples = playground.Demo{Token: demo.Token, Password: demo.Password, UserID: demo.SampleUser.String()}
		}
		page := playground.Handler(examples)
		handle("page", "GET /{$}", page)
		handle("page", "GET /playground/{file}", page)
	}
	legacy := browsers.Handler(rest.Handler{Graph: s.graph})

	metrics := telemetry.NewMetrics(s.graph.Subscribers, collectors.NewDBStatsCollector(store.Pool(), "flsusers"))
	s.Metrics = metrics
	s.Handler = telemetry.Observe(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		if s.draining.Load() && !isWebSocket(r) {
			w.Header().Set("Connection", "close")
		}
		if rest.Handles(r.URL.Path) {
			legacy.ServeHTTP(w, r)
		} else {
			mux.ServeHTTP(w, r)
		}
	}), config.Log, metrics, config.Traces)
	return s, nil
}

// Close ends the subscriptions.
func (s *Server) Close() {
	s.graph.Close()
}

func (s *Server) serveReady(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), min(readyTimeout, s.config.Timeout))
	defer cancel()
	switch {
	case s.draining.Load():
		say(w, http.StatusServiceUnavailable, "stopping")
	case s.store.CheckWritable(ctx) != nil:
		say(w, http.StatusServiceUnavailable, "no database answers that accepts writes")
	default:
		say(w, http.StatusOK, "ok")
	}
}

func say(w http.ResponseWriter, status int, text string) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	if status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", graph.RetryAfter)
	}
	w.WriteHeader(status)
	_, _ = w.Write([]byte(text + "\n")) // A caller who has left needs no answer.
}

func isWebSocket(r *http.Request) bool {
	return strings.EqualFold(r.Header.Get("Upgrade"), "websocket")
}
