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

// headStart is how long we wait for a host's answer before also trying the next host.
const headStart = 250 * time.Millisecond

// hosts is a driver.Connector for several hosts. It first tries the host that worked last.
type hosts struct {
	connectors []driver.Connector
	preferred  atomic.Int64
	// poolCtx is cancelled when the pool is closed.
	poolCtx context.Context
	cancel  context.CancelFunc
}

// dialResult is the result of one attempt to connect to a host.
type dialResult struct {
	host int
	conn driver.Conn
	err  error
}

// Connect connects to the first host that accepts. If the caller runs out of time, the search continues in the background,
// so that the next caller starts with the right host.
func (h *hosts) Connect(ctx context.Context) (driver.Conn, error) {
	found := make(chan dialResult)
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

// search returns the first connection that succeeds. It tries the hosts in turn, and starts each attempt
// when an earlier attempt has failed or headStart has passed.
func (h *hosts) search() dialResult {
	ctx, cancel := context.WithCancel(h.poolCtx)
	defer cancel()
	over := make(chan struct{})
	defer close(over)

	outcomes := make(chan dialResult)
	try := func(host int) {
		conn, err := h.connectors[host].Connect(ctx)
		result := dialResult{host, conn, err}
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
	return dialResult{err: errors.Join(failures...)}
}

func (o dialResult) discard() {
	if o.err == nil {
		_ = o.conn.Close() // Nobody has used it.
	}
}

func (h *hosts) Driver() driver.Driver {
	return stdlib.GetDefaultDriver()
}

// Close cancels any search that is still running. The pool calls it when the pool is closed.
func (h *hosts) Close() error {
	h.cancel()
	return nil
}

// connectorsByHost returns one connector for each host. It groups pgx's list of attempts, which has a host twice if TLS is optional.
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
