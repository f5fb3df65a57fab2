package feed

import (
	"context"
	"sync"

	"flsusers/db"
)

// What a mailbox holds before its subscriber counts as too slow.
const (
	maxWaitingEvents = 1000
	maxWaitingBytes  = 8 << 20
)

// parcel takes a subscriber's cursor to reached: by its events, or by what the subscriber reads for itself.
type parcel struct {
	events   []Event
	bytes    int
	mustRead bool
	reached  db.Cursor
}

// mailbox is the queue from the rounds to one subscriber.
type mailbox struct {
	arrived chan struct{}

	mu            sync.Mutex
	parcels       []parcel
	events, bytes int
}

// put never waits. If the mailbox is full, it empties it instead and returns false.
func (m *mailbox) put(p parcel) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.events >= maxWaitingEvents || m.bytes >= maxWaitingBytes {
		m.parcels, m.events, m.bytes = nil, 0, 0
		return false
	}
	m.parcels = append(m.parcels, p)
	m.events += len(p.events)
	m.bytes += p.bytes
	select {
	case m.arrived <- struct{}{}:
	default:
	}
	return true
}

// takeAll waits for parcels.
func (m *mailbox) takeAll(ctx context.Context) ([]parcel, error) {
	select {
	case <-m.arrived:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	parcels := m.parcels
	m.parcels, m.events, m.bytes = nil, 0, 0
	return parcels, nil
}
