package dispatch

import (
	"context"
	"sync"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/internal/account"
	"flsusers/internal/webhook"
)

const (
	// batchSize is the most changes that are read at once.
	batchSize = 200
	// readTimeout lets a club's webhook find its few changes in a long backlog of others'.
	readTimeout = time.Minute
)

// turn sends to one webhook, until that has caught up or fails.
type turn struct {
	*Dispatcher
	// mu guards the lease, and keeps two renewals from storing their cursors out of order.
	mu    sync.Mutex
	lease webhook.Lease
}

// step is an event, and the cursor that has passed it.
type step struct {
	event  webhook.Event
	cursor db.Cursor
}

func (t *turn) run(stopping context.Context) {
	ctx, stop := context.WithCancel(stopping)
	var renewing sync.WaitGroup
	renewing.Go(func() {
		defer stop()
		for mayGoOn := true; mayGoOn; {
			mayGoOn = sleep(ctx, leaseLength/4) && t.renew(ctx)
		}
	})
	failure := t.catchUp(ctx)
	if ctx.Err() != nil {
		failure = nil // It was we who hung up.
	}
	stop()
	renewing.Wait()

	ctx, cancel := context.WithTimeout(context.WithoutCancel(stopping), leaseLength/4)
	defer cancel()
	t.report(t.Store.Webhooks().Release(ctx, t.lease, failure))
	if failure != nil {
		reason := failure.Reason.Message("", failure.Status)
		t.Log.Warn("a webhook's receiver did not take an event", "webhook", t.lease.Webhook.ID, "reason", reason)
	}
}

// catchUp is nil unless the receiver has failed.
func (t *turn) catchUp(ctx context.Context) *webhook.Failure {
	for {
		steps, reached, hasMore, err := t.read(ctx)
		t.report(err)
		// Renewing checks the maker's right after the changes were read, so none that was committed after its end is sent.
		if err != nil || len(steps) > 0 && !t.renew(ctx) {
			return nil
		}
		for _, next := range steps {
			t.pacer.wait(ctx)
			if failure := t.Sender.Send(ctx, t.lease.Webhook, next.event); failure != nil {
				return failure
			}
			t.advance(next.cursor, true)
		}
		t.advance(reached, false)
		if !hasMore {
			return nil
		}
	}
}

func (t *turn) read(ctx context.Context) (steps []step, reached db.Cursor, hasMore bool, err error) {
	select {
	case t.readers <- struct{}{}:
		defer func() { <-t.readers }()
	case <-ctx.Done():
		return nil, reached, false, ctx.Err()
	}
	ctx, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	horizon, err := t.Store.Horizon(ctx)
	if err != nil {
		return nil, reached, false, err
	}
	cursor, err := db.ParseCursor(t.lease.Cursor)
	if err != nil || !cursor.Within(horizon) {
		return []step{{webhook.FeedReset(t.lease.Cursor + " " + horizon.Epoch()), horizon}}, horizon, false, nil // A reset mends it.
	}

	reader := readerOf(t.lease.Webhook)
	var audience db.Audience
	audience.Add(reader, nil)
	changes, reached, hasMore, err := t.Store.ChangesToward(ctx, audience, cursor, horizon, batchSize)
	for _, change := range changes {
		if seen, isSeen := change.SeenBy(reader); isSeen {
			steps = append(steps, step{webhook.UserChanged(seen.Entry, seen.User), change.Cursor})
		}
	}
	return steps, reached, hasMore, err
}

// readerOf is who would see the changes that the webhook gets.
func readerOf(hook *webhook.Webhook) account.Caller {
	if hook.ClubID == nil {
		return account.Operator
	}
	return account.Caller{ClubID: *hook.ClubID, RoleIDs: []uuid.UUID{account.ClubAdministrator}}
}

func (t *turn) advance(to db.Cursor, hasDelivered bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.lease.Cursor = to.String()
	t.lease.HasDelivered = t.lease.HasDelivered || hasDelivered
}

// renew is false if the webhook is deleted, paused or another replica's, or if that is not known.
func (t *turn) renew(ctx context.Context) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	ctx, cancel := context.WithTimeout(ctx, leaseLength/2)
	defer cancel()
	mayGoOn, err := t.Store.Webhooks().Renew(ctx, t.lease, leaseLength)
	t.report(err)
	if err == nil {
		t.lease.HasDelivered = false
	}
	return mayGoOn
}
