package server_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"crypto/rand"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"flsusers/internal/routelist"
	"flsusers/server"
	. "flsusers/server/apitest"
)

const formType = "application/x-www-form-urlencoded"

func packed(text string) string {
	var out bytes.Buffer
	writer := gzip.NewWriter(&out)
	_, _ = io.WriteString(writer, text)
	_ = writer.Close()
	return out.String()
}

// caller sends its token in both ways, so that it counts on every route. It follows no redirect.
type caller struct{ Client }

func callerFor(api *API, userID string) caller {
	c := caller{NewClient(api.T, api.URL, "")}
	c.HTTP.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	if userID != "" {
		c.Token = api.As(userID).Token
	}
	return c
}

// send leaves a stream after its headers.
func (c caller) send(route routelist.Route, body string, headers ...string) Answer {
	request, _ := http.NewRequestWithContext(c.T.Context(), route.Method, c.URL+route.Path, strings.NewReader(body))
	request.Header.Set("Content-Type", formType)
	if c.Token != "" {
		headers = append(headers, "Authorization", "Bearer "+c.Token, "Cookie", "flsusers_session="+c.Token)
	}
	for pair := range slices.Chunk(headers, 2) {
		request.Header.Set(pair[0], pair[1])
	}
	response, err := c.HTTP.Do(request)
	if err != nil {
		return Answer{Body: err.Error()}
	}
	defer response.Body.Close()
	var content []byte
	if !strings.HasPrefix(response.Header.Get("Content-Type"), "text/event-stream") {
		content, _ = io.ReadAll(response.Body)
	}
	return Answer{Status: response.StatusCode, Header: response.Header, Body: string(content)}
}

// begin posts to /graphql, and reads no more than the first line of the answer.
func (c caller) begin(headers, body string) (conn net.Conn, status string) {
	conn, err := new(net.Dialer).DialContext(c.T.Context(), "tcp", strings.TrimPrefix(c.URL, "http://"))
	if err != nil {
		c.T.Fatal(err)
	}
	c.T.Cleanup(func() { _ = conn.Close() })
	_, _ = fmt.Fprintf(conn, "POST /graphql HTTP/1.1\r\nHost: fls\r\nAuthorization: Bearer %s\r\nContent-Type: application/json\r\n%s\r\n%s",
		c.Token, headers, body)
	status, _ = bufio.NewReader(conn).ReadString('\n')
	return conn, status
}

var (
	postGraphQL = routelist.Route{Method: "POST", Path: "/graphql"}
	largeForm   = "padding=" + strings.Repeat("x", 100_000)
)

// fillShare stalls requests until the open part of the budget and the caller's share are taken.
// Their weight is in their headers, so each is counted by the time that the service asks for its body.
func (c caller) fillShare() (stalled []net.Conn) {
	for _, lines := range []int{10_000, 2000, 1100} {
		for status := ""; !strings.Contains(status, "503"); {
			var conn net.Conn
			conn, status = c.begin("Expect: 100-continue\r\nContent-Length: 10\r\n"+strings.Repeat("A: b\r\n", lines), "")
			if stalled = append(stalled, conn); len(stalled) > 200 {
				c.T.Fatal("there is no end to the budget")
			}
		}
	}
	return stalled
}

// everyRoute leaves out the probes, which are not to depend on the budget.
func everyRoute(api *API) []routelist.Route {
	stranger := callerFor(api, "")
	exists := func(r routelist.Route) bool {
		status := stranger.send(r, "").Status
		return status != 404 && status != 405 && status != 307 && r.Path != "/healthz" && r.Path != "/readyz"
	}
	routes, err := routelist.All(os.DirFS(".."), api.Get("/help/openapi.json").Body, Sample, exists)
	Equal(api.T, err, nil)
	Contains(api.T, fmt.Sprint(routes), "POST /graphql", "PUT /api/v1/users/"+Sample, "POST /Token", "POST /console/sign-in/code",
		"GET /console/authorize", "GET /console/users/"+Sample+"/data.json", "POST /oidc/authorize", "GET /help", "GET / ")
	return routes
}

func TestEveryRouteKeepsToTheBudget(t *testing.T) {
	t.Parallel()
	api := Start(t)
	routes := everyRoute(api)
	packedForm := packed("padding=" + strings.Repeat("x", 1<<20-8))
	for _, userID := range []string{"", ClubAdmin} {
		flooder := callerFor(api, userID)
		stalled := flooder.fillShare()
		for _, route := range routes {
			for kind, answer := range map[string]Answer{
				"large":      flooder.send(route, largeForm),
				"packed":     flooder.send(route, packedForm, "Content-Encoding", "gzip"),
				"many parts": flooder.send(route, strings.Repeat("[", 10_000)),
			} {
				Equal(t, []any{answer.Status, answer.Header.Get("Retry-After")}, []any{503, "2"}, userID, route, kind, answer.Body)
			}
			// Each has a session of its own, since some routes end it.
			neighbours := callerFor(api, OtherAdmin).send(route, largeForm)
			Equal(t, neighbours.Status == 503, false, userID, route, "another caller's")
			if len(neighbours.Body) < 50_000 {
				Equal(t, callerFor(api, userID).send(route, "").Status == 503, false, userID, route, "small")
			}
		}
		Equal(t, api.As(ClubAdmin).Update(Pilot, Vars{"remarks": "small" + userID}).Outcome(), "ok")
		Equal(t, api.SignIn("pilot", "demo-password").Outcome(), "ok")
		for _, conn := range stalled {
			_ = conn.Close()
		}
		Eventually(t, "there is room again", func() bool { return flooder.send(postGraphQL, largeForm).Status != 503 })
	}
}

