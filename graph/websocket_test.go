package graph_test

import (
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	. "flsusers/server/apitest"
)

func dialBare(t *testing.T, api *API, messages ...string) *websocket.Conn {
	t.Helper()
	options := &websocket.DialOptions{Subprotocols: []string{"graphql-transport-ws"}}
	conn, _, err := websocket.Dial(t.Context(), api.URL+"/graphql", options) //nolint:bodyclose // Dial does.
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.CloseNow() })
	for _, message := range messages {
		Equal(t, conn.Write(t.Context(), websocket.MessageText, []byte(message)), nil)
	}
	return conn
}

const (
	initMessage  = `{"type":"connection_init","payload":{"Authorization":"Bearer demo"}}`
	watchMessage = `{"type":"subscribe","id":"1","payload":{"query":"subscription { userChanged { cursor } }"}}`
)

func TestCloseCodesFollowTheProtocol(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, c := range []struct {
		messages []string
		code     int
	}{
		{[]string{initMessage, watchMessage, watchMessage}, 4409},
		{[]string{watchMessage}, 4401},
		{[]string{initMessage, initMessage}, 4429},
		{[]string{`{"type":"connection_init"}`}, 4403},
		{[]string{`nonsense`}, 4400},
		{[]string{`{"type":"connection_init","payload":5}`}, 4400},
		{[]string{initMessage, `{"type":"start","id":"1"}`}, 4400},
		{[]string{initMessage, `{"type":"subscribe","payload":{"query":"{ __typename }"}}`}, 4400},
		{[]string{initMessage, `{"type":"subscribe","id":"1"}`}, 4400},
		{[]string{initMessage, `{"type":"subscribe","id":"1","payload":{"query":5}}`}, 4400},
		{[]string{initMessage, `{"type":"complete"}`}, 4400},
		{nil, 4408},
	} {
		conn := dialBare(t, api, c.messages...)
		var err error
		for err == nil {
			_, _, err = conn.Read(t.Context())
		}
		Equal(t, websocket.CloseStatus(err), c.code, c.messages)
	}
}

func TestAnErrorEndsAnOperationAndFreesItsID(t *testing.T) {
	t.Parallel()
	conn := dialBare(t, Start(t), initMessage)
	expect := func(types ...string) {
		t.Helper()
		for _, want := range types {
			_, message, err := conn.Read(t.Context())
			Equal(t, []any{Answer{Body: string(message)}.Get("type"), err}, []any{want, nil}, string(message))
		}
	}
	send := func(message string) { Equal(t, conn.Write(t.Context(), websocket.MessageText, []byte(message)), nil) }
	run := func(query string) { send(JSON(Vars{"type": "subscribe", "id": "1", "payload": Vars{"query": query}})) }
	expect("connection_ack")
	run(`{ nothing }`)
	expect("error")
	run(`subscription { userChanged(after: "junk") { cursor } }`)
	expect("error")
	send(watchMessage)
	send(`{"type":"complete","id":"1"}`)
	run(`{ __typename }`)
	expect("next", "complete")
	send(`{"type":"ping"}`)
	expect("pong")
}

func TestASocketIsClosedOnAClientThatStopsInMidFrame(t *testing.T) {
	t.Parallel()
	api := Start(t)
	conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(api.URL, "http://"))
	Equal(t, err, nil)
	defer conn.Close()
	const halfAFrame = "\x81\xe4mask"
	_, _ = io.WriteString(conn, "GET /graphql HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"+
		"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"+halfAFrame)
	_ = conn.SetReadDeadline(time.Now().Add(time.Minute))
	answer, err := io.ReadAll(conn)
	Equal(t, err, nil)
	Contains(t, string(answer), "101 Switching", "expected the subprotocol")
}
