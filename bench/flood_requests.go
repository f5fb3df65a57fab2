package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"net/http"
	"strings"
	"time"

	"flsusers/internal/routelist"
)

const (
	benchPassword = "a long bench password"
	almostMaxBody = 1_040_000
	formType      = "application/x-www-form-urlencoded"
	jsonType      = "application/json"
)

// flooder administers a club of 200, and has remarks and a history of the costliest kind.
var (
	flooder      = id("watcher0")
	flooderToken = "INSERT INTO tokens VALUES (sha256('watcher0'), '" + flooder + "', 'infinity') ON CONFLICT DO NOTHING"
)

// prepareFloods returns the cursor from before the flooder's long history.
func (s *site) prepareFloods(ctx context.Context) (cursor string, err error) {
	c, err := dial(ctx, s.service.address, time.Minute)
	if err != nil {
		return "", err
	}
	defer c.conn.Close()
	if cursor, err = c.changeCursor(); err != nil {
		return "", err
	}
	setPassword := `mutation { setPassword(id: \"` + id("2") + `\", newPassword: \"` + benchPassword + `\") { userErrors { code } } }`
	steps := []exchange{graphQL(setPassword, "", "[]", 1)}
	for i := range 16 {
		steps = append(steps, setRemarks(flooder, fmt.Sprint(i)+strings.Repeat("<", 1_000_000)))
	}
	for _, step := range steps {
		if err := c.do(step); err != nil {
			return "", err
		}
	}
	const address = "'signer@example.org'"
	return cursor, s.exec(ctx, "UPDATE users SET notification_email = "+address+", email_key = "+address+" WHERE id = '"+id("2")+"'")
}

func setRemarks(user, remarks string) exchange {
	return graphQL("mutation($id: UUID!, $input: UpdateUserInput!) { updateUser(id: $id, input: $input) { userErrors { code } } }",
		`"id":"`+user+`","input":{"remarks":"`+remarks+`"}`, "[]", 1)
}

func signInBeside() exchange {
	signIn := signInAs("signer@example.org")
	signIn.want, signIn.times = `"userErrors":[]`, 1
	return signIn
}

func signInAs(name string) exchange {
	signIn := graphQL(`mutation { signIn(userName: \"`+name+`\", password: \"`+benchPassword+`\") { userErrors { code } } }`, "", "", 0)
	signIn.token = "none"
	return signIn
}

// floodsOf gives each route a flood from strangers and one from an administrator. /graphql gets many more.
func floodsOf(routes []routelist.Route, cursor string) (floods []flood) {
	for _, token := range []string{"none", "watcher0"} {
		for _, route := range routes {
			contentType, body := costliestBody(route)
			floods = append(floods, flood{route.String() + " as " + token, rawRequest(route, token, contentType, body), shortFlood})
		}
		add := func(name string, request []byte) {
			floods = append(floods, flood{name + " as " + token, request, longFlood})
		}
		post := routelist.Route{Method: http.MethodPost, Path: "/graphql"}
		for _, q := range costliestQueries() {
			add("/graphql, "+q[0], rawRequest(post, token, jsonType, q[1]))
		}
		add("/graphql, stalled", fmt.Appendf(nil, "%sContent-Length: %d\r\n\r\n%s",
			head(post, token, jsonType), almostMaxBody, strings.Repeat(" ", almostMaxBody-1)))
		headers := head(post, token, jsonType) + repeated(8000, "%x:\r\n")
		add("/graphql, many headers", []byte(headers+"Content-Length: 1\r\n\r\n"))
		add("/graphql, unfinished headers", []byte(headers))
		add("WebSocket, long messages", webSocket(token, 2, `{"query":"{ viewer { id } }","variables":{"a":[`+manyObjects+`]}}`))
		add("WebSocket, long events", webSocket(token, 1,
			`{"query":"subscription { userChanged(after: \"`+cursor+`\") { user { remarks } change { fields { before after } } } }"}`))
		add("WebSocket, long answers", webSocket(token, 40, `{"query":"{ viewer { remarks } }"}`))
	}
	return floods
}

var manyObjects = strings.Repeat(`{"a":1},`, 120_000) + "1"

