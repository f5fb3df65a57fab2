package server

import (
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	purgeInterval = time.Hour
	// finishTimeout is how long running requests may take once the listeners are closed.
	finishTimeout = 20 * time.Second
)

// Listeners are where a server is reached.
type Listeners struct {
	Public net.Listener
	// TLS, for Public, and Metrics may be nil.
	TLS     *tls.Config
	Metrics net.Listener
}

// Run serves until ctx ends. Then it fails /readyz and asks clients to close
// their connections, goes on serving for the time to drain, and stops.
func (s *Server) Run(ctx context.Context, listeners Listeners, drain time.Duration) error {
	group, ctx := errgroup.WithContext(ctx)
	var servers []*http.Server
	serve := func(handler http.Handler, listener net.Listener, config *tls.Config) {
		server := s.httpServer(handler, config)
		servers = append(servers, server)
		group.Go(func() (err error) {
			if config != nil {
				err = server.ServeTLS(listener, "", "")
			} else {
				err = server.Serve(listener)
			}
			if errors.Is(err, http.ErrServerClosed) {
				return nil
			}
			return err
		})
	}
	serve(s, listeners.Public, listeners.TLS)
	if listeners.Metrics != nil {
		serve(s.Metrics, listeners.Metrics, nil)
	}
	s.purgeUntilDone(ctx)

	s.config.Log.Info("stopping")
	s.draining.Store(true)
	time.Sleep(drain)
	s.Close()
	finish, cancel := context.WithTimeout(context.WithoutCancel(ctx), finishTimeout)
	defer cancel()
	for _, server := range servers {
		if server.Shutdown(finish) != nil {
			s.config.Log.Warn("some requests did not finish in time")
			_ = server.Close() // Its listener is closed already.
		}
	}
	return group.Wait()
}

// httpServer's time-outs keep a slow client from holding a connection. Streams renew their own.
func (s *Server) httpServer(handler http.Handler, config *tls.Config) *http.Server {
	return &http.Server{
		Handler:           handler,
		TLSConfig:         config,
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       15 * time.Second,
		WriteTimeout:      30*time.Second + s.config.Timeout,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(s.config.Log.Handler(), slog.LevelWarn),
	}
}

func (s *Server) purgeUntilDone(ctx context.Context) {
	for {
		bounded, cancel := context.WithTimeout(ctx, time.Minute)
		if err := s.store.Purge(bounded); err != nil && ctx.Err() == nil {
			s.config.Log.Warn("expired tokens were not purged", "error", err)
		}
		cancel()
		select {
		case <-ctx.Done():
			return
		case <-time.After(purgeInterval):
		}
	}
}
