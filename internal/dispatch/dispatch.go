// Package dispatch sends what waits in the database: changes to webhooks, and logout notices to apps.
//
// Any number of replicas may do so. Nothing is forgotten before its receiver has taken it, so a crash sends some things twice,
// and loses none. Each receiver is served by a goroutine of its own, and so holds up no other.
package dispatch

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"flsusers/db"
	"flsusers/internal/webhook"
)

// Config is what a Dispatcher needs.
type Config struct {
	Store *db.Store
	// Issuer is the service's name in OpenID Connect. Without one, no logout notices are sent.
	Issuer string
	// While IsBusy holds, most of the processors are left to requests.
	IsBusy func() bool
	Log    *slog.Logger
}

// Dispatcher is one replica's.
type Dispatcher struct {
	Config
	Sender  *webhook.Sender
	pacer   pacer
	running sync.WaitGroup
	// readers keeps most of the pool for requests, however many webhooks there are.
	readers chan struct{}
}

// Start sends until ctx ends.
func Start(ctx context.Context, config Config) *Dispatcher {
	d := &Dispatcher{Config: config, Sender: webhook.NewSender(), pacer: pacer{isBusy: config.IsBusy}, readers: make(chan struct{}, 2)}
	d.running.Go(func() { d.pollWebhooks(ctx) })
	if config.Issuer != "" {
		d.running.Go(func() { newNotifier(d).poll(ctx) })
	}
	return d
}

// Wait returns once sending has ended, the leases are given back, and the connections are closed.
func (d *Dispatcher) Wait() {
	d.running.Wait()
	d.Sender.Close()
}

// report sits out a database that is away, which the requests report.
func (d *Dispatcher) report(err error) {
	if err != nil && !db.IsUnavailable(err) {
		d.Log.Error("webhooks or logout notices cannot be sent", "error", err)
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
