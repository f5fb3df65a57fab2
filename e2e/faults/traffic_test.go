//go:build faults

package faults

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	. "flsusers/server/apitest"
)

// write is one update that a writer sent. Its remarks are unique.
type write struct {
	user, remarks string
	// version is 0 unless the update was acknowledged.
	version int
	// replica served it, and status is 0 if no answer came.
	replica, status int
	// phase is the one in which the answer came.
	phase string
}

type userVersion struct {
	user    string
	version int
}

// traffic is writers and one subscriber, behind what a load balancer would do.
type traffic struct {
	t        *testing.T
	replicas []Client
	users    []string
	writers  sync.WaitGroup
	stopping atomic.Bool

	mu     sync.Mutex
	ready  []bool
	phase  string
	writes []write
	events []userVersion
}

func startTraffic(t *testing.T, replicas ...Client) *traffic {
	t.Helper()
	tr := &traffic{t: t, replicas: replicas, ready: slices.Repeat([]bool{true}, len(replicas)), phase: "calm"}
	for i := range 6 {
		tr.users = append(tr.users, replicas[0].NewUser(fmt.Sprint("user", i), nil))
	}
	cursor := replicas[0].GraphQL(`{ changeCursor }`, nil).Get("data.changeCursor")
	var others sync.WaitGroup
	others.Go(func() { tr.subscribe(cursor) })
	for i := range replicas {
		others.Go(func() { tr.watchReadiness(i) })
	}
	for writer := range 8 {
		tr.writers.Go(func() { tr.write(writer) })
	}
	t.Cleanup(func() {
		tr.stop()
		others.Wait()
	})
	return tr
}

func (tr *traffic) locked(do func()) {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	do()
}

func (tr *traffic) watchReadiness(replica int) {
	for ; tr.t.Context().Err() == nil; time.Sleep(100 * time.Millisecond) {
		ready := tr.replicas[replica].Get("/readyz").Status == 200
		tr.locked(func() { tr.ready[replica] = ready })
	}
}

// pick prefers a replica that is ready.
func (tr *traffic) pick(replica int) int {
	tr.locked(func() {
		if !tr.ready[replica] {
			replica = (replica + 1) % len(tr.replicas)
		}
	})
	return replica
}

// write never repeats an update, so one that shows twice was applied twice.
func (tr *traffic) write(writer int) {
	random := rand.New(rand.NewPCG(7, uint64(writer)))
	for n := 0; !tr.stopping.Load(); n++ {
		i := random.IntN(len(tr.users))
		w := write{user: tr.users[i], remarks: fmt.Sprint(writer, "/", n), replica: tr.pick(random.IntN(len(tr.replicas)))}
		if client := tr.replicas[w.replica]; writer%2 == 0 {
			answer := client.Update(w.user, Vars{"remarks": w.remarks})
			version, _ := answer.Get("data.result.user.version").(float64)
			w.status, w.version = answer.Status, int(version)
		} else {
			name := fmt.Sprint("user", i)
			answer := client.Do("PUT", "/api/v1/users/"+w.user, JSON(Vars{
				"ClubId": Club, "UserName": name, "FriendlyName": name, "NotificationEmail": "user@example.org", "Remarks": w.remarks,
			}))
			w.status = answer.Status
			w.version, _ = strconv.Atoi(strings.Trim(answer.Header.Get("ETag"), `"`))
		}
		tr.locked(func() {
			w.phase = tr.phase
			tr.writes = append(tr.writes, w)
		})
		if w.version == 0 {
			time.Sleep(20 * time.Millisecond)
		}
	}
}

// subscribe reconnects with its last cursor, to each replica in turn.
func (tr *traffic) subscribe(cursor any) {
	for turn := 0; tr.t.Context().Err() == nil; turn++ {
		stream := tr.replicas[turn%len(tr.replicas)].SSE(
			`subscription($after: Cursor) { userChanged(after: $after) { cursor change { userId version } } }`, Vars{"after": cursor})
		for event := range stream.Events {
			if version, ok := event.Get("data.userChanged.change.version").(float64); ok {
				cursor = event.Get("data.userChanged.cursor")
				tr.locked(func() {
					tr.events = append(tr.events, userVersion{event.Text("data.userChanged.change.userId"), int(version)})
				})
			} else if event.Outcome() != "UNAVAILABLE" {
				tr.t.Errorf("the subscriber got %s", event.Body)
			}
		}
		time.Sleep(50 * time.Millisecond)
	}
}

// enter names what happens to the service from now on.
func (tr *traffic) enter(phase string) {
	tr.locked(func() { tr.phase = phase })
}

// await waits until a replica has given so many more answers of one status.
func (tr *traffic) await(replica, status, count int) {
	tr.t.Helper()
	var from int
	tr.locked(func() { from = len(tr.writes) })
	Eventually(tr.t, fmt.Sprintf("replica %d answers %d", replica, status), func() bool {
		tr.locked(func() {
			for ; from < len(tr.writes); from++ {
				if w := tr.writes[from]; w.replica == replica && w.status == status {
					count--
				}
			}
		})
		return count <= 0
	})
}

func (tr *traffic) awaitService() {
	tr.t.Helper()
	for replica := range tr.replicas {
		tr.await(replica, 200, 150)
	}
}

func (tr *traffic) stop() {
	tr.stopping.Store(true)
	tr.writers.Wait()
}
