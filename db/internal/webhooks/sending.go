package webhooks

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/internal/webhook"
)

// Any is all that an idle replica asks.
func (t Table) Any(ctx context.Context) (bool, error) {
	return t.DB.HasRows(ctx, "webhooks")
}

// Claim takes those that are due and not at the horizon, and keeps other replicas from them for the length of a lease.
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

// Renew stores how far the lease has come, and prolongs it. It is false if sending must stop.
func (t Table) Renew(ctx context.Context, lease webhook.Lease, length time.Duration) (mayGoOn bool, err error) {
	err = t.updateLeased(lease).Set("leased_until = ?", pg.FromNow(length)).Returning("NOT "+isPaused).Scan(ctx, &mayGoOn)
	return mayGoOn, pg.NoRowsMeans(err, nil)
}

// Release stores how far the lease has come, and ends it. After a failure, it puts the next try off.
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

// RecordPassedTest ends the trouble and the wait for the next try.
func (t Table) RecordPassedTest(ctx context.Context, id uuid.UUID) error {
	return pg.ErrorOf(setDelivered(t.update(id)).Exec(ctx))
}

func (t Table) update(id uuid.UUID) *bun.UpdateQuery {
	return t.DB.NewUpdate().Model(&webhookRow{ID: id}).WherePK()
}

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

// BackOff is the SQL for the seconds to wait after so many earlier failures. It starts at 1, and doubles up to 5 minutes.
// It is up to a fifth shorter, so that the requests to one receiver do not all come back at once.
func BackOff(failures string) string {
	return "least(2 ^ least(" + failures + ", 9), 300) * (1 - random() / 5)"
}

// askedWait takes the receiver's wish and the longest wait, in seconds. It is up to a tenth longer than the wish, and never shorter.
const askedWait = "least(? * (1 + random() / 10), ?)"

func setFailed(update *bun.UpdateQuery, failure *webhook.Failure) {
	update.Set("trouble = ?, trouble_status = ?", failure.Reason, failure.Status)
	update.Set("trouble_since = coalesce(trouble_since, now()), attempts = attempts + 1")
	if failure.IsGone() {
		update.Set("due_at = " + afterATest)
		return
	}
	nextTry := "now() + make_interval(secs => greatest(" + BackOff("attempts") + ", " + askedWait + "))"
	update.Set("due_at = "+nextTry, failure.RetryAfter.Seconds(), webhook.LongestWait.Seconds())
}
