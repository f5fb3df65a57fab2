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
	result, err := t.DB.ExecContext(ctx, "SELECT FROM webhooks LIMIT 1")
	if err != nil {
		return false, err
	}
	found, err := result.RowsAffected()
	return found > 0, err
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

// Release stores how far the lease has come, and ends it. After a failure, the next try is in 1 second, and then
// twice as late each time, up to 5 minutes.
func (t Table) Release(ctx context.Context, lease webhook.Lease, failure *webhook.Failure) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		t := Table{tx}
		if _, err := t.updateLeased(lease).Exec(ctx); err != nil {
			return err
		}
		release := t.update(lease.Webhook.ID).Where("lease = ?", lease.ID).Set("lease = NULL, leased_until = 'epoch'")
		if failure != nil {
			setFailed(release, failure).Set("attempts = attempts + 1, due_at = now() + make_interval(secs => least(2 ^ least(attempts, 9), 300))")
		}
		return pg.ErrorOf(release.Exec(ctx))
	})
}

// RecordTest stores how a test has ended. One that gets through ends the back-off.
func (t Table) RecordTest(ctx context.Context, id uuid.UUID, failure *webhook.Failure) error {
	if failure != nil {
		return pg.ErrorOf(setFailed(t.update(id), failure).Exec(ctx))
	}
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

func setFailed(update *bun.UpdateQuery, failure *webhook.Failure) *bun.UpdateQuery {
	return update.Set("trouble = ?, trouble_status = ?, trouble_since = coalesce(trouble_since, now())", failure.Reason, failure.Status)
}
