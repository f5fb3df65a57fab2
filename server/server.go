// Package server assembles the HTTP service from its parts.
package server

import (
	"context"
	"net/http"
	"net/url"
	"sync"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus/collectors"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"

	"flsusers/db"
	"flsusers/graph"
	"flsusers/internal/app"
	"flsusers/internal/mail"
	"flsusers/internal/oidc"
	"flsusers/internal/telemetry"
)

const readyTimeout = 2 * time.Second

// Config holds what an operator may choose. Each field may be left out.
type Config struct {
	graph.Config
	// PublicURL is where people reach the service. It is nil if that is not known.
	PublicURL *url.URL
	// CORSOrigins are the origins whose pages may call the service from a browser, besides the service's own origin.
	CORSOrigins []string
	// OldServer, if not nil, gets the legacy requests that are not about users.
	OldServer *url.URL
	// Mail sends the service's mail, and comes from NewSMTP. It is nil if no mail server is configured.
	Mail MailSender
	// Demo fills the pages with the demo's credentials.
	Demo    bool
	Version string
	// Traces provides the tracer for requests. It may be nil.
	Traces *sdktrace.TracerProvider
}

// MailSender delivers the service's mail, usually to an SMTP server.
type MailSender = mail.Sender

// NewSMTP returns a MailSender for an SMTP server.
// Its arguments are the values of the flags --smtp-url, --mail-from and --public-url. publicURL may be nil.
func NewSMTP(smtpURL, from string, publicURL *url.URL) (MailSender, error) {
	sender, err := mail.NewSMTP(smtpURL, from, publicURL)
	if err != nil {
		return nil, err
	}
	return sender, nil
}

// Server is the handler of every public route.
type Server struct {
	http.Handler
	// Metrics serves the Prometheus metrics. It is meant for a separate listener, not for the public one.
	Metrics http.Handler

	config   Config
	store    *db.Store
	graph    *graph.Service
	draining atomic.Bool
	// oldServer and provider may be nil.
	oldServer *oldServer
	provider  *oidc.Provider
	// stopOutbox stops the sending of mail, and waits for the mail that is being sent.
	stopOutbox func()
}

// New assembles a server. It must be closed.
func New(store *db.Store, config Config) (*Server, error) {
	browsers, err := newBrowserPolicy(config.CORSOrigins, config.PublicURL)
	if err != nil {
		return nil, err
	}
	config.Links = mail.NewLinks(config.PublicURL, browsers.origins)
	config.Rules.HasMail = config.Mail != nil
	service := graph.New(store, config.Config)
	config.Config = service.Config // graph.New has filled in the defaults.
	s := &Server{config: config, store: store, graph: service, stopOutbox: func() {}}
	if issuer := config.Links.Issuer(); issuer != "" {
		signIns := store.AppSignIns(app.Policy{SecondFactor: config.Rules.SecondFactor, IdleTimeout: config.IdleTimeout})
		s.provider = &oidc.Provider{Signer: oidc.Signer{Issuer: issuer}, SignIns: signIns.SignIns, Timeout: config.Timeout, Log: config.Log}
		browsers.apps = &appOrigins{store: store, timeout: config.Timeout}
	}
	if config.OldServer != nil {
		s.oldServer = newOldServer(config, browsers, s.graph)
	}
	routes, err := s.routes(browsers)
	if err != nil {
		s.Close()
		return nil, err
	}

	metrics := telemetry.NewMetrics(s.graph.Subscribers, s.lastBackup, collectors.NewDBStatsCollector(store.Pool(), "flsusers"))
	s.Metrics = metrics
	s.Handler = telemetry.Observe(routes, config.Log, metrics, config.Traces)
	if config.Mail != nil {
		s.startOutbox(&outbox{store: store, sessions: &mail.Pool{Sender: config.Mail}, links: config.Links, log: config.Log, metrics: metrics})
	}
	return s, nil
}

func (s *Server) startOutbox(o *outbox) {
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { o.run(ctx) })
	s.stopOutbox = func() {
		stop()
		running.Wait()
	}
}

// Close ends the subscriptions, and the sending of mail.
func (s *Server) Close() {
	s.graph.Close()
	s.stopOutbox()
	if s.oldServer != nil {
		s.oldServer.transport.CloseIdleConnections()
	}
}

// lastBackup returns the time of the last backup for the metrics. It is nil if there has been none.
func (s *Server) lastBackup() (*time.Time, error) {
	ctx, cancel := context.WithTimeout(context.Background(), min(readyTimeout, s.config.Timeout))
	defer cancel()
	at, _, err := s.store.SecurityLog().LastBackup(ctx)
	return at, err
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
