// Package feed delivers committed changes to the subscribers of one replica.
//
// The replica polls the database. Polling costs writers nothing, works behind any pooler, and has no connection to lose.
// Each poll, called a round, reads the new changes once, and puts them into the mailboxes of the subscribers whom they concern.
// A round reads up to the horizon, which is the cursor after every change committed so far.
//
// A subscriber is live while its mailbox gets every change that it should have. A subscriber that is new, is too slow,
// or whose rights have changed is not live. It must catch up: it reads from the database itself, up to the end of the next round,
// and is live from there on. So it is the database, and not a buffer, that keeps a subscriber from missing a change.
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
	// recheckInterval is how often the tokens of idle subscribers are checked, and so how long a subscription can outlast its token.
	recheckInterval = 2 * time.Second

	maxSubscribers = 2000
	// These limit the subscriptions of one account, so that it cannot take all of maxSubscribers.
	maxPerAdministrator = 1000
	maxPerUser          = 50
)

// Feed is one replica's reader of changes.
type Feed struct {
	store *db.Store
	// timeout limits the database work of one round, or of one read by a subscriber.
	timeout time.Duration
	// catchUpSlots limits how many subscribers catch up at once, so that most of the connection pool stays free for requests.
	catchUpSlots chan struct{}
	stopped      chan struct{}

	mu sync.Mutex
	// slotsTaken counts the subscriptions, including those that still wait for the database and have not started.
	slotsTaken int
	started    map[*Subscription]struct{}
	byUser     map[uuid.UUID]int

	// Only the polling goroutine uses the remaining fields.
	cursor                   db.Cursor
	deliveredAt, recheckedAt time.Time
}

// Start returns a feed that polls in the background until ctx ends.
func Start(ctx context.Context, store *db.Store, timeout time.Duration) *Feed {
	f := &Feed{
		store:        store,
		timeout:      timeout,
		catchUpSlots: make(chan struct{}, max(store.Pool().Stats().MaxOpenConnections/4, 1)),
		stopped:      make(chan struct{}),
		started:      map[*Subscription]struct{}{},
		byUser:       map[uuid.UUID]int{},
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
	return f.slotsTaken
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

// takeSlot counts a new subscription against maxSubscribers. leave frees the slot.
func (f *Feed) takeSlot() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.slotsTaken >= maxSubscribers {
		return fault.Overloaded()
	}
	f.slotsTaken++
	return nil
}

// join adds a subscription to the rounds, unless its account has too many. The subscription's caller must be known.
func (f *Feed) join(s *Subscription) error {
	limit := maxPerAdministrator
	if s.caller.Reach() == account.OnlySelf {
		limit = maxPerUser
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.byUser[s.caller.ID] >= limit {
		return fault.New(fault.TooManySubscriptions, "This account has %d subscriptions open, which is the limit.", limit)
	}
	f.byUser[s.caller.ID]++
	s.round.caller = s.caller
	f.started[s] = struct{}{}
	return nil
}

// leave frees a subscription's slot, and removes it from the rounds if it has joined them.
func (f *Feed) leave(s *Subscription) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.slotsTaken--
	if _, hasJoined := f.started[s]; !hasJoined {
		return
	}
	delete(f.started, s)
	f.byUser[s.caller.ID]--
	if f.byUser[s.caller.ID] == 0 {
		delete(f.byUser, s.caller.ID)
	}
}
