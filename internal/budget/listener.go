package budget

import (
	"bytes"
	"io"
	"net"
	"net/http"
	"sync/atomic"
)

// maxHeadLines limits the lines in a request's head (its request line and headers). It is far more than any client sends.
const maxHeadLines = 200

const tooManyLines = "HTTP/1.1 431 Request Header Fields Too Large\r\n" +
	"Content-Type: text/plain; charset=utf-8\r\nConnection: close\r\n\r\n" +
	"The request has more than the limit of 200 headers.\n"

// LimitHeads wraps the server's listener so that a request with too many headers is refused while they are still arriving.
// net/http limits only their total size, and turns 64 KiB of tiny headers into a megabyte before the gate sees the request.
// The listener must carry plain HTTP, without TLS.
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

// headCounter is a connection that counts the lines it receives until net/http has read a request's headers.
type headCounter struct {
	*net.TCPConn
	lines      atomic.Int64
	isPastHead atomic.Bool
}

// Read counts the lines that it reads, and answers 431 once there are too many. It checks the count only at the next call,
// which shows that the head is not complete yet: the lines of the last read may have been the start of the body.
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
