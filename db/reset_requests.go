package db

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/internal/account"
)

// resetRequestRow holds when a user's last three mails for a lost password were queued, newest first.
type resetRequestRow struct {
	bun.BaseModel `bun:"table:reset_requests,alias:r"`

	UserID uuid.UUID   `bun:",pk"`
	Times  []time.Time `bun:",array"`
}

// resetWindow is the time within which one user gets at most three such mails.
const resetWindow = time.Hour

// RequestReset queues a mail with the link to each active, confirmed user who has the name or, unless nameOnly, the address.
func (s *Store) RequestReset(ctx context.Context, nameOrEmail string, nameOnly bool, link string) error {
	users, err := s.usersCalled(ctx, nameOrEmail, nameOnly)
	if err != nil {
		return err
	}
	return s.inTx(ctx, func(tx *Store) error {
		for _, user := range users {
			if err := tx.queueReset(ctx, user, account.LostPassword(user, link)); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *Store) queueReset(ctx context.Context, user *account.User, mail *account.Mail) error {
	if mail == nil {
		return nil
	}
	err := s.NewInsert().Model(&resetRequestRow{UserID: user.ID}).Value("times", "ARRAY[now()]").
		On("CONFLICT (user_id) DO UPDATE").Set("times = now() || r.times[1:2]").
		Where("r.times[3] IS NULL OR r.times[3] <= ?", fromNow(-resetWindow)).Returning("user_id").Scan(ctx)
	if err != nil {
		return noRowsMeans(err, nil) // The user has had enough.
	}
	return s.queueMail(ctx, user.ID, mail)
}
