package db

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/uptrace/bun"
)

var (
	// ErrTooLarge means that reading stopped, because an allowance was spent.
	ErrTooLarge = errors.New("too much text was read")
	// ErrCrowded means that the allowance which several readers share was spent.
	ErrCrowded = errors.New("too much text is being read at once")
)

// Allowance bounds the long text, remarks and their history, that a request reads.
type Allowance struct {
	// Limit is in bytes.
	Limit int64
	// Shared, if not nil, is charged too, until Release.
	Shared *Allowance
	spent  atomic.Int64
}

type (
	allowanceKey struct{}
	hangUpKey    struct{}
)

// WithAllowance applies one to what is read under the context.
func WithAllowance(ctx context.Context, allowance *Allowance) context.Context {
	return context.WithValue(ctx, allowanceKey{}, allowance)
}

// Release gives back to Shared what was read under this allowance.
func (a *Allowance) Release() {
	if spent := a.spent.Swap(0); spent != 0 && a.Shared != nil {
		a.Shared.spent.Add(-spent)
	}
}

func (a *Allowance) charge(bytes int64) error {
	// Ordinary pages go on while a few large ones crowd each other.
	const ordinary = 1 << 20
	spent := a.spent.Add(bytes)
	isCrowded := a.Shared != nil && a.Shared.spent.Add(bytes) > a.Shared.Limit
	switch {
	case spent > a.Limit:
		return ErrTooLarge
	case isCrowded && spent > ordinary:
		return ErrCrowded
	}
	return nil
}

// scanWithinAllowance scans into a model whose AfterScanRow calls spend.
// When that fails, the model holds the rows so far, the last of them being the one too many.
func scanWithinAllowance(ctx context.Context, query *bun.SelectQuery) error {
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	return query.Scan(context.WithValue(ctx, hangUpKey{}, hangUp))
}

// spend hangs up on a query that has gone past the allowance, since closing its rows would read them all.
func spend(ctx context.Context, bytes int) error {
	allowance, isLimited := ctx.Value(allowanceKey{}).(*Allowance)
	if !isLimited {
		return nil
	}
	err := allowance.charge(int64(bytes))
	if hangUp, ok := ctx.Value(hangUpKey{}).(context.CancelFunc); ok && err != nil {
		hangUp()
	}
	return err
}
