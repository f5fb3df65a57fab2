// Package dispatch sends the feed of changes to the webhooks. Any number of replicas may do so.
//
// One replica at a time has a webhook's lease, and sends its events one by one. The stored cursor moves only past those that
// the receiver has taken. So a crash sends some twice, and loses none.
package dispatch

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"flsusers/db"
	"flsusers/internal/webhook"
)

const (
	interval = 250 * time.Millisecond
	// longInterval is for an installation without webhooks, and for a replica that is busy with requests.
	longInterval = time.Second
	// leaseLength is how long a webhook stays with a replica that has died. A live one renews it.
	leaseLength = 8 * time.Second
)

// Dispatcher is one replica's.
type Dispatcher struct {
	store   *db.Store
	sender  *webhook.Sender
	log     *slog.Logger
	pacer   pacer
	running sync.WaitGroup
	// readers keeps most of the pool for requests, however many webhooks there are.
	readers chan struct{}
}

// Start sends until ctx ends. While isBusy holds, it leaves most of the processors to requests.
func Start(ctx context.Context, store *db.Store, sender *webhook.Sender, log *slog.Logger, isBusy func() bool) *Dispatcher {
	d := &Dispatcher{store: store, sender: sender, log: log, pacer: pacer{isBusy: isBusy}, readers: make(chan struct{}, 2)}
	d.running.Go(func() { d.poll(ctx) })
	return d
}

// Wait returns once sending has ended, and the leases are given back.
func (d *Dispatcher) Wait() {
	d.running.Wait()
}

func (d *Dispatcher) poll(ctx context.Context) {
	for pause := interval; sleep(ctx, pause); {
		leases, areAny, err := d.claim(ctx)
		d.report(err)
		for _, lease := range leases {
			d.running.Go(func() { (&turn{Dispatcher: d, lease: lease}).run(ctx) })
		}
		pause = longInterval
		if areAny && !d.pacer.isBusy() {
			pause = interval
		}
	}
}

func (d *Dispatcher) claim(ctx context.Context) (leases []webhook.Lease, areAny bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, leaseLength/2)
	defer cancel()
	if areAny, err = d.store.Webhooks().Any(ctx); !areAny {
		return nil, false, err
	}
	horizon, err := d.store.Horizon(ctx)
	if err != nil {
		return nil, true, err
	}
	leases, err = d.store.Webhooks().Claim(ctx, horizon.String(), leaseLength)
	return leases, true, err
}

// report sits out a database that is away, which the requests report.
func (d *Dispatcher) report(err error) {
	if err != nil && !db.IsUnavailable(err) {
		d.log.Error("webhooks cannot be sent", "error", err)
	}
}

// sleep is false if ctx has ended.
func sleep(ctx context.Context, length time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(length):
		return true
	}
}
