package feed

import (
	"context"
	"sync"

	"flsusers/db"
)

// A subscriber counts as too slow once its mailbox holds this much.
const (
	maxWaitingEvents = 1000
	maxWaitingBytes  = 8 << 20
)

// parcel is one item in a mailbox. It advances the subscriber's cursor to reached. Either it carries the events up to there,
// or needsCatchUp is set, and the subscriber must read them from the database.
type parcel struct {
	events       []Event
	bytes        int
	needsCatchUp bool
	reached      db.Cursor
}

// mailbox is the queue from the rounds to one subscriber.
type mailbox struct {
	arrived chan struct{}

	mu            sync.Mutex
	parcels       []parcel
	events, bytes int
}

// put queues a parcel without blocking. If the mailbox is full, it discards all parcels instead and returns false.
// The subscriber must then catch up.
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

// takeAll waits until parcels have arrived, and then removes and returns all that are queued.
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
