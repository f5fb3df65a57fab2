package apps

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/webhooks"
	"flsusers/internal/app"
	"flsusers/internal/webhook"
)

// This file has the statements for sending logout notices. A trigger stores each notice when its sign-in is deleted.

// setReceiver stores the URI to which an app's logout notices are sent. Pending notices go to the new URI at once,
// or are dropped if the app no longer has a URI.
func setReceiver(ctx context.Context, tx *pg.DB, of *app.App) error {
	if of.BackchannelLogoutURI == "" {
		return tx.Run(ctx, "drop receiver", `WITH dropped AS (DELETE FROM logout_notices WHERE app_id = $1)
			DELETE FROM logout_receivers WHERE app_id = $1`, of.ID)
	}
	return tx.Run(ctx, "set receiver", `WITH woken AS (UPDATE logout_notices SET due_at = now(), failures = 0 WHERE app_id = $1)
		INSERT INTO logout_receivers (app_id, uri) VALUES ($1, $2)
		ON CONFLICT (app_id) DO UPDATE SET uri = $2, due_at = now(), `+noTrouble, of.ID, of.BackchannelLogoutURI)
}

const noTrouble = "trouble = NULL, trouble_status = NULL, trouble_since = NULL"

// DropNotice removes the notice about a sign-in.
func (t Table) DropNotice(ctx context.Context, signInID uuid.UUID) error {
	return t.DB.Run(ctx, "drop notice", "DELETE FROM logout_notices WHERE sign_in_id = $1", signInID)
}

// AnyNotice reports whether any logout notice is pending. It is the only query that a replica polls with while none is.
func (t Table) AnyNotice(ctx context.Context) (bool, error) {
	return t.DB.HasRows(ctx, "logout_notices")
}

// WithDueNotices returns the ids of the apps that have a notice to be sent now.
func (t Table) WithDueNotices(ctx context.Context) (ids []uuid.UUID, err error) {
	err = t.DB.NewRaw(`SELECT app_id FROM logout_receivers AS r WHERE due_at <= now()
		AND (SELECT true FROM logout_notices WHERE app_id = r.app_id AND due_at <= now() LIMIT 1)`).
		Conn(t.DB.Bind("find due notices")).Scan(ctx, &ids)
	return ids, err
}

// ClaimNotices returns up to limit of an app's due notices, and leases them so that no other replica sends them meanwhile.
// Notices with the fewest failures come first, so that a notice which the app always refuses does not delay new ones.
func (t Table) ClaimNotices(ctx context.Context, appID uuid.UUID, limit int, lease time.Duration) (claimed []app.Notice, err error) {
	err = t.DB.NewRaw(`UPDATE logout_notices AS n SET due_at = now() + make_interval(secs => $3)
		FROM logout_receivers AS r WHERE r.app_id = $1 AND r.due_at <= now() AND sign_in_id = ANY (ARRAY(
			SELECT sign_in_id FROM logout_notices WHERE app_id = $1 AND due_at <= now()
			ORDER BY failures, due_at LIMIT $2 FOR UPDATE SKIP LOCKED))
		RETURNING sign_in_id, n.app_id, user_id, uri`).Conn(t.DB.Bind("claim notices", appID, limit, lease.Seconds())).Scan(ctx, &claimed)
	return claimed, err
}

// RecordTaken removes notices that one app has accepted. It clears the app's recorded failure once no failed notice is left.
func (t Table) RecordTaken(ctx context.Context, taken []app.Notice) error {
	if len(taken) == 0 {
		return nil
	}
	if err := t.DB.Run(ctx, "remove notices", "DELETE FROM logout_notices WHERE sign_in_id = ANY ($1)", signInIDs(taken)); err != nil {
		return err
	}
	return t.DB.Run(ctx, "end app's trouble", `UPDATE logout_receivers SET `+noTrouble+` WHERE app_id = $1 AND trouble IS NOT NULL
		AND (SELECT true FROM logout_notices WHERE app_id = $1 AND failures > 0 LIMIT 1) IS NULL`, taken[0].AppID)
}

// RecordFailed schedules a retry of notices that one app has not accepted, and records the failure for that app.
// It drops the notices that are older than app.NoticeLifetime.
func (t Table) RecordFailed(ctx context.Context, failed []app.Notice, failure *webhook.Failure) error {
	if len(failed) == 0 {
		return nil
	}
	err := t.DB.Run(ctx, "put off notices", `WITH given_up AS (
			DELETE FROM logout_notices WHERE sign_in_id = ANY ($1) AND ended_at <= now() - make_interval(secs => $2)
		)
		UPDATE logout_notices SET failures = failures + 1, due_at = now() + make_interval(secs => `+webhooks.BackOff("failures")+`)
		WHERE sign_in_id = ANY ($1) AND ended_at > now() - make_interval(secs => $2)`, signInIDs(failed), app.NoticeLifetime.Seconds())
	if err != nil {
		return err
	}
	return t.DB.Run(ctx, "note app's trouble", `UPDATE logout_receivers
		SET trouble = $3, trouble_status = $4, trouble_since = coalesce(trouble_since, now()),
			due_at = greatest(due_at, now() + make_interval(secs => $5))
		WHERE app_id = $1 AND uri = $2`, failed[0].AppID, failed[0].URI, failure.Reason, failure.Status, failure.RetryAfter.Seconds())
}

func signInIDs(notices []app.Notice) (ids []uuid.UUID) {
	for _, notice := range notices {
		ids = append(ids, notice.SignInID)
	}
	return ids
}

// CountInTrouble counts the apps that are failing to accept their logout notices.
func (t Table) CountInTrouble(ctx context.Context) (count int32, err error) {
	err = t.DB.NewRaw("SELECT count(*) FROM logout_receivers JOIN apps ON id = app_id WHERE trouble IS NOT NULL").Scan(ctx, &count)
	return count, err
}

// Purge removes the receivers of deleted apps that have no pending notice. It also removes notices that would never be sent:
// those whose receiver was removed while they were being stored, and old notices for an app that keeps asking us to wait.
func Purge(ctx context.Context, db *pg.DB) error {
	return db.Run(ctx, "purge receivers", `WITH dropped AS (
			DELETE FROM logout_notices WHERE app_id NOT IN (SELECT app_id FROM logout_receivers)
				OR ended_at <= now() - make_interval(secs => $1)
					AND app_id IN (SELECT app_id FROM logout_receivers WHERE trouble IS NOT NULL)
		)
		DELETE FROM logout_receivers AS r
		WHERE app_id NOT IN (SELECT id FROM apps) AND NOT EXISTS (SELECT FROM logout_notices WHERE app_id = r.app_id)`,
		app.NoticeLifetime.Seconds())
}
