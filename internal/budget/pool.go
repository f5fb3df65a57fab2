package budget

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"time"
)

// Pool shares out something scarce, such as memory, so that no owner can hold all of it.
type Pool struct {
	// Open is the amount that is given out first come, first served.
	// Ordinary traffic fits into it, and so needs no lookup of its owner.
	Open int
	// Shared is the further amount for work that does not fit into the open part. An owner gets more of it only while holding
	// less than Share.
	Shared, Share int

	mu                     sync.Mutex
	openTaken, sharedTaken int
	owners                 map[string]*owner
	floodedUntil           time.Time
}

// owner tracks what one owner holds of the shared part, and which of its holds wait. It is forgotten when there are neither.
type owner struct {
	name  string
	taken int
	queue []*waiter
}

type waiter struct {
	hold     *Hold
	amount   int
	admitted chan struct{}
}

// A queue of more than floodQueueLength waiters counts as a flood. The open part then stays closed for floodDuration,
// or the flood would take all of that too.
const (
	floodQueueLength = 64
	floodDuration    = 4 * time.Second
)

// Hold is what one piece of work has taken from a pool. It starts empty.
type Hold struct {
	pool      *Pool
	ownerName func() string
	// rank orders the waiters in one owner's queue. The lowest rank goes first.
	rank int

	amount int
	// owner is nil while the amount is in the open part.
	owner    *owner
	isClosed bool
}

// Hold returns an empty hold on the pool. ownerName may query the database, so it is called only if the open part has no room.
func (p *Pool) Hold(ownerName func() string) *Hold {
	return &Hold{pool: p, ownerName: ownerName}
}

// Grow raises the hold to a total of amount, and reports whether there was room. It does not wait.
func (h *Hold) Grow(amount int) bool {
	if h.growInOpenPart(amount) {
		return true
	}
	name := h.ownerName()
	p := h.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	o := p.ownerCalled(name)
	defer p.forgetIfIdle(o)
	return p.admit(h, o, amount)
}

// Await is like Grow, but waits for room. It fails with ErrFull if ctx ends first.
func (h *Hold) Await(ctx context.Context, amount int) error {
	if h.Grow(amount) {
		return nil
	}
	w := &waiter{hold: h, amount: amount, admitted: make(chan struct{})}
	o := h.pool.join(w, h.ownerName())
	select {
	case <-w.admitted:
		// Yield, because Go's scheduler prefers a goroutine that another goroutine has woken to one that the network has woken.
		// A long queue would otherwise starve every new request.
		runtime.Gosched()
		return nil
	case <-ctx.Done():
		if h.pool.leave(w, o) {
			return ErrFull
		}
		return nil // It was admitted at the same moment.
	}
}

// Shrink gives back what the hold has beyond the amount.
func (h *Hold) Shrink(amount int) {
	p := h.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	if amount >= h.amount {
		return
	}
	o := h.owner
	p.set(h, o, amount)
	if o != nil {
		p.admitWaiters()
		p.forgetIfIdle(o)
	}
}

// Release gives back everything. The hold can be used again.
func (h *Hold) Release() {
	h.Shrink(0)
}

// Close gives back everything for good, even if another goroutine still has the hold and asks for more.
func (h *Hold) Close() {
	h.pool.mu.Lock()
	h.isClosed = true
	h.pool.mu.Unlock()
	h.Release()
}

func (h *Hold) growInOpenPart(amount int) bool {
	p := h.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	if amount <= h.amount {
		return true
	}
	if h.owner != nil || p.openTaken-h.amount+amount > p.Open || time.Now().Before(p.floodedUntil) {
		return false
	}
	p.set(h, nil, amount)
	return true
}

func (p *Pool) isFlooded() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return time.Now().Before(p.floodedUntil)
}

// join puts a waiter into its owner's queue, behind the waiters of the same or a lower rank. It also detects a flood.
func (p *Pool) join(w *waiter, name string) *owner {
	p.mu.Lock()
	defer p.mu.Unlock()
	o := p.ownerCalled(name)
	place := len(o.queue)
	for place > 0 && o.queue[place-1].hold.rank > w.hold.rank {
		place--
	}
	o.queue = slices.Insert(o.queue, place, w)
	if len(o.queue) > floodQueueLength {
		p.floodedUntil = time.Now().Add(floodDuration)
	}
	p.admitWaiters() // Room may have come free since Grow.
	return o
}

func (p *Pool) leave(w *waiter, o *owner) (wasQueued bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	place := slices.Index(o.queue, w)
	if place < 0 {
		return false
	}
	o.queue = slices.Delete(o.queue, place, place+1)
	p.forgetIfIdle(o)
	return true
}

// The methods below must be called with p.mu held.

// admit gives a hold the amount from the shared part, and reports whether there was room. It looks only at what other holds have,
// so that work of any size gets through when it is alone. In return, no hold counts as more than one Share,
// or one large response would shut out every other owner.
func (p *Pool) admit(h *Hold, o *owner, amount int) bool {
	own := 0
	if h.owner != nil {
		own, o = h.amount, h.owner
	}
	if o.taken-own >= p.Share || p.sharedTaken-own >= p.Shared {
		return false
	}
	p.set(h, o, min(amount, p.Share))
	return true
}

// admitWaiters admits as many waiters as there is room for. It visits the owners in the map's random order, so none is always last.
func (p *Pool) admitWaiters() {
	for _, o := range p.owners {
		for len(o.queue) > 0 && p.admit(o.queue[0].hold, o, o.queue[0].amount) {
			close(o.queue[0].admitted)
			o.queue = slices.Delete(o.queue, 0, 1)
		}
	}
}

// set changes a hold's amount, and charges it to the owner's share, or to the open part if o is nil.
func (p *Pool) set(h *Hold, o *owner, amount int) {
	if h.isClosed {
		amount = 0
	}
	p.count(h.owner, -h.amount)
	p.count(o, amount)
	h.owner, h.amount = o, amount
	if amount == 0 {
		h.owner = nil
	}
}

func (p *Pool) count(o *owner, amount int) {
	if o == nil {
		p.openTaken += amount
		return
	}
	o.taken += amount
	p.sharedTaken += amount
}

func (p *Pool) ownerCalled(name string) *owner {
	if p.owners == nil {
		p.owners = map[string]*owner{}
	}
	if p.owners[name] == nil {
		p.owners[name] = &owner{name: name}
	}
	return p.owners[name]
}

func (p *Pool) forgetIfIdle(o *owner) {
	if o.taken == 0 && len(o.queue) == 0 && p.owners[o.name] == o {
		delete(p.owners, o.name)
	}
}
