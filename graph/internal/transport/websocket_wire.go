package transport

import (
	"bufio"
	"net"
	"net/http"
	"os"
	"sync/atomic"
	"time"
)

// These bound the wait for a client's answer to our close frame. Without them the library would wait for ever
// for half a frame, and read away whatever the client still sends byte by byte, which is slow.
const (
	closeTimeout = 5 * time.Second
	closeBytes   = 8 << 10
)

// wire is the connection under a WebSocket.
type wire struct {
	net.Conn
	isClosing        atomic.Bool
	readWhileClosing atomic.Int64
}

func (w *wire) windDown() {
	w.isClosing.Store(true)
	_ = w.SetReadDeadline(time.Now().Add(closeTimeout)) // A broken connection fails the next read anyway.
}

func (w *wire) Read(into []byte) (int, error) {
	if w.readWhileClosing.Load() > closeBytes {
		time.Sleep(time.Second) // Hanging up at once on a client who still sends could destroy our close frame on its way.
		return 0, os.ErrDeadlineExceeded
	}
	n, err := w.Conn.Read(into)
	if w.isClosing.Load() {
		w.readWhileClosing.Add(int64(n))
	}
	return n, err
}

// hijackRecorder puts a wire under the library, which does not hand out its connection.
type hijackRecorder struct {
	http.ResponseWriter
	wire *wire
}

func (h *hijackRecorder) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	conn, buffers, err := http.NewResponseController(h.ResponseWriter).Hijack()
	h.wire = &wire{Conn: conn}
	return h.wire, buffers, err
}
