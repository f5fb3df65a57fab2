//go:build faults

package faults

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"testing"

	. "flsusers/server/apitest"
)

// firstArrivals lists each user's versions as a receiver sees them that drops repeats by their id.
func firstArrivals(r *Receiver) map[string][]int {
	versions, isKnown := map[string][]int{}, map[string]bool{}
	for _, event := range r.Taken() {
		if id := event.Header.Get("Webhook-Id"); !isKnown[id] {
			isKnown[id] = true
			versions[event.Text("data.userId")] = append(versions[event.Text("data.userId")], int(event.Get("data.version").(float64)))
		}
	}
	return versions
}

func TestEveryChangeReachesEachWebhookInOrder(t *testing.T) {
	replicas := startPair(t)
	first := replicas.processes[0].Client
	steady, troubled := first.NewReceiver(Vars{}), first.NewReceiver(Vars{"clubId": Club})
	tr := startTraffic(t, first, replicas.processes[1].Client)
	awaitMore := func(what string, count func() int, more int) {
		before := count()
		Eventually(t, what, func() bool { return count() >= before+more })
	}
	tries := func() int { return len(troubled.Tries()) }

	for i, trouble := range []http.HandlerFunc{
		func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusInternalServerError) },
		func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
		func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, "/elsewhere", http.StatusPermanentRedirect)
		},
	} {
		awaitMore("the troubled receiver gets events again", tries, 20)
		troubled.FailWith(trouble)
		Eventually(t, "it has failed", func() bool { all := troubled.Tries(); return all[len(all)-1].Status == 0 })
		awaitMore("the other one goes on", func() int { return len(steady.Tries()) }, 20)
		replicas.killAndRestart(i % 2)
		troubled.FailWith(nil)
		replicas.killAndRestart(1 - i%2) // One of the two had each lease.
	}
	tr.stop()

	want, changes := map[string][]int{}, 0
	for id, r := range readRecords(t, replicas.url, tr) {
		for version := range r.version {
			want[id], changes = append(want[id], version+1), changes+1
		}
	}
	for _, receiver := range []*Receiver{steady, troubled} {
		for arrived := 0; arrived < changes; {
			Eventually(t, fmt.Sprint("more than ", arrived, " of ", changes, " changes have arrived"), func() bool {
				before := arrived
				arrived = len(slices.Concat(slices.Collect(maps.Values(firstArrivals(receiver)))...))
				return arrived > before
			})
		}
		Equal(t, firstArrivals(receiver), want)
		t.Logf("%d changes took %d requests", changes, len(receiver.Tries()))
	}
}
