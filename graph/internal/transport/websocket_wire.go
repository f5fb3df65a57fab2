package transport

import (
	"bufio"
	"net"
	"net/http"
	"os"
	"sync/atomic"
	"time"
)

// These limit the wait for a client's reply to our close frame. Without them, the WebSocket library would wait for ever
// for the rest of a partial frame, and would discard whatever the client still sends byte by byte, which is slow.
const (
	closeTimeout = 5 * time.Second
	closeBytes   = 8 << 10
)

// wire wraps the network connection under a WebSocket, to enforce closeTimeout and closeBytes once we begin to close it.
type wire struct {
	net.Conn
	isClosing        atomic.Bool
	readWhileClosing atomic.Int64
}

// beginClose starts applying closeTimeout and closeBytes to reads.
func (w *wire) beginClose() {
	w.isClosing.Store(true)
	_ = w.SetReadDeadline(time.Now().Add(closeTimeout)) // A broken connection fails the next read anyway.
}

func (w *wire) Read(into []byte) (int, error) {
	if w.readWhileClosing.Load() > closeBytes {
		// Wait before hanging up. Closing while the client still sends could reset the connection before our close frame arrives.
		time.Sleep(time.Second)
		return 0, os.ErrDeadlineExceeded
	}
	n, err := w.Conn.Read(into)
	if w.isClosing.Load() {
		w.readWhileClosing.Add(int64(n))
	}
	return n, err
}

// hijackRecorder wraps the connection in a wire when the WebSocket library hijacks it. The library does not expose its connection.
type hijackRecorder struct {
	http.ResponseWriter
	wire *wire
}

func (h *hijackRecorder) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	conn, buffers, err := http.NewResponseController(h.ResponseWriter).Hijack()
	h.wire = &wire{Conn: conn}
	return h.wire, buffers, err
}
