package db

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/deliveries"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

// QueuedMail is one that a replica has claimed.
type QueuedMail = deliveries.QueuedMail

// Deliveries returns the last ones of each user, newest first. It checks nobody's rights.
func (s *Store) Deliveries(ctx context.Context, userIDs []uuid.UUID) (map[uuid.UUID][]*account.Delivery, error) {
	return deliveries.Last(ctx, s.db, userIDs)
}

// LastInvitations returns what has become of each user's last invitation. It checks nobody's rights.
func (s *Store) LastInvitations(ctx context.Context, userIDs []uuid.UUID) (map[uuid.UUID]account.LastInvitation, error) {
	return deliveries.LastInvitations(ctx, s.db, userIDs)
}

// MailLostPassword queues a mail with the link to each user who has the name or, unless nameOnly, the address, and may get one.
// The asker is recorded if that is someone who manages the user.
func (s *Store) MailLostPassword(ctx context.Context, asker account.Caller, nameOrEmail string, nameOnly bool, link, locale string) error {
	called, err := users.Called(ctx, s.db, nameOrEmail, nameOnly)
	if err != nil {
		return err
	}
	return deliveries.QueueResets(ctx, s.db, asker, called, link, locale)
}

// ClaimMail takes the next mail, and keeps other replicas from it for the lease. It is nil if none is due.
func (s *Store) ClaimMail(ctx context.Context, lease time.Duration) (*QueuedMail, error) {
	return s.shared.mail.Claim(ctx, s.db, lease)
}

// PrepareMail returns the mail's user, and stores the code for its link if it has one. The user is nil if the mail has become void.
func (s *Store) PrepareMail(ctx context.Context, mail *QueuedMail, code string) (user *account.User, err error) {
	var mayGo bool
	err = s.withUserLocked(ctx, mail.UserID, func(tx *Store) (err error) {
		mayGo = false
		if _, user, err = tx.User(ctx, Credentials{}, mail.UserID); err != nil || !mail.StillReaches(user) {
			return err
		}
		mayGo, err = deliveries.Prepare(ctx, tx.db, mail, code)
		return err
	})
	if err != nil || !mayGo {
		return nil, err
	}
	return user, nil
}

// PostponeMail renews a lease.
func (s *Store) PostponeMail(ctx context.Context, mail *QueuedMail, by time.Duration) error {
	return deliveries.Postpone(ctx, s.db, mail, by)
}

// WasOvertaken reports whether a mail that fails is itself the cause, since others have got through after it first failed.
func (s *Store) WasOvertaken(ctx context.Context, mail *QueuedMail) bool {
	return deliveries.WasOvertaken(ctx, s.db, mail)
}

// SettleMail records how a try has ended. The reason is for administrators, and may be empty.
func (s *Store) SettleMail(ctx context.Context, mail *QueuedMail, outcome account.MailOutcome, reason string) error {
	return deliveries.Settle(ctx, s.db, mail, outcome, reason)
}

// RetryMailNow ends every back-off. It is for a replica that starts, perhaps with settings that have been corrected.
func (s *Store) RetryMailNow(ctx context.Context) error {
	return deliveries.RetryNow(ctx, s.db)
}

// MailTrouble is nil unless mail is held up.
func (s *Store) MailTrouble(ctx context.Context) (*account.MailTrouble, error) {
	return deliveries.Trouble(ctx, s.db)
}
