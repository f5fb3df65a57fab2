package webhooks

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/internal/webhook"
)

// Any reports whether any webhook exists. It is the only query that a replica polls with while there is none.
func (t Table) Any(ctx context.Context) (bool, error) {
	return t.DB.HasRows(ctx, "webhooks")
}

// Claim leases the webhooks that are due, not paused, and whose cursor has not reached the horizon.
// No other replica sends to them during the lease.
func (t Table) Claim(ctx context.Context, horizon string, length time.Duration) (claimed []webhook.Lease, err error) {
	var rows []*webhookRow
	err = t.DB.NewRaw(`UPDATE webhooks SET lease = gen_random_uuid(), leased_until = now() + make_interval(secs => $2)
		WHERE id = ANY (ARRAY(SELECT id FROM webhooks AS w
			WHERE cursor <> $1 AND due_at <= now() AND leased_until <= now() AND NOT `+isPaused+` FOR NO KEY UPDATE SKIP LOCKED))
		RETURNING id, url, secret, club_id, cursor, lease`).Conn(t.DB.Bind("claim webhooks", horizon, length.Seconds())).Scan(ctx, &rows)
	for _, row := range rows {
		claimed = append(claimed, webhook.Lease{ID: row.Lease.UUID, Webhook: row.webhook(), Cursor: row.Cursor})
	}
	return claimed, err
}

// Renew stores the lease's cursor, and extends the lease.
// It returns false if sending must stop, because the lease was lost or the webhook is paused.
func (t Table) Renew(ctx context.Context, lease webhook.Lease, length time.Duration) (mayGoOn bool, err error) {
	err = t.updateLeased(lease).Set("leased_until = ?", pg.FromNow(length)).Returning("NOT "+isPaused).Scan(ctx, &mayGoOn)
	return mayGoOn, pg.NoRowsMeans(err, nil)
}

// Release stores the lease's cursor, and ends the lease. If failure is not nil, it records the failure and schedules the retry.
func (t Table) Release(ctx context.Context, lease webhook.Lease, failure *webhook.Failure) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		t := Table{tx}
		if _, err := t.updateLeased(lease).Exec(ctx); err != nil {
			return err
		}
		release := t.update(lease.Webhook.ID).Where("lease = ?", lease.ID).Set("lease = NULL, leased_until = 'epoch'")
		if failure != nil {
			setFailed(release, failure)
		}
		return pg.ErrorOf(release.Exec(ctx))
	})
}

// RecordPassedTest records a successful test delivery. It clears the webhook's failure, and makes the webhook due at once.
func (t Table) RecordPassedTest(ctx context.Context, id uuid.UUID) error {
	return pg.ErrorOf(setDelivered(t.update(id)).Exec(ctx))
}

func (t Table) update(id uuid.UUID) *bun.UpdateQuery {
	return t.DB.NewUpdate().Model(&webhookRow{ID: id}).WherePK()
}

// updateLeased starts an update that stores the lease's progress. It matches no row if the lease has been lost.
func (t Table) updateLeased(lease webhook.Lease) *bun.UpdateQuery {
	update := t.update(lease.Webhook.ID).Where("lease = ?", lease.ID).Set("cursor = ?", lease.Cursor)
	if lease.HasDelivered {
		setDelivered(update)
	}
	return update
}

func setDelivered(update *bun.UpdateQuery) *bun.UpdateQuery {
	return update.Set("last_delivered_at = now(), trouble = NULL, trouble_status = NULL, trouble_since = NULL, attempts = 0, due_at = now()")
}

// BackOff returns the SQL for the seconds to wait before a retry, given the SQL for the number of earlier failures.
// The wait starts at 1 second, and doubles up to 5 minutes. Jitter shortens it by up to a fifth,
// so that the retries to one receiver do not all come at once.
func BackOff(failures string) string {
	return "least(2 ^ least(" + failures + ", 9), 300) * (1 - random() / 5)"
}

// retryAfterWait is the SQL for the wait that a receiver has asked for with Retry-After. Its arguments are that wait and
// the longest allowed wait, in seconds. Jitter adds up to a tenth, and never shortens the wait.
const retryAfterWait = "least(? * (1 + random() / 10), ?)"

// setFailed records a failure, and schedules the retry. A receiver that answered 410 Gone gets nothing more until a test passes.
func setFailed(update *bun.UpdateQuery, failure *webhook.Failure) {
	update.Set("trouble = ?, trouble_status = ?", failure.Reason, failure.Status)
	update.Set("trouble_since = coalesce(trouble_since, now()), attempts = attempts + 1")
	if failure.IsGone() {
		update.Set("due_at = " + neverDue)
		return
	}
	nextTry := "now() + make_interval(secs => greatest(" + BackOff("attempts") + ", " + retryAfterWait + "))"
	update.Set("due_at = "+nextTry, failure.RetryAfter.Seconds(), webhook.LongestWait.Seconds())
}
