package graph

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"time"
	"unicode/utf8"

	"github.com/99designs/gqlgen/graphql"
	"github.com/99designs/gqlgen/graphql/handler/transport"
	"github.com/coder/websocket"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"flsusers/db"
	"flsusers/internal/account"
)

const (
	socketInitTimeout = 10 * time.Second
	closeBadRequest   = 4400
	closeForbidden    = 4403
)

// ServeWebSocket speaks graphql-transport-ws. The caller has checked the origin.
func (s *Service) ServeWebSocket(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithCancel(withCredentials(r.Context(), r.Header.Get("Authorization"), account.GraphQL))
	defer cancel()
	defer context.AfterFunc(s.stopping, cancel)()

	conn, err := transport.CoderWebsocketImplementation{AcceptOptions: websocket.AcceptOptions{InsecureSkipVerify: true}}.
		Accept(w, r, transport.WebsocketAcceptOptions{Subprotocols: []string{"graphql-transport-ws"}})
	if err != nil {
		return // Accept has answered.
	}
	defer conn.Close()
	if conn.Subprotocol() == "" {
		_ = conn.WriteClose(transport.WebsocketCloseProtocolError, "expected the subprotocol graphql-transport-ws")
		return
	}
	transport.Websocket{
		Implementation:   &socket{limitedConn: conn.(limitedConn), service: s}, //nolint:forcetypeassert // gqlgen asserts the same.
		InitFunc:         s.initSocket,
		InitTimeout:      socketInitTimeout,
		PingPongInterval: keepAliveInterval,
		PayloadReadLimit: new(int64(maxBody)),
	}.Do(w, r.WithContext(ctx), socketExecutor{s.executor, s})
}

// initSocket takes the token from connection_init, since browsers cannot set the header.
// A socket stays open for long, so only someone with a token may have one.
func (s *Service) initSocket(ctx context.Context, payload transport.InitPayload) (context.Context, *transport.InitPayload, error) {
	if authorization := payload.Authorization(); authorization != "" {
		ctx = withCredentials(ctx, authorization, account.GraphQL)
	}
	bounded, cancel := context.WithTimeout(ctx, s.Timeout)
	defer cancel()
	_, err := s.store.Caller(bounded, credentials(ctx))
	if err == nil {
		return ctx, nil, nil
	}
	code := int(websocket.StatusTryAgainLater)
	if errors.Is(err, db.ErrUnauthenticated) {
		code = closeForbidden
	}
	reason := ErrorCode(s.fail(ctx, err))
	return transport.WithWebsocketCloseCode(transport.AppendCloseReason(ctx, reason), code), nil, errors.New(reason)
}

type limitedConn interface {
	transport.WebsocketConn
	transport.WebsocketReadLimiter
	transport.WebsocketReadDeadliner
}

// socket is an accepted connection that checks what it reads, and whose writes time out.
type socket struct {
	limitedConn
	service *Service
}

func (s *socket) Accept(http.ResponseWriter, *http.Request, transport.WebsocketAcceptOptions) (transport.WebsocketConn, error) {
	return s, nil
}

// NextReader refuses a message whose text encoding/json would garble.
func (s *socket) NextReader() (int, io.Reader, error) {
	kind, reader, err := s.limitedConn.NextReader()
	if err != nil {
		return kind, nil, err
	}
	message, err := io.ReadAll(reader)
	if !utf8.Valid(message) || hasLoneSurrogate(string(message)) {
		err = errors.Join(transport.ErrWebsocketClosed, s.WriteClose(closeBadRequest, "the message is not valid Unicode"))
	}
	return kind, bytes.NewReader(message), err
}

func (s *socket) WriteJSON(message any) error {
	defer time.AfterFunc(streamWriteTimeout, func() { _ = s.Close() }).Stop()
	return s.limitedConn.WriteJSON(message)
}

// WriteClose tells clients that a stopping replica is no normal end, so that they reconnect.
func (s *socket) WriteClose(code int, reason string) error {
	if s.service.stopping.Err() != nil {
		code, reason = int(websocket.StatusGoingAway), "the server is stopping"
	}
	return s.limitedConn.WriteClose(code, reason)
}

// socketExecutor refuses requests in the words that ServeHTTP uses.
type socketExecutor struct {
	graphql.GraphExecutor
	service *Service
}

func (e socketExecutor) CreateOperationContext(ctx context.Context, params *graphql.RawParams) (*graphql.OperationContext, gqlerror.List) {
	return e.service.prepare(ctx, params)
}
