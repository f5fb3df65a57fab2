package server

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"flsusers/db"
	"flsusers/internal/app"
)

// appOrigins knows the pages of the apps that may use the API.
type appOrigins struct {
	store   *db.Store
	timeout time.Duration
	last    atomic.Pointer[appsAsRead]
	// reading lets a flood of unknown origins, which comes before the gate, take only one connection.
	reading sync.Mutex
}

type appsAsRead struct {
	apps []*app.App
	at   time.Time
}

func (r *appsAsRead) has(origin string) bool {
	return r != nil && slices.ContainsFunc(r.apps, func(a *app.App) bool { return a.MayUseAPI && a.HasOrigin(origin) })
}

// has goes by a recent reading only for a yes, so a new app counts at once. A deleted one's page then has no token that works.
func (o *appOrigins) has(ctx context.Context, origin string) bool {
	const recent = time.Second
	last := o.last.Load()
	if last.has(origin) && time.Since(last.at) < recent {
		return true
	}
	askedAt := time.Now()
	ctx, cancel := context.WithTimeout(ctx, min(o.timeout, recent))
	defer cancel()
	o.reading.Lock()
	defer o.reading.Unlock()
	if last = o.last.Load(); last != nil && last.at.After(askedAt) {
		return last.has(origin)
	}
	startedAt := time.Now()
	if apps, err := o.store.Apps().All(ctx); err == nil { // Otherwise a page that was known can still read that the database is away.
		last = &appsAsRead{apps, startedAt}
		o.last.Store(last)
	}
	return last.has(origin)
}
