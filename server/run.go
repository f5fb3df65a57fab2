package server

import (
	"context"
	"crypto/tls"
	"errors"
	stdlog "log"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"time"

	"flsusers/internal/budget"
	"flsusers/internal/web"
)

const (
	purgeInterval = time.Hour
	// sweepInterval is the shorter interval for two kinds of expired rows: those that a visitor without an account can create,
	// and sign-ins at apps, since the apps wait for their logout notices.
	sweepInterval = time.Minute
	// finishTimeout is how long running requests may take once the listeners are closed.
	finishTimeout = 20 * time.Second
)

// Listeners are the sockets on which a server accepts connections.
type Listeners struct {
	Public net.Listener
	// TLS applies only to Public. Both TLS and Metrics may be nil.
	TLS     *tls.Config
	Metrics net.Listener
}

// Host runs the HTTP servers on the listeners. It answers even before there is a Server, so that
// a supervisor sees a live process while the database starts and is migrated.
type Host struct {
	log     *slog.Logger
	servers []*http.Server
	failed  chan error
	// ready is closed once server is set.
	ready   chan struct{}
	opening sync.Once
	server  *Server
}

// Listen starts a Host, which answers the probes at once. Other requests wait for Open or Run.
// timeout is the time limit of one operation.
func Listen(listeners Listeners, timeout time.Duration, log *slog.Logger) *Host {
	h := &Host{log: log, failed: make(chan error, 2), ready: make(chan struct{})}
	h.serve(listeners.Public, listeners.TLS, timeout, func(s *Server) http.Handler { return s.Handler })
	if listeners.Metrics != nil {
		h.serve(listeners.Metrics, nil, timeout, func(s *Server) http.Handler { return s.Metrics })
	}
	return h
}

func (h *Host) serve(listener net.Listener, config *tls.Config, timeout time.Duration, handlerOf func(*Server) http.Handler) {
	// The time-outs keep a slow client from holding a connection. Streams extend their own deadlines.
	server := &http.Server{
		Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if h.awaitReady(w, r) {
				handlerOf(h.server).ServeHTTP(w, r)
			}
		}),
		TLSConfig:         config,
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       15 * time.Second,
		WriteTimeout:      budget.PartTimeout + timeout,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    web.MaxHead,
		ErrorLog:          stdlog.New(anonymousLog{h.log}, "", 0),
	}
	h.servers = append(h.servers, server)
	if config == nil {
		listener = budget.LimitHeads(server, listener)
	}
	go func() {
		var err error
		if config != nil {
			err = server.ServeTLS(listener, "", "")
		} else {
			err = server.Serve(listener)
		}
		if !errors.Is(err, http.ErrServerClosed) {
			h.failed <- err
		}
	}()
}

// startupTimeout is how long a request waits for a service that is still starting.
const startupTimeout = 10 * time.Second

// awaitReady waits until the Server is open, and reports whether the request can go on. It returns false if it has answered the
// request itself, which it does for the probes, and with a 503 if the wait times out.
func (h *Host) awaitReady(w http.ResponseWriter, r *http.Request) bool {
	select {
	case <-h.ready:
		return true
	default:
	}
	if r.URL.Path == "/healthz" {
		say(w, http.StatusOK, "ok")
		return false
	}
	if r.URL.Path != "/readyz" {
		select {
		case <-h.ready:
			return true
		case <-r.Context().Done():
		case <-time.After(startupTimeout):
		}
	}
	say(w, http.StatusServiceUnavailable, "starting")
	return false
}

// Open starts to pass requests to the server. Run does that too, so call Open only to announce readiness before calling Run.
func (h *Host) Open(s *Server) {
	h.opening.Do(func() {
		h.server = s
		close(h.ready)
	})
}

// Run serves, and purges expired rows, until ctx ends or a listener fails. Then it fails /readyz, asks clients to close
// their connections, goes on serving for the duration drain, and stops.
func (h *Host) Run(ctx context.Context, s *Server, drain time.Duration) (err error) {
	h.Open(s)
	ctx, cancel := context.WithCancel(ctx)
	var purging sync.WaitGroup
	purging.Go(func() { s.purgeUntilDone(ctx, purgeInterval, s.purge) })
	purging.Go(func() { s.purgeUntilDone(ctx, sweepInterval, s.sweep) })
	select {
	case <-ctx.Done():
	case err = <-h.failed:
	}
	cancel()
	purging.Wait()

	h.log.Info("stopping")
	s.draining.Store(true)
	time.Sleep(drain)
	s.Close()
	finish, cancel := context.WithTimeout(context.WithoutCancel(ctx), finishTimeout)
	defer cancel()
	for _, server := range h.servers {
		if server.Shutdown(finish) != nil {
			h.log.Warn("some requests did not finish in time")
			_ = server.Close() // Its listener is closed already.
		}
	}
	if s.graph.WaitForSockets(finish) != nil {
		h.log.Warn("some WebSockets did not finish in time")
	}
	return err
}

func (s *Server) sweep(ctx context.Context) error {
	return errors.Join(s.store.SweepVisits(ctx), s.store.Apps().EndExpired(ctx))
}

func (s *Server) purge(ctx context.Context) error {
	if err := s.store.Purge(ctx); err != nil || s.config.IdleTimeout == 0 {
		return err
	}
	return s.store.EndIdleSignIns(ctx, s.config.IdleTimeout)
}

func (s *Server) purgeUntilDone(ctx context.Context, interval time.Duration, purge func(context.Context) error) {
	for {
		bounded, cancel := context.WithTimeout(ctx, time.Minute)
		if err := purge(bounded); err != nil && ctx.Err() == nil {
			s.config.Log.Warn("expired rows were not purged", "error", err)
		}
		cancel()
		select {
		case <-ctx.Done():
			return
		case <-time.After(interval):
		}
	}
}
