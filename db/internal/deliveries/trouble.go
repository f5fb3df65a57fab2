package deliveries

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// troubleRow is the single row of mail_trouble, which exists while the mail server accepts nothing.
// The whole queue is then paused, except for one mail at each retry: the probe.
type troubleRow struct {
	bun.BaseModel `bun:"table:mail_trouble,alias:t"`

	Since    time.Time `bun:",nullzero"`
	Reason   string
	Attempts int
	RetryAt  time.Time
	// SeenID is set if the mails that have failed may themselves be the cause. It is then the highest delivery id seen so far,
	// and a mail with a higher id is tried at once as a probe. Otherwise it is null.
	SeenID *int64
}

// Trouble returns why the queue is paused, since when, and how many mails wait. It returns nil unless mail is being held up.
func Trouble(ctx context.Context, db *pg.DB) (*account.MailTrouble, error) {
	var trouble account.MailTrouble
	waiting := db.NewSelect().Model((*deliveryRow)(nil)).ColumnExpr("count(*)").Where("state = ?", account.DeliveryQueued)
	err := db.NewSelect().Model((*troubleRow)(nil)).Column("since", "reason").ColumnExpr("(?) AS waiting", waiting).Scan(ctx, &trouble)
	if err != nil || trouble.Waiting == 0 {
		return nil, pg.NoRowsMeans(err, nil)
	}
	trouble.Since = trouble.Since.UTC()
	return &trouble, nil
}

// Waiting counts the queued mails, and returns when the oldest was queued. That time is nil if the queue is empty.
func Waiting(ctx context.Context, db *pg.DB) (count int32, oldest *time.Time, err error) {
	err = db.NewSelect().Model((*deliveryRow)(nil)).ColumnExpr("count(*), min(at)").Where("state = ?", account.DeliveryQueued).
		Scan(ctx, &count, &oldest)
	return count, pg.InUTC(oldest), err
}

const (
	// isTimeToProbe is the condition on a troubleRow, aliased t, that the retry is due, or that a mail newer than SeenID is queued.
	isTimeToProbe = "(t.retry_at <= now() OR EXISTS (SELECT FROM deliveries WHERE id > t.seen_id AND state || '' = 'QUEUED'))"
	lastID        = "(SELECT max(id) FROM deliveries)"
)

// claimProbe takes the lease on the next probe. It returns sql.ErrNoRows if no probe is due, or another replica holds the lease.
func claimProbe(ctx context.Context, db *pg.DB, lease time.Duration) error {
	return db.NewUpdate().Model(&troubleRow{}).Set("retry_at = ?", pg.FromNow(lease)).
		Set("seen_id = CASE WHEN seen_id IS NOT NULL THEN " + lastID + " END").Where(isTimeToProbe).Returning("attempts").Scan(ctx)
}

// scheduleProbe sets when the next probe is due. It does nothing unless the queue is paused.
func scheduleProbe(ctx context.Context, db *pg.DB, wait time.Duration) error {
	return pg.ErrorOf(db.NewUpdate().Model((*troubleRow)(nil)).Set("retry_at = ?", pg.FromNow(wait)).Where("true").Exec(ctx))
}

// settleTrouble pauses or resumes the queue, depending on a mail's outcome. Any mail can start a pause,
// but only a probe can prolong or end it, so that several mails that fail together count once.
func settleTrouble(ctx context.Context, db *pg.DB, mail *QueuedMail, outcome account.MailOutcome, reason string) error {
	switch {
	case outcome == account.MailHeldUp:
		return pauseQueue(ctx, db, mail, reason, "NULL")
	case outcome == account.MailDoubted || outcome == account.MailDeferred:
		return settleFailure(ctx, db, mail, outcome, reason)
	case !mail.isProbe:
		return nil
	case outcome == account.MailVoid: // The probe says nothing about the server, so send another.
		return scheduleProbe(ctx, db, 0)
	}
	return resumeQueue(ctx, db)
}

// settleFailure is the part of settleTrouble for a failed mail that stays queued, and may or may not be at fault itself.
func settleFailure(ctx context.Context, db *pg.DB, mail *QueuedMail, outcome account.MailOutcome, reason string) error {
	shouldPause, err := shouldPauseQueue(ctx, db, mail, outcome)
	switch {
	case err != nil:
		return err
	case shouldPause:
		return pauseQueue(ctx, db, mail, reason, "coalesce((SELECT seen_id FROM mail_trouble), "+lastID+")")
	case !mail.isProbe:
		return nil
	case outcome == account.MailDoubted: // The next probe may show the cause.
		return scheduleProbe(ctx, db, 0)
	}
	return resumeQueue(ctx, db)
}

// pauseQueue pauses the queue. If it is already paused, only a probe's failure updates the reason and lengthens the back-off.
// seenID is the SQL for troubleRow.SeenID.
func pauseQueue(ctx context.Context, db *pg.DB, mail *QueuedMail, reason string, seenID bun.Safe) error {
	return pg.ErrorOf(db.NewInsert().Model(&troubleRow{Reason: reason, Attempts: 1}).
		Value("retry_at", "?", backOff("1")).Value("seen_id", "?", seenID).
		On("CONFLICT (only_row) DO UPDATE").Set("reason = excluded.reason, seen_id = excluded.seen_id, attempts = t.attempts + 1").
		Set("retry_at = ?", backOff("t.attempts + 1")).Where("?", mail.isProbe).Returning("NULL").Exec(ctx))
}

// resumeQueue ends the pause, and moves the mails that failed during it to the front of the queue. If they get through,
// that shows that the fault was ours. A mail that was deferred on its own keeps its place, and the pause does not count
// towards the time for which it has been deferred.
func resumeQueue(ctx context.Context, db *pg.DB) error {
	return db.Run(ctx, "end mail trouble", `WITH ended AS (DELETE FROM mail_trouble RETURNING since)
		UPDATE deliveries SET put_off_since = least(put_off_since + (now() - since), CASE WHEN put_off_since IS NOT NULL THEN now() END),
			due_at = CASE WHEN put_off_since IS NULL THEN 'epoch' ELSE due_at END
		FROM ended WHERE state = 'QUEUED' AND reason IS NOT NULL`)
}
