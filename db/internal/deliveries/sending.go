package deliveries

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"flsusers/db/internal/codes"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// updateQueued leaves a mail alone that has become void, or whose link has been used already.
func updateQueued(db *pg.DB, mail *QueuedMail) *bun.UpdateQuery {
	return db.NewUpdate().Model(&deliveryRow{ID: mail.ID}).WherePK().Where("state = ?", account.DeliveryQueued)
}

// Prepare stores the code for the mail's link, if it has one. It needs the user's lock, and is false if the mail has left the queue.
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

// Postpone renews a lease.
func Postpone(ctx context.Context, db *pg.DB, mail *QueuedMail, by time.Duration) error {
	if mail.isProbe {
		if err := retryTroubleIn(ctx, db, by); err != nil {
			return err
		}
	}
	return pg.ErrorOf(updateQueued(db, mail).Set("due_at = ?", pg.FromNow(by)).Exec(ctx))
}

var stateAfter = map[account.MailOutcome]account.DeliveryState{
	account.MailSent: account.DeliverySent, account.MailRefused: account.DeliveryRefused, account.MailVoid: account.DeliveryExpired,
}

// Settle records how a try has ended. The reason is for administrators, and may be empty.
func Settle(ctx context.Context, db *pg.DB, mail *QueuedMail, outcome account.MailOutcome, reason string) error {
	update := updateQueued(db, mail).Set("reason = ?", bun.NullZero(reason))
	if state, isFinal := stateAfter[outcome]; isFinal {
		update.Set("state = ?", state)
	} else {
		update.Set("due_at = ?", backOff("attempts"))
	}
	if outcome != account.MailSent {
		update.Set("expires_at = NULL") // Nobody has the link.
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

// backOff is the time of the next try: in 1 second after the first, and then twice as long each time, up to 5 minutes.
func backOff(attempts bun.Safe) bun.Safe {
	return "now() + make_interval(secs => least(2 ^ least(" + attempts + " - 1, 9), 300))"
}

// RetryNow ends every back-off. It is for a replica that starts, perhaps with settings that have been corrected.
func RetryNow(ctx context.Context, db *pg.DB) error {
	if err := retryTroubleIn(ctx, db, 0); err != nil {
		return err
	}
	// One that is being sent has no reason.
	return pg.ErrorOf(db.NewUpdate().Model((*deliveryRow)(nil)).Set("due_at = now()").
		Where("state = 'QUEUED' AND reason IS NOT NULL").Exec(ctx))
}
