package budget

import (
	"bytes"
	"io"
	"net"
	"net/http"
	"sync/atomic"
)

// maxHeadLines is far more than any client sends.
const maxHeadLines = 200

const tooManyLines = "HTTP/1.1 431 Request Header Fields Too Large\r\n" +
	"Content-Type: text/plain; charset=utf-8\r\nConnection: close\r\n\r\n" +
	"The request has more than the limit of 200 headers.\n"

// LimitHeads refuses a request with very many headers, while they arrive. The listener must carry plain HTTP for this server.
// net/http limits only their bytes, and turns 64 KiB of tiny headers into a megabyte before the gate sees the request.
func LimitHeads(server *http.Server, listener net.Listener) net.Listener {
	server.ConnState = func(conn net.Conn, state http.ConnState) {
		if counted, ok := conn.(*headCounter); ok {
			counted.lines.Store(0)
			counted.isPastHead.Store(state == http.StateActive || state == http.StateHijacked)
		}
	}
	return headListener{listener}
}

type headListener struct{ net.Listener }

func (l headListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if overTCP, ok := conn.(*net.TCPConn); ok {
		return &headCounter{TCPConn: overTCP}, err
	}
	return conn, err
}

// headCounter counts the lines that arrive until net/http has a request's head.
type headCounter struct {
	*net.TCPConn
	lines      atomic.Int64
	isPastHead atomic.Bool
}

// Read refuses only when it is asked for more, since the last bytes may have been the start of the body.
func (c *headCounter) Read(into []byte) (int, error) {
	if c.isPastHead.Load() {
		return c.TCPConn.Read(into)
	}
	if c.lines.Load() > maxHeadLines {
		_, _ = io.WriteString(c.TCPConn, tooManyLines) // The connection ends either way.
		_ = c.CloseWrite()
		return 0, io.EOF
	}
	n, err := c.TCPConn.Read(into)
	c.lines.Add(int64(bytes.Count(into[:n], []byte("\n"))))
	return n, err
}
