package apitest

import (
	"bufio"
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"
)

// Stream is an open subscription.
type Stream struct {
	t testing.TB
	// Events is closed at the end.
	Events chan Answer
	Close  func()
}

// Next waits for an event. At the end of the stream, its status is 0.
func (s *Stream) Next() Answer {
	s.t.Helper()
	select {
	case event := <-s.Events:
		return event
	case <-time.After(patience):
		s.t.Fatal("gave up waiting for an event")
		return Answer{}
	}
}

// read passes on events until next has no more, or the test ends.
func (c Client) read(end func(), next func() (string, bool)) *Stream {
	s := &Stream{c.T, make(chan Answer), end}
	c.T.Cleanup(end)
	go func() {
		defer close(s.Events)
		for body, ok := next(); ok; body, ok = next() {
			select {
			case s.Events <- Answer{Status: http.StatusOK, Body: body}:
			case <-c.T.Context().Done():
				return
			}
		}
	}()
	return s
}

// SSE subscribes over server-sent events. If the server cannot be reached, the stream just ends.
func (c Client) SSE(query string, variables Vars) *Stream {
	response, err := c.open(http.MethodPost, "/graphql", JSON(Vars{"query": query, "variables": variables}), "Accept", "text/event-stream")
	if err != nil {
		return c.read(func() {}, func() (string, bool) { return "", false })
	}
	lines := bufio.NewReader(response.Body)
	return c.read(func() { _ = response.Body.Close() }, func() (string, bool) {
		for {
			line, err := lines.ReadString('\n')
			if data, ok := strings.CutPrefix(line, "data: "); ok || err != nil {
				return data, err == nil
			}
		}
	})
}

// Dial opens a WebSocket and sends connection_init. The headers come in pairs.
func (c Client) Dial(headers ...string) (*websocket.Conn, error) {
	options := &websocket.DialOptions{Subprotocols: []string{"graphql-transport-ws"}, HTTPHeader: http.Header{}, HTTPClient: c.HTTP}
	for i := 0; i < len(headers); i += 2 {
		options.HTTPHeader.Set(headers[i], headers[i+1])
	}
	conn, _, err := websocket.Dial(c.T.Context(), c.URL+"/graphql", options) //nolint:bodyclose // Dial does.
	if err != nil {
		return nil, err
	}
	c.T.Cleanup(func() { _ = conn.CloseNow() })
	conn.SetReadLimit(-1)
	if err := wsjson.Write(c.T.Context(), conn, Vars{"type": "connection_init", "payload": Vars{"Authorization": "Bearer " + c.Token}}); err != nil {
		return nil, err
	}
	_, _, err = conn.Read(c.T.Context())
	return conn, err
}

// WebSocket subscribes over graphql-transport-ws. Nothing tells when the server has begun, so give a cursor.
func (c Client) WebSocket(query string, variables Vars) *Stream {
	c.T.Helper()
	conn, err := c.Dial()
	if err == nil {
		err = wsjson.Write(c.T.Context(), conn, Vars{"type": "subscribe", "id": "1", "payload": Vars{"query": query, "variables": variables}})
	}
	if err != nil {
		c.T.Fatal(err)
	}
	hasFailed := false
	return c.read(func() { _ = conn.CloseNow() }, func() (string, bool) {
		for !hasFailed {
			var message struct {
				Type    string
				Payload json.RawMessage
			}
			switch err := wsjson.Read(c.T.Context(), conn, &message); {
			case err != nil || message.Type == "complete":
				return "", false
			case message.Type == "ping":
				_ = wsjson.Write(c.T.Context(), conn, Vars{"type": "pong"})
			case message.Type == "error":
				hasFailed = true
				return `{"errors":` + string(message.Payload) + `}`, true
			default:
				return string(message.Payload), true
			}
		}
		return "", false
	})
}
