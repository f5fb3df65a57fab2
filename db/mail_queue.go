package db

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/internal/account"
)

// mailRow is a mail that has not been sent.
type mailRow struct {
	bun.BaseModel `bun:"table:mail_queue"`

	ID     int64 `bun:",pk,autoincrement"`
	UserID uuid.UUID
	account.Mail
	QueuedAt time.Time `bun:",nullzero"`
	Attempts int
	DueAt    time.Time `bun:",nullzero"`
}

// queueMail belongs in the transaction of the mail's cause. The mail may be nil.
func (s *Store) queueMail(ctx context.Context, userID uuid.UUID, mail *account.Mail) error {
	if mail == nil {
		return nil
	}
	return errorOf(s.NewInsert().Model(&mailRow{UserID: userID, Mail: *mail}).Exec(ctx))
}

// QueuedMail is one that a replica has claimed.
type QueuedMail struct {
	account.Mail
	ID       int64
	UserID   uuid.UUID
	QueuedAt time.Time
	// Attempts counts this one too.
	Attempts int
}

// ClaimMail takes the mail that has been due longest, and keeps other replicas from it for the lease. It is nil if none is due.
func (s *Store) ClaimMail(ctx context.Context, lease time.Duration) (*QueuedMail, error) {
	var row mailRow
	next := s.NewSelect().Model(&row).Column("id").Where("due_at <= now()").Order("due_at").Limit(1).For("UPDATE SKIP LOCKED")
	err := s.NewUpdate().Model(&row).Set("due_at = ?", fromNow(lease)).Set("attempts = attempts + 1").
		Where("id = (?)", next).Returning("*").Scan(ctx)
	if err != nil {
		return nil, noRowsMeans(err, nil)
	}
	return &QueuedMail{Mail: row.Mail, ID: row.ID, UserID: row.UserID, QueuedAt: row.QueuedAt, Attempts: row.Attempts}, nil
}

// PrepareMail returns the mail's user, and stores the code for its link if it has one. The user is nil if the mail has become void.
func (s *Store) PrepareMail(ctx context.Context, mail *QueuedMail, code string) (user *account.User, err error) {
	err = s.withUserLocked(ctx, mail.UserID, func(tx *Store) error {
		isQueued, err := tx.NewSelect().Model(&mailRow{ID: mail.ID}).WherePK().Exists(ctx)
		if err != nil || !isQueued {
			return err
		}
		_, addressee, err := tx.User(ctx, Credentials{}, mail.UserID)
		if err != nil || !mail.StillReaches(addressee) {
			return err
		}
		user = addressee
		if mail.Kind.Purpose() == "" {
			return nil
		}
		return tx.issueCode(ctx, Credentials{}, mail.UserID, mail.Kind.Purpose(), code)
	})
	return user, err
}

// PostponeMail renews a lease, or sets the time of the next try.
func (s *Store) PostponeMail(ctx context.Context, mail *QueuedMail, by time.Duration) error {
	return errorOf(s.NewUpdate().Model(&mailRow{ID: mail.ID}).Set("due_at = ?", fromNow(by)).WherePK().Exec(ctx))
}

// DropMail takes one out of the queue.
func (s *Store) DropMail(ctx context.Context, mail *QueuedMail) error {
	return errorOf(s.NewDelete().Model(&mailRow{ID: mail.ID}).WherePK().Exec(ctx))
}

func (s *Store) dropMailOf(ctx context.Context, userID uuid.UUID) error {
	return errorOf(s.NewDelete().Model((*mailRow)(nil)).Where("user_id = ?", userID).Exec(ctx))
}
