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
	// Open is given to whoever comes first. That spares ordinary traffic the lookup of its owner.
	Open int
	// Shared is for those who find the open part taken. One owner gets more of it only while holding less than Share.
	Shared, Share int

	mu                     sync.Mutex
	openTaken, sharedTaken int
	owners                 map[string]*owner
	floodedUntil           time.Time
}

// owner exists while it holds some of the shared part, or waits for that.
type owner struct {
	name  string
	taken int
	line  []*waiter
}

type waiter struct {
	hold     *Hold
	amount   int
	admitted chan struct{}
}

// A line of more than longLine is a flood. The open part then stays closed for a while, or the flood would take that too.
const (
	longLine   = 64
	floodLasts = 4 * time.Second
)

// Hold is what one piece of work has taken from a pool. It starts empty.
type Hold struct {
	pool      *Pool
	ownerName func() string
	// rank orders the line of one owner. The lowest goes first.
	rank int

	amount int
	// owner is nil while the amount is in the open part.
	owner    *owner
	isClosed bool
}

// Hold takes nothing yet. ownerName is called only if the open part is taken, and may ask the database.
func (p *Pool) Hold(ownerName func() string) *Hold {
	return &Hold{pool: p, ownerName: ownerName}
}

// Grow makes the hold as large as the amount, and reports whether there was room.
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

// Await is Grow, but waits for room until ctx ends.
func (h *Hold) Await(ctx context.Context, amount int) error {
	if h.Grow(amount) {
		return nil
	}
	w := &waiter{hold: h, amount: amount, admitted: make(chan struct{})}
	o := h.pool.join(w, h.ownerName())
	select {
	case <-w.admitted:
		// Go prefers a goroutine that another has woken to one that the network has. A long line would so starve every new request.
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

func (p *Pool) join(w *waiter, name string) *owner {
	p.mu.Lock()
	defer p.mu.Unlock()
	o := p.ownerCalled(name)
	place := len(o.line)
	for place > 0 && o.line[place-1].hold.rank > w.hold.rank {
		place--
	}
	o.line = slices.Insert(o.line, place, w)
	if len(o.line) > longLine {
		p.floodedUntil = time.Now().Add(floodLasts)
	}
	p.admitWaiters() // Room may have come free since Grow.
	return o
}

func (p *Pool) leave(w *waiter, o *owner) (wasInLine bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	place := slices.Index(o.line, w)
	if place < 0 {
		return false
	}
	o.line = slices.Delete(o.line, place, place+1)
	p.forgetIfIdle(o)
	return true
}

// The methods below need the lock.

// admit looks only at what the others hold, so that work of any size gets through when it is alone.
// For the same reason no hold counts as more than one share, or one large answer would shut out every other owner.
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

// admitWaiters takes the owners in the map's random order, so that none is always last.
func (p *Pool) admitWaiters() {
	for _, o := range p.owners {
		for len(o.line) > 0 && p.admit(o.line[0].hold, o, o.line[0].amount) {
			close(o.line[0].admitted)
			o.line = o.line[1:]
		}
	}
}

// set moves a hold to an owner's share, or with nil to the open part.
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
	if o.taken == 0 && len(o.line) == 0 && p.owners[o.name] == o {
		delete(p.owners, o.name)
	}
}
