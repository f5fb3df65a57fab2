package graph

import (
	"context"
	"sync"
	"time"

	"flsusers/db"
)

const (
	pollInterval   = 100 * time.Millisecond
	maxSubscribers = 2000
)

// feed wakes this replica's subscribers when anything has been committed. It
// polls, which costs writers nothing, works behind any pooler, and has no
// connection to lose. Subscribers then read for themselves, each at its own pace.
type feed struct {
	subscribers chan struct{}
	// readers keeps most of the pool for requests, however many subscribers wake.
	readers chan struct{}
	stopped chan struct{}

	mu   sync.Mutex
	wake chan struct{}
}

func startFeed(ctx context.Context, store *db.Store, timeout time.Duration) *feed {
	f := &feed{
		subscribers: make(chan struct{}, maxSubscribers),
		readers:     make(chan struct{}, max(store.Pool().Stats().MaxOpenConnections/4, 1)),
		stopped:     make(chan struct{}),
		wake:        make(chan struct{}),
	}
	go f.poll(ctx, store, timeout)
	return f
}

// changed is closed after the next commit.
func (f *feed) changed() <-chan struct{} {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.wake
}

func (f *feed) poll(ctx context.Context, store *db.Store, timeout time.Duration) {
	defer close(f.stopped)
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	var last db.Cursor
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if len(f.subscribers) == 0 {
			continue
		}
		bounded, cancel := context.WithTimeout(ctx, timeout)
		horizon, err := store.Horizon(bounded)
		cancel()
		if err == nil && !horizon.Equal(last) {
			last = horizon
			f.mu.Lock()
			close(f.wake)
			f.wake = make(chan struct{})
			f.mu.Unlock()
		}
	}
}
