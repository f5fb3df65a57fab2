package dispatch

import (
	"context"
	"time"

	"flsusers/internal/webhook"
)

// One replica at a time has a webhook's lease, and sends its events one by one.
// The stored cursor moves only past the events that the receiver has taken.

const (
	interval = 250 * time.Millisecond
	// longInterval is for an installation without webhooks, and for a replica that is busy with requests.
	longInterval = time.Second
	// leaseLength is how long a webhook stays with a replica that has died. A live one renews it.
	leaseLength = 8 * time.Second
)

func (d *Dispatcher) pollWebhooks(ctx context.Context) {
	for pause := interval; sleep(ctx, pause); {
		leases, areAny, err := d.claimWebhooks(ctx)
		d.report(err)
		for _, lease := range leases {
			d.running.Go(func() { (&turn{Dispatcher: d, lease: lease}).run(ctx) })
		}
		pause = longInterval
		if areAny && !d.IsBusy() {
			pause = interval
		}
	}
}

func (d *Dispatcher) claimWebhooks(ctx context.Context) (leases []webhook.Lease, areAny bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, leaseLength/2)
	defer cancel()
	if areAny, err = d.Store.Webhooks().Any(ctx); !areAny {
		return nil, false, err
	}
	horizon, err := d.Store.Horizon(ctx)
	if err != nil {
		return nil, true, err
	}
	leases, err = d.Store.Webhooks().Claim(ctx, horizon.String(), leaseLength)
	return leases, true, err
}
