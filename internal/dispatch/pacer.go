package dispatch

import (
	"context"
	"sync"
	"time"
)

const (
	// eventsWhileBusy is how many a second all receivers get together, while people and programs wait for answers.
	eventsWhileBusy = 500
	// lull is how long a replica still counts as busy. Even under load, there are moments without a request.
	lull = 100 * time.Millisecond
	// shortestWait has events go in small bursts, since waking up for each would cost more than sending it.
	shortestWait = 20 * time.Millisecond
)

// pacer slows sending down for the sake of requests. Receivers lose nothing by it, and catch up afterwards.
type pacer struct {
	isBusy func() bool

	mu           sync.Mutex
	busyAt, next time.Time
}

// wait returns when the next event may go, or ctx has ended.
func (p *pacer) wait(ctx context.Context) {
	if wait := p.reserve(); wait > shortestWait {
		sleep(ctx, wait)
	}
}

func (p *pacer) reserve() time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	if p.isBusy() {
		p.busyAt = now
	}
	if now.Sub(p.busyAt) > lull {
		return 0
	}
	if p.next.Before(now) {
		p.next = now
	}
	p.next = p.next.Add(time.Second / eventsWhileBusy)
	return p.next.Sub(now)
}