func TestEachDoorRefusesInItsOwnFormat(t *testing.T) {
	t.Parallel()
	stranger := callerFor(Start(t), "")
	stranger.fillShare()
	send := func(path string, headers ...string) Answer {
		return stranger.send(routelist.Route{Method: "POST", Path: path}, largeForm, headers...)
	}
	Equal(t, send("/graphql").Get("errors.0.extensions.reason"), "OVERLOADED")
	Contains(t, send("/api/v1/users", "Accept", "application/xml").Body, "<Error><Message>The service is overloaded.")
	Equal(t, send("/oidc/token").Get("error"), "temporarily_unavailable")
	Contains(t, send("/console/sign-in", "Accept-Language", "fr").Body, "Le service ne peut pas répondre")
}

func TestUnreadAnswersCountOnEveryRoute(t *testing.T) {
	t.Parallel()
	api := Start(t)
	routes := everyRoute(api)
	remarks := strings.Repeat("x", 900_000)
	api.Update(Sample, Vars{"remarks": remarks})
	aliases := ""
	for i := range 20 { // More than the system's buffers take.
		aliases += fmt.Sprint(" r", i, ": remarks")
	}
	query := JSON(Vars{"query": `{ user(id: "` + Sample + `") {` + aliases + `} }`})
	unread, status := callerFor(api, ClubAdmin).begin(fmt.Sprint("Content-Length: ", len(query), "\r\n"), query)
	Contains(t, status, "200 OK")
	callerFor(api, "").fillShare() // This takes the open part.

	var refused []string
	for _, route := range slices.DeleteFunc(routes, func(r routelist.Route) bool { return r.Method != "GET" }) {
		answer := callerFor(api, ClubAdmin).send(route, "")
		Equal(t, len(answer.Body) <= 72<<10, true, route)
		if answer.Status == 503 {
			refused = append(refused, route.Path)
		}
	}
	Contains(t, fmt.Sprint(refused), "/api/v1/users/"+Sample, "/api/v1/auditlogs/User", "/console/users/"+Sample+" ", "/data.json")
	read := `{ user(id: "` + Sample + `") { remarks } }`
	Equal(t, api.As(ClubAdmin).WebSocket(read, nil).Next().Outcome(), "UNAVAILABLE")
	Equal(t, api.GraphQL(read, nil).Text("data.user.remarks") == remarks, true, "another caller's")

	Equal(t, unread.Close(), nil)
	Eventually(t, "there is room again", func() bool { return api.As(ClubAdmin).GraphQL(read, nil).Status == 200 })
}

func TestWebSocketMessagesCount(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := callerFor(api, Pilot)
	pilot.fillShare()
	closeCode := func(c Client) int {
		conn, err := c.Dial()
		Equal(t, err, nil)
		Equal(t, conn.Write(t.Context(), websocket.MessageText, []byte(JSON(Vars{"type": "unknown", "payload": largeForm}))), nil)
		for err == nil {
			_, _, err = conn.Read(t.Context())
		}
		return int(websocket.CloseStatus(err))
	}
	Equal(t, []int{closeCode(pilot.Client), closeCode(api.Client)}, []int{1013, 4400})
	Equal(t, pilot.WebSocket(`{ viewer { userName } }`, nil).Next().Text("data.viewer.userName"), "pilot")
}

func TestNoRouteStoresOrRedirectsMuchForAStranger(t *testing.T) {
	t.Parallel()
	api := Start(t, StartMailServer(t, "smtp").Use)
	app, stranger := api.NewApp(nil), callerFor(api, "")
	stored := func() int {
		size, _ := strconv.Atoi(api.SQL("SELECT coalesce(sum(100 + coalesce(length(outcome), 0)), 0) FROM submissions"))
		return size
	}
	for _, route := range slices.DeleteFunc(everyRoute(api), func(r routelist.Route) bool { return r.Method == "GET" }) {
		for _, length := range []int{5000, 20_000, 100_000} {
			long := "/users?q=" + strings.Repeat("x", length)
			form := url.Values{"once": {rand.Text()}, "next": {long}, "state": {long}, "nameOrEmail": {"nobody"}, "client_id": {app.ID}}
			before := stored()
			answer := stranger.send(route, form.Encode())
			Equal(t, stored()-before <= 2<<10, true, route, length)
			Equal(t, answer.Status != 0 && answer.Status < 500 && len(answer.Header.Get("Location")) <= 64<<10, true, route, length)
		}
	}
	bomb := packed("state=" + strings.Repeat("x", 1_000_000))
	refusal := stranger.send(routelist.Route{Method: "POST", Path: "/oidc/authorize"}, bomb, "Content-Encoding", "gzip")
	Equal(t, []any{refusal.Status, refusal.Get("error")}, []any{400, "invalid_request"})
}

func TestVeryManyHeadersAreRefusedAsTheyArrive(t *testing.T) {
	t.Parallel()
	api := Start(t)
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	Equal(t, err, nil)
	host, stopped := server.Listen(server.Listeners{Public: listener}, time.Minute, slog.New(slog.DiscardHandler)), make(chan error)
	go func() { stopped <- host.Run(t.Context(), api.Server, 0) }()
	t.Cleanup(func() { Equal(t, <-stopped, nil) })

	c := caller{NewClient(t, "http://"+listener.Addr().String(), api.Token)}
	conn, status := c.begin(strings.Repeat("A: b\r\n", 1000)+"Never: ends", "")
	Contains(t, status, "431")
	Equal(t, conn.Close(), nil)
	for range 3 {
		Equal(t, c.Do("POST", "/graphql", strings.Repeat("\n", 20_000)+`{"query": "{ viewer { id } }"}`).Outcome(), "ok", "lines of the body")
	}
}
