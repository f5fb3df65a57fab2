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

// claimProbe finds no row unless it is this replica's turn to try.
func claimProbe(ctx context.Context, db *pg.DB, lease time.Duration) error {
	return db.NewUpdate().Model(&troubleRow{}).Set("retry_at = ?", pg.FromNow(lease)).Where("retry_at <= now()").Returning("attempts").Scan(ctx)
}

func retryTroubleIn(ctx context.Context, db *pg.DB, wait time.Duration) error {
	return pg.ErrorOf(db.NewUpdate().Model((*troubleRow)(nil)).Set("retry_at = ?", pg.FromNow(wait)).Where("true").Exec(ctx))
}

// settleTrouble lets only a probe prolong or end a trouble, so that several mails that fail together count once.
func settleTrouble(ctx context.Context, db *pg.DB, mail *QueuedMail, outcome account.MailOutcome, reason string) error {
	switch {
	case outcome == account.MailHeldUp:
		return pg.ErrorOf(db.NewInsert().Model(&troubleRow{Reason: reason, Attempts: 1}).Value("retry_at", "?", backOff("1")).
			On("CONFLICT (only_row) DO UPDATE").Set("reason = excluded.reason, attempts = t.attempts + 1").
			Set("retry_at = ?", backOff("t.attempts + 1")).Where("?", mail.isProbe).Returning("NULL").Exec(ctx))
	case !mail.isProbe:
		return nil
	case outcome == account.MailVoid: // It has found out nothing.
		return retryTroubleIn(ctx, db, 0)
	}
	return pg.ErrorOf(db.NewDelete().Model((*troubleRow)(nil)).Where("true").Exec(ctx))
}
