package deliveries

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// troubleRow exists while the mail server takes nothing. The whole queue then waits, but for one probe at each retry.
type troubleRow struct {
	bun.BaseModel `bun:"table:mail_trouble,alias:t"`

	Since    time.Time `bun:",nullzero"`
	Reason   string
	Attempts int
	RetryAt  time.Time
	// SeenID is null unless the trouble may be only that of the mails up to this one.
	SeenID *int64
}

// Trouble is nil unless mail is held up.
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

// Waiting counts the mails in the queue. The time of the oldest is nil if there is none.
func Waiting(ctx context.Context, db *pg.DB) (count int32, oldest *time.Time, err error) {
	err = db.NewSelect().Model((*deliveryRow)(nil)).ColumnExpr("count(*), min(at)").Where("state = ?", account.DeliveryQueued).
		Scan(ctx, &count, &oldest)
	return count, pg.InUTC(oldest), err
}

const (
	// isTimeToProbe is about a troubleRow, as t.
	isTimeToProbe = "(t.retry_at <= now() OR EXISTS (SELECT FROM deliveries WHERE id > t.seen_id AND state || '' = 'QUEUED'))"
	lastID        = "(SELECT max(id) FROM deliveries)"
)

// claimProbe finds no row unless it is this replica's turn to try.
func claimProbe(ctx context.Context, db *pg.DB, lease time.Duration) error {
	return db.NewUpdate().Model(&troubleRow{}).Set("retry_at = ?", pg.FromNow(lease)).
		Set("seen_id = CASE WHEN seen_id IS NOT NULL THEN " + lastID + " END").Where(isTimeToProbe).Returning("attempts").Scan(ctx)
}

func retryTroubleIn(ctx context.Context, db *pg.DB, wait time.Duration) error {
	return pg.ErrorOf(db.NewUpdate().Model((*troubleRow)(nil)).Set("retry_at = ?", pg.FromNow(wait)).Where("true").Exec(ctx))
}

// settleTrouble lets only a probe prolong or end a trouble, so that several mails that fail together count once.
func settleTrouble(ctx context.Context, db *pg.DB, mail *QueuedMail, outcome account.MailOutcome, reason string) error {
	switch {
	case outcome == account.MailHeldUp:
		return holdUp(ctx, db, mail, reason, "NULL")
	case outcome == account.MailDoubted || outcome == account.MailDeferred:
		return settleFailure(ctx, db, mail, outcome, reason)
	case !mail.isProbe:
		return nil
	case outcome == account.MailVoid: // It has found out nothing.
		return retryTroubleIn(ctx, db, 0)
	}
	return endTrouble(ctx, db)
}

// settleFailure is for a mail that stays in the queue, and may or may not be the cause.
func settleFailure(ctx context.Context, db *pg.DB, mail *QueuedMail, outcome account.MailOutcome, reason string) error {
	isOurs, err := noneGetsThrough(ctx, db, mail, outcome)
	switch {
	case err != nil:
		return err
	case isOurs:
		return holdUp(ctx, db, mail, reason, "coalesce((SELECT seen_id FROM mail_trouble), "+lastID+")")
	case !mail.isProbe:
		return nil
	case outcome == account.MailDoubted: // Another one may tell.
		return retryTroubleIn(ctx, db, 0)
	}
	return endTrouble(ctx, db)
}

func holdUp(ctx context.Context, db *pg.DB, mail *QueuedMail, reason string, seenID bun.Safe) error {
	return pg.ErrorOf(db.NewInsert().Model(&troubleRow{Reason: reason, Attempts: 1}).
		Value("retry_at", "?", backOff("1")).Value("seen_id", "?", seenID).
		On("CONFLICT (only_row) DO UPDATE").Set("reason = excluded.reason, seen_id = excluded.seen_id, attempts = t.attempts + 1").
		Set("retry_at = ?", backOff("t.attempts + 1")).Where("?", mail.isProbe).Returning("NULL").Exec(ctx))
}

// endTrouble has the mails that failed in it go first. If they get through, that shows that the trouble was ours.
func endTrouble(ctx context.Context, db *pg.DB) error {
	return db.Run(ctx, "end mail trouble", `WITH ended AS (DELETE FROM mail_trouble RETURNING since)
		UPDATE deliveries SET put_off_since = least(put_off_since + (now() - since), CASE WHEN put_off_since IS NOT NULL THEN now() END),
			due_at = CASE WHEN put_off_since IS NULL THEN 'epoch' ELSE due_at END
		FROM ended WHERE state = 'QUEUED' AND reason IS NOT NULL`)
}
