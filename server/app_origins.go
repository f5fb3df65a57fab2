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

// appOrigins caches the registered apps, to tell CORS which origins belong to an app that may use the API.
type appOrigins struct {
	store   *db.Store
	timeout time.Duration
	last    atomic.Pointer[appsSnapshot]
	// reading allows one database read at a time. CORS is checked before the gate, so without this lock
	// a flood of requests from unknown origins could take every connection.
	reading sync.Mutex
}

type appsSnapshot struct {
	apps []*app.App
	at   time.Time
}

func (r *appsSnapshot) has(origin string) bool {
	return r != nil && slices.ContainsFunc(r.apps, func(a *app.App) bool { return a.MayUseAPI && a.HasOrigin(origin) })
}

// has reports whether the origin belongs to an app that may use the API. It trusts a recent snapshot only for a yes, so a new app
// is allowed at once. A deleted app's origin stays allowed for a moment, which is harmless since its tokens no longer work.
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
	// If the read fails, keep the old snapshot, so that a known app's page can still read the error that the database is down.
	if apps, err := o.store.Apps().All(ctx); err == nil {
		last = &appsSnapshot{apps, startedAt}
		o.last.Store(last)
	}
	return last.has(origin)
}
