package pg

import (
	"context"
	"errors"
	"sync/atomic"
)

var (
	// ErrTooLarge means that reading stopped because the request has used up its own Allowance.
	ErrTooLarge = errors.New("too much text was read")
	// ErrCrowded means that reading stopped because concurrent requests have used up their shared Allowance.
	ErrCrowded = errors.New("too much text is being read at once")
)

// Allowance limits how much text a request may read, and so how much memory it takes. Only values that have no length limit of
// their own count, such as remarks and their history.
type Allowance struct {
	// Limit is in bytes.
	Limit int64
	// Shared, if not nil, is an allowance for many requests together. What this request reads also counts against Shared, until
	// Release is called.
	Shared *Allowance
	spent  atomic.Int64
}

type allowanceKey struct{}

// WithAllowance returns a context under which reads of users and of history count against the allowance.
func WithAllowance(ctx context.Context, allowance *Allowance) context.Context {
	return context.WithValue(ctx, allowanceKey{}, allowance)
}

// allowanceOf returns the context's allowance, or nil if there is no limit.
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

// checkpoint returns a function that refunds everything charged from this point on, so that retried work is not charged twice.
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

// Charge counts bytes of text against the context's allowance. It returns ErrTooLarge or ErrCrowded if a limit is exceeded.
func Charge(ctx context.Context, bytes int) error {
	return allowanceOf(ctx).charge(bytes)
}

func (a *Allowance) charge(bytes int) error {
	if a == nil {
		return nil
	}
	// Only a request that has read more than this fails with ErrCrowded, so a few large requests cannot block ordinary pages.
	const ordinarySize = 1 << 20
	spent := a.spent.Add(int64(bytes))
	isCrowded := a.Shared != nil && a.Shared.spent.Add(int64(bytes)) > a.Shared.Limit
	switch {
	case spent > a.Limit:
		return ErrTooLarge
	case isCrowded && spent > ordinarySize:
		return ErrCrowded
	}
	return nil
}
