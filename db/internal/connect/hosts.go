package connect

import (
	"context"
	"database/sql/driver"
	"errors"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
)

// headStart is how long a host may stay silent before the next one is tried beside it.
const headStart = 250 * time.Millisecond

// hosts is a driver.Connector that starts with the host that worked last.
type hosts struct {
	connectors []driver.Connector
	preferred  atomic.Int64
	// open ends with the pool.
	open  context.Context
	close context.CancelFunc
}

type outcome struct {
	host int
	conn driver.Conn
	err  error
}

// Connect lets the search go on if the caller runs out of time, so that the next caller knows where to go.
func (h *hosts) Connect(ctx context.Context) (driver.Conn, error) {
	found := make(chan outcome)
	go func() {
		result := h.search()
		select {
		case found <- result:
		case <-ctx.Done():
			result.discard()
		}
	}()
	select {
	case result := <-found:
		return result.conn, result.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// search starts one host after another, each when the one before has failed or had its head start.
func (h *hosts) search() outcome {
	ctx, cancel := context.WithCancel(h.open)
	defer cancel()
	over := make(chan struct{})
	defer close(over)

	outcomes := make(chan outcome)
	try := func(host int) {
		conn, err := h.connectors[host].Connect(ctx)
		result := outcome{host, conn, err}
		select {
		case outcomes <- result:
		case <-over:
			result.discard()
		}
	}
	first := int(h.preferred.Load())
	var failures []error
	for started := 0; len(failures) < len(h.connectors); {
		if started < len(h.connectors) {
			go try((first + started) % len(h.connectors))
			started++
		}
		select {
		case result := <-outcomes:
			if result.err == nil {
				h.preferred.Store(int64(result.host))
				return result
			}
			failures = append(failures, result.err)
		case <-time.After(headStart):
		}
	}
	return outcome{err: errors.Join(failures...)}
}

func (o outcome) discard() {
	if o.err == nil {
		_ = o.conn.Close() // Nobody has used it.
	}
}

func (h *hosts) Driver() driver.Driver {
	return stdlib.GetDefaultDriver()
}

// Close is called by the pool's.
func (h *hosts) Close() error {
	h.close()
	return nil
}

// connectorsByHost splits pgx's list of attempts, in which a host stands twice if TLS is optional.
func connectorsByHost(config *pgx.ConnConfig, setUp func(context.Context, *pgx.Conn) error) []driver.Connector {
	first := &pgconn.FallbackConfig{Host: config.Host, Port: config.Port, TLSConfig: config.TLSConfig}
	var configs []*pgx.ConnConfig
	for _, attempt := range append([]*pgconn.FallbackConfig{first}, config.Fallbacks...) {
		if len(configs) > 0 {
			last := configs[len(configs)-1]
			if last.Host == attempt.Host && last.Port == attempt.Port {
				last.Fallbacks = append(last.Fallbacks, attempt)
				continue
			}
		}
		one := config.Copy()
		one.Host, one.Port, one.TLSConfig, one.Fallbacks = attempt.Host, attempt.Port, attempt.TLSConfig, nil
		configs = append(configs, one)
	}
	connectors := make([]driver.Connector, len(configs))
	for i, one := range configs {
		connectors[i] = stdlib.GetConnector(*one, stdlib.OptionAfterConnect(setUp), stdlib.OptionResetSession(refuseReadOnly))
	}
	return connectors
}
