//go:build faults

package faults

import (
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

// pair is two replicas on one database, each of which comes back on its own port.
type pair struct {
	t         *testing.T
	url       string
	processes [2]*Process
	start     func(i int) *Process
}

func startPair(t *testing.T) *pair {
	t.Helper()
	program, ports := Build(t), []string{FreePort(t), FreePort(t)}
	p := &pair{t: t, url: "postgres://fls@" + newPrimary(t).address() + "/fls?sslmode=disable"}
	p.start = func(i int) *Process {
		return program.Serve(t, "--demo", "--database-url", p.url, "--listen", "127.0.0.1:"+ports[i], "--log-level", "warn")
	}
	p.processes = [2]*Process{p.start(0), p.start(1)}
	return p
}

func (p *pair) kill(i int) {
	must(p.t, p.processes[i].Kill())
	_ = p.processes[i].Wait()
}

func (p *pair) killAndRestart(i int) {
	p.kill(i)
	p.processes[i] = p.start(i)
}

// behindABadLine drops every third answer, once the replica has given it, and so has committed.
func behindABadLine(t *testing.T, replica Client) Client {
	target, _ := url.Parse(replica.URL)
	proxy := httputil.NewSingleHostReverseProxy(target)
	proxy.Transport, proxy.ErrorLog = replica.HTTP.Transport, log.New(io.Discard, "", 0)
	var answers atomic.Int64
	proxy.ModifyResponse = func(*http.Response) error {
		if answers.Add(1)%3 == 0 {
			return errors.New("dropped")
		}
		return nil
	}
	line := httptest.NewServer(proxy)
	t.Cleanup(line.Close)
	return NewClient(t, line.URL, replica.Token)
}

func TestRetriesDoNothingTwice(t *testing.T) {
	replicas := startPair(t)
	lines := []Client{behindABadLine(t, replicas.processes[0].Client), behindABadLine(t, replicas.processes[1].Client)}
	var keys, replays, members atomic.Int64
	send := func(method, path, body string, headers ...string) Answer {
		key := keys.Add(1)
		for try := key; t.Context().Err() == nil; try++ {
			answer := lines[try%2].Do(method, path, body, append(headers, "Idempotency-Key", fmt.Sprint(key))...)
			if answer.Header.Get("Idempotent-Replayed") == "true" {
				replays.Add(1)
			}
			if answer.Status != 0 && answer.Status != http.StatusBadGateway && answer.Status != http.StatusServiceUnavailable {
				return answer
			}
			time.Sleep(5 * time.Millisecond)
		}
		return Answer{}
	}
	mutate := func(mutation string) Answer {
		answer := send("POST", "/graphql", JSON(Vars{"query": "mutation { result: " + mutation + " userErrors { code } } }"}))
		Equal(t, answer.Outcome(), "ok", mutation)
		return answer
	}
	// Each member is made with an invitation, changed four times, invited again and deleted.
	live := func(n int64) {
		name := fmt.Sprint("member", n)
		record := Vars{"ClubId": Club, "UserName": name, "FriendlyName": name, "NotificationEmail": name + "@example.org"}
		var id string
		if n%2 == 0 {
			id = send("POST", "/api/v1/users", JSON(record)).Text("UserId")
		} else {
			const create = `createUsers(invite: true, inputs: {userName: %q, friendlyName: %[1]q, notificationEmail: "%[1]s@example.org"}) { users { id }`
			id = mutate(fmt.Sprintf(create, name)).Text("data.result.users.0.id")
		}
		mutate(`updateUser(id: "` + id + `", input: {remarks: "first"}, expectedVersion: 1) {`)
		record["Remarks"] = "second"
		Equal(t, send("PUT", "/api/v1/users/"+id, JSON(record), "If-Match", `"2"`).Header.Get("ETag"), `"3"`)
		mutate(`signOutEverywhere(id: "` + id + `") {`)
		mutate(`updateUser(id: "` + id + `", input: {notificationEmail: "new@example.org"}) {`) // It ends the first invitation.
		mutate(`inviteUser(id: "` + id + `") {`)
		Equal(t, send("DELETE", "/api/v1/users/"+id, "").Status, http.StatusOK)
	}

	var isOver atomic.Bool
	var clients sync.WaitGroup
	for range 6 {
		clients.Go(func() {
			for !isOver.Load() && t.Context().Err() == nil {
				live(members.Add(1))
			}
		})
	}
	t.Cleanup(clients.Wait)
	for kill := range 4 {
		before := members.Load()
		Eventually(t, "more members have lived", func() bool { return members.Load() >= before+30 })
		replicas.killAndRestart(kill % 2)
	}
	isOver.Store(true)
	clients.Wait()

	var lives []string
	must(t, dbtest.Open(t, replicas.url).NewRaw(`SELECT count(*) || ' users, ' || count(DISTINCT user_name) || ' names: ' || life FROM (
		SELECT user_name, 'version ' || version || ', invitations ' || (SELECT count(*) FROM deliveries WHERE user_id = u.id AND kind = 'INVITATION') AS life
		FROM users AS u WHERE user_name LIKE 'member%') AS lives GROUP BY life`).Scan(t.Context(), &lives))
	Equal(t, lives, []string{fmt.Sprintf("%d users, %[1]d names: version 6, invitations 2", members.Load())})
	Equal(t, replays.Load() > members.Load(), true, "answers were dropped after their commit")
	t.Logf("%d requests, of which %d were answered by a replay", keys.Load(), replays.Load())
}
