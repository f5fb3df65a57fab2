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

// The close codes of graphql-transport-ws. To make a client reconnect, close with 1001 or 1013 instead.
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

// socket is one WebSocket connection, with the operations that run on it.
type socket struct {
	*Server
	conn *websocket.Conn
	// isAcknowledged is set once connection_init has been accepted. Only the reading goroutine uses it.
	isAcknowledged bool
	initTimer      *time.Timer
	wire           *wire
	claim          *budget.Claim
	// messageSlots limits how many messages are handled at once. A message holds a slot until it is answered, or its subscription
	// begins. No message is read without a free slot, so responses cannot pile up for a client that sends but does not read.
	messageSlots chan struct{}
	// owesPong is set when we send a ping, and cleared by any message from the client.
	owesPong atomic.Bool

	mu         sync.Mutex
	operations map[string]*socketOperation
	// isClosing stops new operations from starting, so that finishOperations can wait for the running ones.
	isClosing  bool
	goroutines sync.WaitGroup
}

// ServeWebSocket serves GraphQL over a WebSocket, with the protocol graphql-transport-ws. Check the Origin header before calling it.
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
		return // Accept has already written the error response.
	}
	conn.SetReadLimit(web.MaxBody)
	c := &socket{Server: s, conn: conn, wire: recorder.wire, operations: map[string]*socketOperation{}}
	c.claim, c.messageSlots = budget.From(r.Context()), make(chan struct{}, budget.MessagesAtOnce)
	c.claim.KeepOpen()
	if conn.Subprotocol() != subprotocol {
		c.close(closeBadProtocol, "expected the subprotocol "+subprotocol)
		return
	}
	c.serve(s.Engine.WithHeaders(r.Context(), r.Header))
}

// serve runs the connection until either side closes it, and then waits for its operations to end.
func (c *socket) serve(ctx context.Context) {
	c.initTimer = time.AfterFunc(initTimeout, func() { c.close(closeInitTimeout, "Connection initialisation timeout") })
	defer c.initTimer.Stop()
	unwatch := context.AfterFunc(c.Stopping, func() {
		c.finishOperations()
		c.close(websocket.StatusGoingAway, "the server is stopping")
	})
	defer unwatch()

	ctx, cancel := context.WithCancel(ctx)
	go repeatKeepAlive(ctx, c.ping)
	c.readMessages(ctx)
	cancel()
	c.finishOperations()
	_ = c.conn.CloseNow() // It may be closed already.
}

// readMessages reads and dispatches the client's messages until the connection closes.
func (c *socket) readMessages(ctx context.Context) {
	for {
		_, reader, err := c.conn.Reader(ctx)
		if err != nil {
			return
		}
		c.owesPong.Store(false)
		operation := c.newOperation(ctx)
		received, err := readMessage(operation.ctx, reader)
		if err == nil && received.Type == "subscribe" && received.ID != "" {
			c.subscribe(operation, received)
			continue
		}
		operation.release()
		switch {
		case errors.Is(err, budget.ErrFull): // Close, since an error message needs an id that we have not read.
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

// readMessage reads and decodes one message, and counts its size against the context's budget claim.
// It needs no timeout: if a message stalls, the unanswered pings close the connection.
func readMessage(ctx context.Context, reader io.Reader) (received message, err error) {
	data, err := io.ReadAll(budget.From(ctx).Meter(reader))
	if err != nil {
		return received, err
	}
	// encoding/json would silently replace invalid Unicode.
	if !utf8.Valid(data) || charset.HasLoneSurrogate(string(data)) || json.Unmarshal(data, &received) != nil {
		return received, errNoJSON
	}
	return received, nil
}

// acknowledge handles connection_init, and returns the context for later operations. It takes the token from the payload,
// if there is one, since browsers cannot set a header on a WebSocket. Sockets stay open for long, so each needs a valid token.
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

// ping sends a ping and returns true. If the client has sent nothing since the last ping, it disconnects and returns false.
func (c *socket) ping() bool {
	if c.owesPong.Swap(true) {
		_ = c.conn.CloseNow() // The client is gone, so skip the closing handshake.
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
	c.wire.beginClose()
	_ = c.conn.Close(code, reason) // The connection is closed even if the client does not answer.
}
