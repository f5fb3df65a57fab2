package transport

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"sync"
	"sync/atomic"
	"time"
	"unicode/utf8"

	gqlgen "github.com/99designs/gqlgen/graphql/handler/transport"
	"github.com/coder/websocket"

	"flsusers/graph/internal/fault"
	"flsusers/internal/budget"
	"flsusers/internal/charset"
	"flsusers/internal/telemetry"
	"flsusers/internal/web"
)

const (
	subprotocol = "graphql-transport-ws"
	initTimeout = 10 * time.Second
)

// The close codes of the protocol. To have a client reconnect, use 1001 or 1013 instead.
const (
	closeBadMessage   websocket.StatusCode = 4400
	closeUnauthorized websocket.StatusCode = 4401
	closeForbidden    websocket.StatusCode = 4403
	closeBadProtocol  websocket.StatusCode = 4406
	closeInitTimeout  websocket.StatusCode = 4408
	closeDuplicateID  websocket.StatusCode = 4409
	closeSecondInit   websocket.StatusCode = 4429
)

type message struct {
	Type    string          `json:"type"`
	ID      string          `json:"id"`
	Payload json.RawMessage `json:"payload"`
}

// socket is one connection.
type socket struct {
	*Server
	conn *websocket.Conn
	// isAcknowledged belongs to the reading goroutine.
	isAcknowledged bool
	initTimer      *time.Timer
	wire           *wire
	claim          *budget.Claim
	// underWay holds a place for each message until it is answered, or its subscription begins.
	// Without a free place no message is read, so nothing piles up for a client that asks and does not read.
	underWay chan struct{}
	// owesPong is set by each ping of ours, and cleared by anything that the client sends.
	owesPong atomic.Bool

	mu         sync.Mutex
	operations map[string]*running
	// isClosing refuses new operations, so that running can be waited for.
	isClosing bool
	running   sync.WaitGroup
}

// ServeWebSocket speaks graphql-transport-ws. The caller has checked the origin.
func (s *Server) ServeWebSocket(w http.ResponseWriter, r *http.Request) {
	s.sockets.Add(1)
	defer s.sockets.Done()
	telemetry.RequestFrom(r.Context()).SetLongLived()
	if !budget.From(r.Context()).IsSmall() {
		s.Refuse(w, r, http.StatusRequestEntityTooLarge, "The request for a WebSocket is larger than the limit of 64 KiB.")
		return
	}
	recorder := &hijackRecorder{ResponseWriter: w}
	conn, err := websocket.Accept(recorder, r, &websocket.AcceptOptions{Subprotocols: []string{subprotocol}, InsecureSkipVerify: true})
	if err != nil {
		return // Accept has answered.
	}
	conn.SetReadLimit(web.MaxBody)
	c := &socket{Server: s, conn: conn, wire: recorder.wire, operations: map[string]*running{}}
	c.claim, c.underWay = budget.From(r.Context()), make(chan struct{}, budget.MessagesAtOnce)
	c.claim.KeepOpen()
	if conn.Subprotocol() != subprotocol {
		c.close(closeBadProtocol, "expected the subprotocol "+subprotocol)
		return
	}
	c.serve(s.Engine.Admit(r.Context(), r.Header))
}

func (c *socket) serve(ctx context.Context) {
	c.initTimer = time.AfterFunc(initTimeout, func() { c.close(closeInitTimeout, "Connection initialisation timeout") })
	defer c.initTimer.Stop()
	unwatch := context.AfterFunc(c.Stopping, func() {
		c.finishOperations()
		c.close(websocket.StatusGoingAway, "the server is stopping")
	})
	defer unwatch()

	ctx, cancel := context.WithCancel(ctx)
	go repeat(ctx, c.ping)
	c.readMessages(ctx)
	cancel()
	c.finishOperations()
	_ = c.conn.CloseNow() // It may be closed already.
}

func (c *socket) readMessages(ctx context.Context) {
	for {
		_, reader, err := c.conn.Reader(ctx)
		if err != nil {
			return
		}
		c.owesPong.Store(false)
		operation := c.newRunning(ctx)
		received, err := readMessage(operation.ctx, reader)
		if err == nil && received.Type == "subscribe" && received.ID != "" {
			c.subscribe(operation, received)
			continue
		}
		operation.release()
		switch {
		case errors.Is(err, budget.ErrFull): // An error would need the message's id, which has not been read.
			c.close(websocket.StatusTryAgainLater, fault.Unavailable)
		case errors.Is(err, errNoJSON):
			c.close(closeBadMessage, err.Error())
		case err != nil:
			return
		case received.Type == "connection_init":
			ctx = c.acknowledge(ctx, received)
		case received.Type == "ping":
			c.send([]byte(`{"type":"pong"}`))
		case received.Type == "pong":
		case received.Type == "complete" && received.ID != "":
			c.cancel(received.ID)
		default:
			c.close(closeBadMessage, "the message has an unknown type, or lacks its id")
		}
	}
}

var errNoJSON = errors.New("the message is not a JSON object in valid Unicode")

// readMessage counts the message against the context's claim. One that stalls is ended by the next pings.
func readMessage(ctx context.Context, reader io.Reader) (received message, err error) {
	data, err := io.ReadAll(budget.From(ctx).Meter(reader))
	if err != nil {
		return received, err
	}
	// encoding/json would garble such text without a word.
	if !utf8.Valid(data) || charset.HasLoneSurrogate(string(data)) || json.Unmarshal(data, &received) != nil {
		return received, errNoJSON
	}
	return received, nil
}

// acknowledge takes the token from connection_init, since browsers cannot set the header.
// A socket stays open for long, so only someone with a token may have one.
func (c *socket) acknowledge(ctx context.Context, init message) context.Context {
	if c.isAcknowledged {
		c.close(closeSecondInit, "Too many initialisation requests")
		return ctx
	}
	c.initTimer.Stop()
	var payload gqlgen.InitPayload
	if init.Payload != nil && json.Unmarshal(init.Payload, &payload) != nil {
		c.close(closeBadMessage, "the payload of connection_init must be an object")
		return ctx
	}
	if authorization := payload.Authorization(); authorization != "" {
		ctx = c.Engine.Authorize(ctx, authorization)
		c.claim.Authorize(ctx, authorization)
	}
	refusal := c.Engine.CheckToken(ctx)
	switch {
	case refusal == nil:
		c.isAcknowledged = true
		c.send([]byte(`{"type":"connection_ack"}`))
	case fault.Code(refusal) == fault.Unauthenticated:
		c.close(closeForbidden, fault.Unauthenticated)
	default:
		c.close(websocket.StatusTryAgainLater, fault.Code(refusal))
	}
	return ctx
}

// ping drops a client that has not answered the last one.
func (c *socket) ping() bool {
	if c.owesPong.Swap(true) {
		_ = c.conn.CloseNow() // Nobody is there to tell.
		return false
	}
	c.send([]byte(`{"type":"ping"}`))
	return true
}

// send writes one message. A failure closes the connection, which the reading goroutine notices.
func (c *socket) send(parts ...[]byte) {
	ctx, cancel := context.WithTimeout(context.Background(), writeTimeout)
	defer cancel()
	if c.conn.Write(ctx, websocket.MessageText, bytes.Join(parts, nil)) != nil {
		_ = c.conn.CloseNow()
	}
}

func (c *socket) close(code websocket.StatusCode, reason string) {
	c.wire.windDown()
	_ = c.conn.Close(code, reason) // The connection is closed even if the client does not answer.
}
