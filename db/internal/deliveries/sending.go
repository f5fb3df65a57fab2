package deliveries

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"flsusers/db/internal/codes"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// updateQueued starts an update of a mail that applies only while the mail is queued.
// So it leaves a mail alone that was cancelled meanwhile, or whose link has already been used.
func updateQueued(db *pg.DB, mail *QueuedMail) *bun.UpdateQuery {
	return db.NewUpdate().Model(&deliveryRow{ID: mail.ID}).WherePK().Where("state = ?", account.DeliveryQueued)
}

// Prepare stores the code for the mail's link, if the mail has a link. It returns false if the mail is no longer queued.
// The caller must hold the user's lock.
func Prepare(ctx context.Context, tx *pg.DB, mail *QueuedMail, code string) (isQueued bool, err error) {
	purpose := mail.Kind.Purpose()
	if purpose == "" {
		return tx.NewSelect().Model(&deliveryRow{ID: mail.ID}).WherePK().Where("state = ?", account.DeliveryQueued).Exists(ctx)
	}
	err = updateQueued(tx, mail).Set("expires_at = ?", pg.FromNow(purpose.Lifetime())).Returning("id").Scan(ctx)
	if err != nil {
		return false, pg.NoRowsMeans(err, nil)
	}
	return true, codes.Add(ctx, tx, &codes.Code{Hash: pg.HashOf(code), UserID: mail.UserID, Purpose: purpose, DeliveryID: mail.ID})
}

// RenewLease renews the lease on a mail that is being sent. For a probe, it also delays the next probe.
func RenewLease(ctx context.Context, db *pg.DB, mail *QueuedMail, by time.Duration) error {
	if mail.isProbe {
		if err := scheduleProbe(ctx, db, by); err != nil {
			return err
		}
	}
	return pg.ErrorOf(updateQueued(db, mail).Set("due_at = ?", pg.FromNow(by)).Exec(ctx))
}

// stateAfter maps each final outcome to the mail's new state. After any other outcome, the mail stays queued.
var stateAfter = map[account.MailOutcome]account.DeliveryState{
	account.MailSent: account.DeliverySent, account.MailRefused: account.DeliveryRefused, account.MailVoid: account.DeliveryExpired,
}

// Settle records the outcome of an attempt to send a mail, schedules any retry, and pauses or resumes the queue if the outcome
// calls for that. The reason is shown to administrators, and may be empty.
func Settle(ctx context.Context, db *pg.DB, mail *QueuedMail, outcome account.MailOutcome, reason string) error {
	update := updateQueued(db, mail).Set("reason = ?", bun.NullZero(reason))
	if state, isFinal := stateAfter[outcome]; isFinal {
		update.Set("state = ?", state)
	} else {
		update.Set("due_at = ?", backOff("attempts"))
	}
	if outcome != account.MailSent {
		update.Set("expires_at = NULL") // The link has reached nobody.
	}
	switch outcome {
	case account.MailDoubted:
		update.Set("doubted_at = "+doubtedSince, codeOf(reason)).Set("doubted_code = ?", codeOf(reason))
	case account.MailDeferred:
		update.Set("put_off_since = coalesce(put_off_since, now()), doubted_at = NULL, doubted_code = ''")
	}
	if _, err := update.Exec(ctx); err != nil {
		return err
	}
	return settleTrouble(ctx, db, mail, outcome, reason)
}

// backOff returns the SQL for the time of the next attempt: 1 second after the first attempt, then doubling up to 5 minutes.
func backOff(attempts bun.Safe) bun.Safe {
	return "now() + make_interval(secs => least(2 ^ least(" + attempts + " - 1, 9), 300))"
}

// RetryNow makes every failed mail, and the next probe, due at once.
// A replica calls it when it starts, since its mail settings may have been corrected.
func RetryNow(ctx context.Context, db *pg.DB) error {
	if err := scheduleProbe(ctx, db, 0); err != nil {
		return err
	}
	// A mail that is being sent has no reason, and so keeps its lease.
	return pg.ErrorOf(db.NewUpdate().Model((*deliveryRow)(nil)).Set("due_at = now()").
		Where("state = 'QUEUED' AND reason IS NOT NULL").Exec(ctx))
}
