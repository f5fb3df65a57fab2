package dbtest

import (
	"bytes"
	"io"
	"net"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// Proxy stands between a service and its real database, to make the way there fail.
type Proxy struct {
	// URL reaches the database through the proxy.
	URL string
	// Statements counts those that were executed.
	Statements atomic.Int64
	// Connections counts those that were accepted.
	Connections atomic.Int64
	// Delay is added to everything that is sent to the database, in nanoseconds.
	Delay atomic.Int64

	mu      sync.Mutex
	resumed *sync.Cond
	state   ProxyState
	conns   []net.Conn
	// severed connections stay open, and carry nothing.
	severed map[io.Reader]bool
	// oldName is replaced by newName in what is sent to the database.
	oldName, newName []byte
}

// ProxyState is what a proxy does with traffic.
type ProxyState int

// The states.
const (
	Passing ProxyState = iota
	// Hanging accepts connections and holds everything back.
	Hanging
	// Away closes every connection.
	Away
)

// NewProxy listens on loopback for the length of the test.
func NewProxy(t testing.TB, databaseURL string) *Proxy {
	t.Helper()
	config, err := pgconn.ParseConfig(databaseURL)
	if err != nil {
		t.Fatal(err)
	}
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	through := url.URL{
		Scheme: "postgres", User: url.UserPassword(config.User, config.Password), Host: listener.Addr().String(),
		Path: config.Database, RawQuery: "sslmode=disable",
	}
	p := &Proxy{URL: through.String(), severed: map[io.Reader]bool{}}
	p.resumed = sync.NewCond(&p.mu)
	t.Cleanup(func() {
		_ = listener.Close()
		p.Set(Away)
	})
	network, address := pgconn.NetworkAddress(config.Host, config.Port)
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			p.Connections.Add(1)
			server, err := new(net.Dialer).DialContext(t.Context(), network, address)
			if err != nil {
				_ = client.Close()
				continue
			}
			p.mu.Lock()
			p.conns = append(p.conns, client, server)
			p.mu.Unlock()
			go p.forward(client, server, true)
			go p.forward(server, client, false)
		}
	}()
	return p
}

// Set changes what happens to traffic from now on.
func (p *Proxy) Set(state ProxyState) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.state = state
	p.resumed.Broadcast()
	if state == Away {
		for _, conn := range p.conns {
			_ = conn.Close()
		}
		p.conns = nil
	}
}

// Sever silences the present connections for good, as when a host loses power. New ones work.
func (p *Proxy) Sever() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, conn := range p.conns {
		p.severed[conn] = true
	}
}

// Rename sends clients who ask for one database to another, whose name is as long. Call it before they connect.
func (p *Proxy) Rename(oldName, newName string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.oldName, p.newName = []byte(oldName), []byte(newName)
}

// execute is the protocol's message that runs a statement.
var execute = []byte("E\x00\x00\x00\x09\x00\x00\x00\x00\x00")

func (p *Proxy) forward(from, to io.ReadWriteCloser, toDatabase bool) {
	defer to.Close()
	defer from.Close()
	buffer := make([]byte, 64<<10)
	for {
		n, err := from.Read(buffer)
		if err != nil || !p.awaitPassage(from) {
			return
		}
		if toDatabase {
			time.Sleep(time.Duration(p.Delay.Load()))
			p.Statements.Add(int64(bytes.Count(buffer[:n], execute)))
			copy(buffer, bytes.ReplaceAll(buffer[:n], p.oldName, p.newName))
		}
		if _, err := to.Write(buffer[:n]); err != nil {
			return
		}
	}
}

func (p *Proxy) awaitPassage(from io.Reader) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.state == Hanging || p.state == Passing && p.severed[from] {
		p.resumed.Wait()
	}
	return p.state == Passing
}