func costliestBody(route routelist.Route) (contentType, body string) {
	long := strings.Repeat("'", almostMaxBody)
	switch {
	case route.Method == http.MethodGet || route.Method == http.MethodDelete:
		return "", ""
	case route.Path == "/graphql":
		return jsonType, `{"query":"{ viewer { id } }","variables":{"a":[` + manyObjects + `]}}`
	case strings.HasPrefix(route.Path, "/api/"):
		return jsonType, `{"Remarks":"long","UserRoleIds":[` + manyObjects + `]}`
	case strings.HasPrefix(route.Path, "/oidc/"):
		return formType, "state=" + long
	case route.Path == "/console/users/sheet":
		return formType, "cells=Name,Email%0A" + repeated(2000, "Pilot,%d@example.org"+strings.Repeat(",x", 98)+"%%0A")
	}
	return formType, "once=1&remarks=" + long
}

func costliestQueries() [][2]string {
	query := func(text string) string { return `{"query":"` + text + `"}` }
	const schema = "__schema { types { fields { args { name description type { name } } } } }"
	alias := strings.Repeat("a", 95)
	return [][2]string{
		{"passwords", signInAs("nobody").body},
		{"one long text", setRemarks(flooder, strings.Repeat("x", almostMaxBody)).body},
		{"a long answer", query("{ viewer { remarks } }")},
		{"the longest answer", query("{ viewer { history(first: 15) { nodes { fields { before after } } } } }")},
		{"the most fields", query("{ users(first: 500) { nodes { club {" + repeated(390, " "+alias+"%d: name") + "} } } }")},
		{"introspection", query("{" + repeated(12, " a%d: "+schema) + "}")},
		{"a chain of fragments", query("{ viewer { ...f0 } } fragment f150 on User { id }" + chain(150, "id ...f%d"))},
		{"doubling fragments", query("{ viewer { ...f0 } } fragment f14 on User { id }" + chain(14, "...f%d ...f%[1]d"))},
	}
}

// chain has each fragment hold the selection, which is a format for the number of the next.
func chain(length int, selection string) (fragments string) {
	for i := range length {
		fragments += fmt.Sprintf(" fragment f%d on User { %s }", i, fmt.Sprintf(selection, i+1))
	}
	return fragments
}

func repeated(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func head(route routelist.Route, token, contentType string) string {
	return fmt.Sprintf("%s HTTP/1.1\r\nHost: bench\r\nAuthorization: Bearer %s\r\nCookie: flsusers_session=%[2]s\r\nContent-Type: %s\r\n",
		route, token, contentType)
}

// rawRequest packs its body, so that all of it arrives at once.
func rawRequest(route routelist.Route, token, contentType, body string) []byte {
	if len(body) < 1000 {
		return fmt.Appendf(nil, "%sContent-Length: %d\r\n\r\n%s", head(route, token, contentType), len(body), body)
	}
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = writer.Write([]byte(body)) // A buffer takes everything.
	_ = writer.Close()
	const format = "%sContent-Encoding: gzip\r\nContent-Length: %d\r\n\r\n%s"
	return fmt.Appendf(nil, format, head(route, token, contentType), packed.Len(), &packed)
}

// webSocket is the handshake, and then the same operation several times.
func webSocket(token string, times int, payload string) []byte {
	request := []byte(head(routelist.Route{Method: http.MethodGet, Path: "/graphql"}, token, "") +
		"Connection: Upgrade\r\nUpgrade: websocket\r\n" +
		"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Protocol: graphql-transport-ws\r\n\r\n")
	request = appendFrame(request, `{"type":"connection_init"}`)
	for i := range times {
		request = appendFrame(request, fmt.Sprintf(`{"type":"subscribe","id":"%d","payload":%s}`, i, payload))
	}
	return request
}

// appendFrame writes a text frame with a length of eight bytes, and a mask of zeros.
func appendFrame(frames []byte, text string) []byte {
	frames = append(frames, 0x81, 0xff, 0, 0, 0, 0, 0, byte(len(text)>>16), byte(len(text)>>8), byte(len(text)))
	return append(append(frames, 0, 0, 0, 0), text...)
}
