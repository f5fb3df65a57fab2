package budget

import (
	"context"
	"errors"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

func called(name string) func() string { return func() string { return name } }

func TestNoOwnerTakesAllOfAPool(t *testing.T) {
	t.Parallel()
	pool := &Pool{Open: 2, Shared: 5, Share: 2}
	var got []int
	for _, name := range []string{"a", "b", "c", "d"} {
		taken := 0
		for pool.Hold(called(name)).Grow(1) {
			taken++
		}
		got = append(got, taken)
	}
	if want := []int{4, 2, 1, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWorkOfAnySizePassesAloneAndShutsOutNobodyElse(t *testing.T) {
	t.Parallel()
	pool := &Pool{Shared: 4, Share: 2}
	got := []bool{pool.Hold(called("a")).Grow(100), pool.Hold(called("a")).Grow(1), pool.Hold(called("b")).Grow(1)}
	if want := []bool{true, false, true}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAPoolIsEmptyAfterAnyWork(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		pool := &Pool{Open: 5, Shared: 12, Share: 6}
		var workers sync.WaitGroup
		for seed := range uint64(100) {
			workers.Go(func() {
				random := rand.New(rand.NewPCG(seed, 1))
				hold := pool.Hold(called(string(rune('a' + seed%4))))
				defer hold.Release()
				for range 20 {
					ctx, cancel := context.WithTimeout(t.Context(), time.Duration(random.IntN(5))*time.Second)
					_ = hold.Await(ctx, random.IntN(9))
					cancel()
					time.Sleep(time.Duration(random.IntN(3)) * time.Second)
					hold.Shrink(random.IntN(3))
				}
			})
		}
		workers.Wait()
		if pool.openTaken != 0 || pool.sharedTaken != 0 || len(pool.owners) != 0 {
			t.Errorf("left over: %d, %d, %v", pool.openTaken, pool.sharedTaken, pool.owners)
		}
	})
}

// slowDoor takes the time that the query names, by the test's own clock.
type slowDoor struct{}

func (slowDoor) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	for part := range strings.SplitSeq(r.URL.RawQuery, "&") {
		takes, _ := time.ParseDuration(part)
		select {
		case <-time.After(takes):
		case <-r.Context().Done():
		}
		if errors.Join(r.Context().Err(), From(r.Context()).NextPart(r.Context())) != nil {
			w.WriteHeader(http.StatusGatewayTimeout)
			return
		}
	}
}

func (slowDoor) Refuse(w http.ResponseWriter, _ *http.Request, status int, _ string) {
	w.WriteHeader(status)
}

func newSlowGate() func(token, takes string, size int) (status int, took time.Duration) {
	gate := NewGate(4*time.Second, func(_ context.Context, authorization string) string { return authorization })
	gate.turns = Pool{Open: 32, Shared: 64, Share: 8}
	handler := gate.Guard(slowDoor{})
	return func(token, takes string, size int) (int, time.Duration) {
		start, answer := time.Now(), httptest.NewRecorder()
		request := httptest.NewRequestWithContext(context.Background(), "POST", "/?"+takes, strings.NewReader(strings.Repeat("x", size)))
		request.Header.Set("Authorization", token)
		handler.ServeHTTP(answer, request)
		return answer.Code, time.Since(start)
	}
}

func TestAFloodHoldsUpNobodyElse(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		flooder, other string
		size, status   int
		within         time.Duration
	}{
		{"anna", "ben", 1000, 200, 0},
		{"anna", Strangers, 1000, 200, 0},
		{Strangers, "ben", 1000, 200, 0},
		{Strangers, Strangers, 10, 200, 100 * time.Millisecond},
		{Strangers, Strangers, 1000, 503, 500 * time.Millisecond},
	} {
		synctest.Test(t, func(t *testing.T) {
			send := newSlowGate()
			var flood sync.WaitGroup
			for range 1000 {
				flood.Go(func() { send(c.flooder, "50ms", 1000) })
			}
			synctest.Wait()
			if status, took := send(c.other, "0s", c.size); status != c.status || took > c.within {
				t.Errorf("%+v: got %d after %v", c, status, took)
			}
			flood.Wait()
		})
	}
}

func TestOnlyADownloadThatGoesOnOutlastsTheDeadline(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		send := newSlowGate()
		if status, took := send("anna", "1h", 0); status != http.StatusGatewayTimeout || took != 34*time.Second {
			t.Errorf("got %d after %v", status, took)
		}
		if status, took := send("anna", "30s&30s&30s", 0); status != http.StatusOK || took != 90*time.Second {
			t.Errorf("got %d after %v", status, took)
		}
	})
}

func TestAnEndedClaimTakesNothing(t *testing.T) {
	t.Parallel()
	gate := NewGate(time.Second, nil)
	ctx, claim := gate.newClaim(t.Context(), called("anna"), Small)
	claim.End()
	_, _ = claim.Keep(1<<20), claim.AwaitRoom(ctx, 6<<20) // A subscription's goroutine may outlive its request.
	if pool := &gate.memory; pool.openTaken != 0 || pool.sharedTaken != 0 || len(pool.owners) != 0 {
		t.Errorf("left over: %d, %d, %v", pool.openTaken, pool.sharedTaken, pool.owners)
	}
}
