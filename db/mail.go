package db

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/deliveries"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

// QueuedMail is a mail that a replica has claimed from the queue in order to send it.
type QueuedMail = deliveries.QueuedMail

// Deliveries returns each user's latest mails and handed-over links, newest first. It checks nobody's rights.
func (s *Store) Deliveries(ctx context.Context, userIDs []uuid.UUID) (map[uuid.UUID][]*account.Delivery, error) {
	return deliveries.Last(ctx, s.db, userIDs)
}

// LastInvitations returns what has become of each user's last invitation. It checks nobody's rights.
func (s *Store) LastInvitations(ctx context.Context, userIDs []uuid.UUID) (map[uuid.UUID]account.LastInvitation, error) {
	return deliveries.LastInvitations(ctx, s.db, userIDs)
}

// MailLostPassword queues a mail with a reset link for the user with this name and, unless nameOnly is set, for the users with
// this address. It skips users who may not get such a mail. The asker is recorded only if the asker manages the user.
func (s *Store) MailLostPassword(ctx context.Context, asker account.Caller, nameOrEmail string, nameOnly bool, link, locale string) error {
	called, err := users.ByNameOrEmail(ctx, s.db, nameOrEmail, nameOnly)
	if err != nil {
		return err
	}
	return deliveries.QueueResets(ctx, s.db, asker, called, link, locale)
}

// ClaimMail returns the next mail that is due, or nil if there is none. No other replica gets that mail until the lease expires.
func (s *Store) ClaimMail(ctx context.Context, lease time.Duration) (*QueuedMail, error) {
	return s.shared.mail.Claim(ctx, s.db, lease)
}

// PrepareMail stores the code for the mail's link, if it has a link, and returns the mail's user.
// The user is nil if the mail must no longer be sent.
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

// PostponeMail renews the lease on a claimed mail, so that no other replica claims it for the given time.
func (s *Store) PostponeMail(ctx context.Context, mail *QueuedMail, by time.Duration) error {
	return deliveries.RenewLease(ctx, s.db, mail, by)
}

// WasOvertaken reports whether a mail fails through a fault of its own, rather than the mail server's.
// The sign of that is that other mail has been sent since this mail first failed.
func (s *Store) WasOvertaken(ctx context.Context, mail *QueuedMail) bool {
	return deliveries.IsMailAtFault(ctx, s.db, mail)
}

// SettleMail records the outcome of an attempt to send a mail. The reason is shown to administrators, and may be empty.
func (s *Store) SettleMail(ctx context.Context, mail *QueuedMail, outcome account.MailOutcome, reason string) error {
	return deliveries.Settle(ctx, s.db, mail, outcome, reason)
}

// RetryMailNow makes all mail that is waiting for a retry due at once.
// A replica calls it at startup, since its mail settings may have been corrected.
func (s *Store) RetryMailNow(ctx context.Context) error {
	return deliveries.RetryNow(ctx, s.db)
}

// MailTrouble returns why and since when all mail is held up, or nil if it is not.
func (s *Store) MailTrouble(ctx context.Context) (*account.MailTrouble, error) {
	return deliveries.Trouble(ctx, s.db)
}
