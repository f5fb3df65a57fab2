package db

import (
	"context"
	"time"

	"github.com/uptrace/bun"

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

// MailTrouble is nil unless mail is held up.
func (s *Store) MailTrouble(ctx context.Context) (*account.MailTrouble, error) {
	var trouble account.MailTrouble
	waiting := s.NewSelect().Model((*deliveryRow)(nil)).ColumnExpr("count(*)").Where("state = ?", account.DeliveryQueued)
	err := s.NewSelect().Model((*troubleRow)(nil)).Column("since", "reason").ColumnExpr("(?) AS waiting", waiting).Scan(ctx, &trouble)
	if err != nil || trouble.Waiting == 0 {
		return nil, noRowsMeans(err, nil)
	}
	trouble.Since = trouble.Since.UTC()
	return &trouble, nil
}

// claimProbe finds no row unless it is this replica's turn to try.
func (s *Store) claimProbe(ctx context.Context, lease time.Duration) error {
	return s.NewUpdate().Model(&troubleRow{}).Set("retry_at = ?", fromNow(lease)).Where("retry_at <= now()").Returning("attempts").Scan(ctx)
}

func (s *Store) retryTroubleIn(ctx context.Context, wait time.Duration) error {
	return errorOf(s.NewUpdate().Model((*troubleRow)(nil)).Set("retry_at = ?", fromNow(wait)).Where("true").Exec(ctx))
}

// settleTrouble lets only a probe prolong or end a trouble, so that several mails that fail together count once.
func (s *Store) settleTrouble(ctx context.Context, mail *QueuedMail, outcome account.MailOutcome, reason string) error {
	switch {
	case outcome == account.MailHeldUp:
		return errorOf(s.NewInsert().Model(&troubleRow{Reason: reason, Attempts: 1}).Value("retry_at", "?", backOff("1")).
			On("CONFLICT (only_row) DO UPDATE").Set("reason = excluded.reason, attempts = t.attempts + 1").
			Set("retry_at = ?", backOff("t.attempts + 1")).Where("?", mail.isProbe).Returning("NULL").Exec(ctx))
	case !mail.isProbe:
		return nil
	case outcome == account.MailVoid: // It has found out nothing.
		return s.retryTroubleIn(ctx, 0)
	}
	return errorOf(s.NewDelete().Model((*troubleRow)(nil)).Where("true").Exec(ctx))
}
