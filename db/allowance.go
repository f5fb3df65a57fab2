package db

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/uptrace/bun"
)

// ErrTooLarge means that reading stopped, because the context's allowance was spent.
var ErrTooLarge = errors.New("too much text was read")

type (
	allowanceKey struct{}
	hangUpKey    struct{}
)

// WithAllowance bounds the long text, remarks and their history, that lists may read under the context.
func WithAllowance(ctx context.Context, bytes int64) context.Context {
	left := &atomic.Int64{}
	left.Store(bytes)
	return context.WithValue(ctx, allowanceKey{}, left)
}

// scanWithinAllowance scans into a model whose AfterScanRow calls spend.
// On ErrTooLarge the model holds the rows so far, the last of them being the one too many.
func scanWithinAllowance(ctx context.Context, query *bun.SelectQuery) error {
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	return query.Scan(context.WithValue(ctx, hangUpKey{}, hangUp))
}

// spend hangs up on a query that has gone past the allowance, since closing its rows would read them all.
func spend(ctx context.Context, bytes int) error {
	if bytes == 0 {
		return nil
	}
	left, isLimited := ctx.Value(allowanceKey{}).(*atomic.Int64)
	if !isLimited || left.Add(-int64(bytes)) >= 0 {
		return nil
	}
	if hangUp, ok := ctx.Value(hangUpKey{}).(context.CancelFunc); ok {
		hangUp()
	}
	return ErrTooLarge
}
