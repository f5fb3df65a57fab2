package pg

import (
	"context"
	"errors"
	"sync/atomic"
)

var (
	// ErrTooLarge means that reading stopped, because an allowance was spent.
	ErrTooLarge = errors.New("too much text was read")
	// ErrCrowded means that the allowance which several readers share was spent.
	ErrCrowded = errors.New("too much text is being read at once")
)

// Allowance bounds the text without a limit of its own, remarks and their history, that a request reads.
type Allowance struct {
	// Limit is in bytes.
	Limit int64
	// Shared, if not nil, is charged too, until Release.
	Shared *Allowance
	spent  atomic.Int64
}

type allowanceKey struct{}

// WithAllowance applies one to the users and the history that are read under the context.
func WithAllowance(ctx context.Context, allowance *Allowance) context.Context {
	return context.WithValue(ctx, allowanceKey{}, allowance)
}

// allowanceOf is nil if there is no limit.
func allowanceOf(ctx context.Context) *Allowance {
	allowance, _ := ctx.Value(allowanceKey{}).(*Allowance)
	return allowance
}

// Release gives back to Shared what was read under this allowance.
func (a *Allowance) Release() {
	if spent := a.spent.Swap(0); spent != 0 && a.Shared != nil {
		a.Shared.spent.Add(-spent)
	}
}

// checkpoint returns a function that gives back what is read from now on, for work that starts again.
func (a *Allowance) checkpoint() (refund func()) {
	if a == nil {
		return func() {}
	}
	before := a.spent.Load()
	return func() {
		if read := a.spent.Swap(before) - before; a.Shared != nil {
			a.Shared.spent.Add(-read)
		}
	}
}

// Charge counts text against the context's allowance.
func Charge(ctx context.Context, bytes int) error {
	return allowanceOf(ctx).charge(bytes)
}

func (a *Allowance) charge(bytes int) error {
	if a == nil {
		return nil
	}
	// Ordinary pages go on while a few large ones crowd each other.
	const ordinary = 1 << 20
	spent := a.spent.Add(int64(bytes))
	isCrowded := a.Shared != nil && a.Shared.spent.Add(int64(bytes)) > a.Shared.Limit
	switch {
	case spent > a.Limit:
		return ErrTooLarge
	case isCrowded && spent > ordinary:
		return ErrCrowded
	}
	return nil
}
