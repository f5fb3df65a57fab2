// Package feed delivers committed changes to the subscribers of one replica.
//
// The replica polls, which costs writers nothing, works behind any pooler, and has no connection to lose.
// Each round reads the new changes once, and puts them into the mailboxes of those whom they concern.
//
// A subscriber is live while its mailbox gets every change that it should have. One that is new, is too slow,
// or whose rights have changed is not. It is told to read for itself up to the end of the next round, and is
// live from there on. So the database, and no buffer, is what keeps a subscriber from missing a change.
package feed

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/internal/fault"
	"flsusers/internal/account"
)

const (
	// The replica polls at busyInterval for a second after a change that a subscriber wants, and otherwise at quietInterval.
	busyInterval  = 50 * time.Millisecond
	quietInterval = 150 * time.Millisecond
	// recheckInterval is how long an idle subscriber outlasts its token.
	recheckInterval = 2 * time.Second

	maxSubscribers = 2000
	// One account cannot take all places.
	maxOfAdministrator = 1000
	maxOfUser          = 50
)

// Feed is one replica's reader of changes.
type Feed struct {
	store *db.Store
	// timeout bounds one reading.
	timeout time.Duration
	// readers keeps most of the pool for requests, however many subscribers read for themselves.
	readers chan struct{}
	stopped chan struct{}

	mu sync.Mutex
	// places counts the subscriptions, with those that wait for the database and have not started.
	places  int
	started map[*Subscription]struct{}
	byUser  map[uuid.UUID]int

	// The rest belongs to the polling goroutine.
	cursor                   db.Cursor
	deliveredAt, recheckedAt time.Time
}

// Start polls until ctx ends.
func Start(ctx context.Context, store *db.Store, timeout time.Duration) *Feed {
	f := &Feed{
		store:   store,
		timeout: timeout,
		readers: make(chan struct{}, max(store.Pool().Stats().MaxOpenConnections/4, 1)),
		stopped: make(chan struct{}),
		started: map[*Subscription]struct{}{},
		byUser:  map[uuid.UUID]int{},
	}
	go f.poll(ctx)
	return f
}

// Wait returns once polling has ended.
func (f *Feed) Wait() {
	<-f.stopped
}

// Size is the number of open subscriptions.
func (f *Feed) Size() int {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.places
}

func (f *Feed) poll(ctx context.Context) {
	defer close(f.stopped)
	for {
		interval := quietInterval
		if time.Since(f.deliveredAt) < time.Second {
			interval = busyInterval
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(interval):
		}
		for more := true; more; {
			more = f.runRound(ctx)
		}
	}
}

func (f *Feed) subscribers() []*Subscription {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.AppendSeq(make([]*Subscription, 0, len(f.started)), maps.Keys(f.started))
}

func (f *Feed) takePlace() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.places >= maxSubscribers {
		return fault.Overloaded()
	}
	f.places++
	return nil
}

// join lets the rounds know of a subscription whose caller is known.
func (f *Feed) join(s *Subscription) error {
	limit := maxOfAdministrator
	if s.caller.Reach() == account.OnlySelf {
		limit = maxOfUser
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.byUser[s.caller.ID] >= limit {
		return fault.New(fault.TooManySubscriptions, "This account has %d subscriptions open, which is the limit.", limit)
	}
	f.byUser[s.caller.ID]++
	s.inRounds.caller = s.caller
	f.started[s] = struct{}{}
	return nil
}

func (f *Feed) leave(s *Subscription) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.places--
	if _, hasJoined := f.started[s]; !hasJoined {
		return
	}
	delete(f.started, s)
	f.byUser[s.caller.ID]--
	if f.byUser[s.caller.ID] == 0 {
		delete(f.byUser, s.caller.ID)
	}
}
