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

// LostPassword queues a mail with the link to each user who has the name or, unless nameOnly, the address, and may get one.
// The asker is recorded if that is someone who manages the user.
func (s *Store) LostPassword(ctx context.Context, asker account.Caller, nameOrEmail string, nameOnly bool, link string) error {
	users, err := s.usersCalled(ctx, nameOrEmail, nameOnly)
	if err != nil {
		return err
	}
	return s.inTx(ctx, func(tx *Store) error {
		for _, user := range users {
			if err := tx.queueReset(ctx, asker, user, link); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *Store) queueReset(ctx context.Context, asker account.Caller, user *account.User, link string) error {
	wasInvited, err := s.wasInvited(ctx, user.ID)
	mail := account.LostPassword(user, wasInvited, link)
	if err != nil || mail == nil {
		return err
	}
	var actor account.Caller
	if asker.Manages(user) {
		actor = asker
	}
	err = s.NewInsert().Model(&resetRequestRow{UserID: user.ID}).Value("times", "ARRAY[now()]").
		On("CONFLICT (user_id) DO UPDATE").Set("times = now() || r.times[1:2]").
		Where("r.times[3] IS NULL OR r.times[3] <= ?", fromNow(-resetWindow)).Returning("user_id").Scan(ctx)
	if err != nil {
		return noRowsMeans(err, nil) // The user has had enough.
	}
	return s.queueMail(ctx, actor, user.ID, mail)
}
