package server_test

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	"flsusers/db/dbtest"
	"flsusers/server"
	. "flsusers/server/apitest"
)

func TestTheDatabaseIsAwayOrHangs(t *testing.T) {
	t.Parallel()
	for name, state := range map[string]dbtest.ProxyState{"away": dbtest.Away, "hanging": dbtest.Hanging} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			proxy := dbtest.NewProxy(t, dbtest.Demo(t))
			api := Serve(t, proxy.URL, func(c *server.Config) { c.Timeout = 500 * time.Millisecond })
			proxy.Set(state)
			update := api.Update(Pilot, Vars{"remarks": "x"})
			Equal(t, update.Outcome(), "UNAVAILABLE")
			for _, answer := range []Answer{
				update, api.SignIn("pilot", "x"), api.Get("/api/v1/users/my"), api.Do("PUT", "/api/v1/users/"+Pilot, "{"),
				api.Do("POST", "/Token", "grant_type=password"), api.Get("/readyz"),
			} {
				Equal(t, []any{answer.Status, answer.Header.Get("Retry-After")}, []any{503, "2"}, answer.Body)
				Lacks(t, answer.Body, "127.0.0.1")
			}
			Equal(t, api.Get("/healthz").Status, 200)

			proxy.Set(dbtest.Passing)
			Eventually(t, "service resumes", func() bool {
				return api.Get("/readyz").Status == 200 && api.Update(Pilot, Vars{"remarks": "x"}).Outcome() == "ok"
			})
		})
	}
}

func TestDeadConnectionsCostOneTimeOutAndNotOneEach(t *testing.T) {
	t.Parallel()
	proxy := dbtest.NewProxy(t, dbtest.Demo(t))
	api := Serve(t, proxy.URL, func(c *server.Config) { c.Timeout = 2 * time.Second })
	var sleepers sync.WaitGroup
	for range 8 {
		sleepers.Go(func() { api.SQL("SELECT pg_sleep(0.3)::text") })
	}
	sleepers.Wait()
	proxy.Sever()
	failures := 0
	for failures < 8 && api.Get("/api/v1/users/my").Status != 200 {
		failures++
	}
	if failures < 1 || failures > 3 {
		t.Errorf("%d requests failed", failures)
	}
}

func TestOverloadIsShed(t *testing.T) {
	t.Parallel()
	proxy := dbtest.NewProxy(t, dbtest.Demo(t))
	api := Serve(t, proxy.URL, func(c *server.Config) { c.MaxOperations = 3 })
	proxy.Set(dbtest.Hanging)
	answers := make(chan Answer)
	for range 10 {
		go func() { answers <- api.Get("/api/v1/users/my") }()
	}
	for range 7 {
		shed := <-answers
		Equal(t, []any{shed.Status, shed.Header.Get("Retry-After")}, []any{503, "2"})
		Contains(t, shed.Body, "overloaded", shed.Header.Get("X-Request-Id"))
	}
	proxy.Set(dbtest.Passing)
	for range 3 {
		Equal(t, (<-answers).Status, 200)
	}
}

// run serves as the command does, and returns a client and a way to stop.
func run(t *testing.T, api *API, drain time.Duration) (client Client, stop func(), stopped <-chan error) {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	done := make(chan error, 1)
	go func() {
		done <- server.Listen(server.Listeners{Public: listener}, time.Minute, slog.New(slog.DiscardHandler)).Run(ctx, api.Server, drain)
	}()
	return NewClient(t, "http://"+listener.Addr().String(), api.Token), stop, done
}

func TestAStopLetsRunningRequestsFinish(t *testing.T) {
	t.Parallel()
	api := Start(t)
	client, stop, stopped := run(t, api, 0)
	stream := client.SSE(`subscription { userChanged { cursor } }`, nil)
	blocker, err := api.Store.BeginTx(t.Context(), nil)
	if err == nil {
		_, err = blocker.ExecContext(t.Context(), "SELECT FROM users FOR UPDATE")
	}
	if err != nil {
		t.Fatal(err)
	}
	answer := make(chan Answer, 1)
	go func() { answer <- client.Update(Pilot, Vars{"remarks": "under way"}) }()
	const mutation = `mutation($id: UUID!) { result: updateUser(id: $id, input: {remarks: "streamed"}) { user { remarks } } }`
	overSocket := client.WebSocket(mutation, Vars{"id": Sample})
	overEvents := make(chan Answer, 1)
	go func() { overEvents <- client.SSE(mutation, Vars{"id": OtherAdmin}).Next() }()
	awaitBlockedWriters(api, Pilot, Sample, OtherAdmin)

	stop()
	Equal(t, stream.Next().Status, 0)
	Equal(t, api.Get("/readyz").Status, 503)
	Equal(t, blocker.Rollback(), nil)
	Equal(t, (<-answer).Outcome(), "ok")
	Equal(t, overSocket.Next().Get("data.result.user.remarks"), "streamed")
	Equal(t, (<-overEvents).Get("data.result.user.remarks"), "streamed")
	Equal(t, <-stopped, nil)
}

func TestASlowClientIsDropped(t *testing.T) {
	t.Parallel()
	client, stop, stopped := run(t, Start(t), 0)
	var conns []net.Conn
	for _, sent := range []string{"", "PUT /graphql HTTP/1.1\r\nHost: a\r\n", "POST /graphql HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{"} {
		conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(client.URL, "http://"))
		if err != nil {
			t.Fatal(err)
		}
		_, err = io.WriteString(conn, sent)
		Equal(t, errors.Join(err, conn.SetDeadline(time.Now().Add(time.Minute))), nil)
		conns = append(conns, conn)
	}
	stream := client.SSE(`subscription { userChanged { change { version } } }`, nil)
	for _, conn := range conns {
		if _, err := io.ReadAll(conn); err != nil {
			t.Errorf("the server kept the connection: %v", err)
		}
		_ = conn.Close()
	}
	client.Update(Pilot, Vars{"remarks": "a stream outlasts the time-outs"})
	Equal(t, stream.Next().Get("data.userChanged.change.version"), 2)
	stop()
	Equal(t, <-stopped, nil)
}
