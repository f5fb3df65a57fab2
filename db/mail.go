package db

import (
	"context"
	"strings"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

// queueMail belongs in the transaction of the change.
func (s *Store) queueMail(ctx context.Context, change *account.Change) error {
	mail := change.Mail
	if mail == nil {
		return nil
	}
	return s.exec(ctx, "queue mail", "INSERT INTO mail_queue (user_id, kind, address, link) VALUES ($1, $2, $3, $4)",
		change.After.ID, string(mail.Kind), mail.Address, mail.Link)
}

// resetWindow is the time within which one user gets at most three mails for a lost password.
const resetWindow = "interval '1 hour'"

// RequestReset queues a mail with the link to each active, confirmed user who has the name or, unless nameOnly, the address.
func (s *Store) RequestReset(ctx context.Context, nameOrEmail string, nameOnly bool, link string) error {
	emailKey := account.Fold(strings.TrimSpace(lookupName(nameOrEmail)))
	if nameOnly {
		emailKey = ""
	}
	return s.inTx(ctx, func(tx *Store) error {
		return tx.exec(ctx, "request reset", `WITH matching AS (
				SELECT id, notification_email FROM (
					(`+userNamed("$1::text", "$2")+`)
					UNION SELECT * FROM users
					WHERE `+lettersOf("email_key")+` = `+lettersOf("$3")+` AND email_key = $3 AND deleted_at IS NULL
				) AS found WHERE account_state = 1 AND email_confirmed
			), allowed AS (
				INSERT INTO reset_requests AS r SELECT id, ARRAY[now()] FROM matching ORDER BY id
				ON CONFLICT (user_id) DO UPDATE SET times = now() || r.times[1:2]
				WHERE r.times[3] IS NULL OR r.times[3] <= now() - `+resetWindow+`
				RETURNING user_id
			)
			INSERT INTO mail_queue (user_id, kind, address, link)
			SELECT id, 'RESET', notification_email, $4 FROM matching JOIN allowed ON user_id = id`,
			lookupKey(nameOrEmail), lookupName(nameOrEmail), emailKey, link)
	})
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
	var mail QueuedMail
	err := s.NewRaw(`UPDATE mail_queue SET due_at = now() + make_interval(secs => $1), attempts = attempts + 1
		WHERE id = (SELECT id FROM mail_queue WHERE due_at <= now() ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED)
		RETURNING id, user_id, kind, address, link, queued_at, attempts`).
		Conn(s.bind("claim mail", lease.Seconds())).Scan(ctx, &mail)
	if err != nil {
		return nil, noRowsMeans(err, nil)
	}
	return &mail, nil
}

// PrepareMail returns the mail's user, and stores the code for its link if it has one. The user is nil if the mail has become void.
func (s *Store) PrepareMail(ctx context.Context, mail *QueuedMail, code string) (user *account.User, err error) {
	err = s.withUserLocked(ctx, mail.UserID, func(tx *Store) error {
		var row userRow
		err := tx.NewRaw("SELECT "+userColumns+" FROM mail_queue AS m JOIN users AS u ON u.id = m.user_id WHERE m.id = $1").
			Conn(tx.bind("read addressee", mail.ID)).Scan(ctx, &row)
		if err != nil {
			return noRowsMeans(err, nil)
		}
		user = row.user()
		purpose := mail.Kind.Purpose()
		if purpose == "" {
			return nil
		}
		// A request for a reset takes no lock, and so may have been queued just after what should void it.
		if user.NotificationEmail != mail.Address || user.AccountState != account.Active || user.DeletedAt != nil {
			user = nil
			return nil
		}
		return tx.issueCode(ctx, Credentials{}, mail.UserID, purpose, code)
	})
	return user, err
}

// PostponeMail renews a lease, or sets the time of the next try.
func (s *Store) PostponeMail(ctx context.Context, mail *QueuedMail, by time.Duration) error {
	return s.exec(ctx, "postpone mail", "UPDATE mail_queue SET due_at = now() + make_interval(secs => $2) WHERE id = $1", mail.ID, by.Seconds())
}

// DropMail takes one out of the queue.
func (s *Store) DropMail(ctx context.Context, mail *QueuedMail) error {
	return s.exec(ctx, "drop mail", "DELETE FROM mail_queue WHERE id = $1", mail.ID)
}
