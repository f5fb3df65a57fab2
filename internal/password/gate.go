package password

import (
	"context"
	"errors"
	"runtime"
)

const (
	maxRunning = 4
	maxWaiting = 64
)

// ErrBusy means that too many callers are waiting for a hash already.
var ErrBusy = errors.New("too many password checks are waiting")

// Gate keeps a flood of sign-ins from taking all memory, or more than half of the processors.
type Gate struct {
	admitted, running chan struct{}
}

// NewGate sizes a gate for this machine.
func NewGate() *Gate {
	running := min(max(runtime.GOMAXPROCS(0)/2, 1), maxRunning)
	return &Gate{admitted: make(chan struct{}, running+maxWaiting), running: make(chan struct{}, running)}
}

// Do runs work, which may hash one password at a time, when its turn comes.
func (g *Gate) Do(ctx context.Context, work func() error) error {
	select {
	case g.admitted <- struct{}{}:
		defer func() { <-g.admitted }()
	default:
		return ErrBusy
	}
	select {
	case g.running <- struct{}{}:
		defer func() { <-g.running }()
		return work()
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
