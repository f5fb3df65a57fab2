package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strconv"
	"sync/atomic"
	"time"
)

// measurePrograms shows what retry keys and webhooks cost.
func (r *results) measurePrograms(ctx context.Context, s *site) error {
	withKey := func() exchange {
		update := s.update()
		update.headers = "Idempotency-Key: " + rand.Text() + "\r\n"
		return update
	}
	keyed := workload{updateWithKey, s, over(s.service, connections, withKey)}
	if err := r.alternate(ctx, *rounds, s.updates(updateWithoutKey, s.service), keyed); err != nil {
		return err
	}

	receivers := startReceivers()
	defer receivers.Close()
	allClubs := func(int) string { return "null" }
	ownClub := func(n int) string { return strconv.Quote(id("club" + strconv.Itoa(n))) }
	err := r.alternate(ctx, *rounds, s.updates(unhookedUpdate, s.service),
		s.besideWebhooks(hookedUpdate, receivers, allClubs), s.besideWebhooks(clubHookedUpdate, receivers, ownClub))
	if err != nil || !selected("webhooks: catching up") {
		return err
	}
	return r.measureCatchingUp(ctx, s, receivers)
}

// receivers take each event at once, but for the one at /0, which hangs. They run in this process, and their work is not left out.
type receivers struct {
	*httptest.Server
	taken atomic.Int64
}

func startReceivers() *receivers {
	r := &receivers{}
	r.Server = httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, request *http.Request) {
		if request.URL.Path != "/0" {
			r.taken.Add(1)
			return
		}
		_, _ = io.Copy(io.Discard, request.Body) // Only then does net/http notice that the sender has left.
		<-request.Context().Done()
	}))
	return r
}

func (s *site) addWebhook(ctx context.Context, url, clubID string) error {
	admin, err := dial(ctx, s.service.address, time.Minute)
	if err != nil {
		return err
	}
	defer admin.conn.Close()
	return admin.do(graphQL("mutation($url: String!, $club: UUID) { createWebhook(url: $url, clubId: $club) { secret } }",
		fmt.Sprintf(`"url":%q,"club":%s`, url, clubID), "whsec_", 1))
}

// deleteWebhooks waits until the service has noticed, so that the next workload has the machine to itself.
func (s *site) deleteWebhooks(ctx context.Context) error {
	defer time.Sleep(2 * time.Second)
	return s.exec(ctx, "DELETE FROM webhooks")
}

func (s *site) besideWebhooks(name string, to *receivers, clubOf func(n int) string) workload {
	updates := s.updates(name, s.service)
	return workload{name, s, func(ctx context.Context, length time.Duration) (sample, error) {
		for n := range 10 {
			if err := s.addWebhook(ctx, to.URL+"/"+strconv.Itoa(n), clubOf(n)); err != nil {
				return sample{}, err
			}
		}
		to.taken.Store(0)
		measured, err := updates.run(ctx, length)
		if err == nil && to.taken.Load() == 0 {
			err = errors.New("no event has arrived")
		}
		log.Printf("%d events arrived meanwhile", to.taken.Load())
		return measured, errors.Join(err, s.deleteWebhooks(ctx))
	}}
}

// measureCatchingUp holds a webhook back during a round of updates. Its time runs from the release to the last event.
func (r *results) measureCatchingUp(ctx context.Context, s *site, to *receivers) error {
	if err := errors.Join(s.addWebhook(ctx, to.URL+"/1", "null"), s.exec(ctx, "UPDATE webhooks SET due_at = 'infinity'")); err != nil {
		return err
	}
	to.taken.Store(0)
	updated, err := s.updates("", s.service).run(ctx, *duration)
	if err := errors.Join(err, s.exec(ctx, "UPDATE webhooks SET due_at = now()")); err != nil {
		return err
	}
	backlog, start := int64(len(updated.latencies)+updated.unmeasured), time.Now()
	for to.taken.Load() < backlog {
		if time.Since(start) > 5*time.Minute {
			return fmt.Errorf("%d of %d events have arrived", to.taken.Load(), backlog)
		}
		time.Sleep(10 * time.Millisecond)
	}
	r.note("A webhook caught up on %d events at %.0f a second.", backlog, float64(backlog)/time.Since(start).Seconds())
	return s.deleteWebhooks(ctx)
}
