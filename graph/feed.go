package graph

import (
	"context"
	"sync"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/internal/account"
)

const (
	pollInterval   = 100 * time.Millisecond
	maxSubscribers = 2000
	// One account cannot take all places.
	maxOfAdministrator = 1000
	maxOfUser          = 50
)

// feed wakes this replica's subscribers when anything has been committed. It
// polls, which costs writers nothing, works behind any pooler, and has no
// connection to lose. Subscribers then read for themselves, each at its own pace.
type feed struct {
	// readers keeps most of the pool for requests, however many subscribers wake.
	readers chan struct{}
	stopped chan struct{}

	mu     sync.Mutex
	wake   chan struct{}
	total  int
	byUser map[uuid.UUID]int
}

func startFeed(ctx context.Context, store *db.Store, timeout time.Duration) *feed {
	f := &feed{
		byUser:  map[uuid.UUID]int{},
		readers: make(chan struct{}, max(store.Pool().Stats().MaxOpenConnections/4, 1)),
		stopped: make(chan struct{}),
		wake:    make(chan struct{}),
	}
	go f.poll(ctx, store, timeout)
	return f
}

func (f *feed) join(caller account.Caller) (leave func(), err error) {
	limit := maxOfAdministrator
	if caller.Reach() == account.OnlySelf {
		limit = maxOfUser
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.byUser[caller.ID] >= limit {
		return nil, publicError(CodeLimitExceeded, "This account has %d subscriptions open, which is the limit.", limit)
	}
	if f.total >= maxSubscribers {
		return nil, errOverloaded
	}
	f.total++
	f.byUser[caller.ID]++
	return func() {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.total--
		if f.byUser[caller.ID]--; f.byUser[caller.ID] == 0 {
			delete(f.byUser, caller.ID)
		}
	}, nil
}

func (f *feed) size() int {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.total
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
		if f.size() == 0 {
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
