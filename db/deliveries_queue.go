package db

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/internal/account"
)

// QueuedMail is one that a replica has claimed.
type QueuedMail struct {
	account.Mail
	ID       int64
	UserID   uuid.UUID
	QueuedAt time.Time
	// Attempts counts this one too.
	Attempts int
	// ActorID is who caused it.
	ActorID uuid.NullUUID
	// isProbe marks the one mail that finds out whether a trouble is over.
	isProbe bool
}

// queueState is all that an idle replica asks, so it is one prepared statement.
const queueState = `SELECT
	EXISTS (SELECT FROM deliveries WHERE state = 'QUEUED' AND due_at <= now())
		AND NOT EXISTS (SELECT FROM mail_trouble WHERE retry_at > now()),
	EXISTS (SELECT FROM mail_queue WHERE due_at <= now()),
	EXISTS (SELECT FROM mail_trouble)`

// ClaimMail takes the next mail, and keeps other replicas from it for the lease. It is nil if none is due.
func (s *Store) ClaimMail(ctx context.Context, lease time.Duration) (*QueuedMail, error) {
	var isDue, hasLeftovers, isInTrouble bool
	if err := s.NewRaw(queueState).Conn(s.bind("look at the mail")).Scan(ctx, &isDue, &hasLeftovers, &isInTrouble); err != nil {
		return nil, err
	}
	if hasLeftovers {
		if err := s.takeOverLeftovers(ctx); err != nil {
			return nil, err
		}
	}
	if !isDue && !hasLeftovers {
		return nil, nil
	}
	var row deliveryRow
	next := s.NewSelect().Model(&row).Column("id").Where("state = 'QUEUED' AND due_at <= now()").Limit(1).For("UPDATE SKIP LOCKED")
	if isInTrouble {
		if err := s.claimProbe(ctx, lease); err != nil {
			return nil, noRowsMeans(err, nil)
		}
		next.Order("attempts") // If one mail is itself the trouble, another one gets through.
	}
	next.OrderExpr("is_awaited DESC, kind = ?, due_at, id", account.InvitationMail)
	err := s.NewUpdate().Model(&row).Set("due_at = ?", fromNow(lease)).Set("attempts = attempts + 1, reason = NULL").
		Where("id = (?)", next).Returning("id, user_id, kind, address, link, is_awaited, at, attempts, actor_id").Scan(ctx)
	if err != nil {
		return nil, noRowsMeans(err, nil)
	}
	return &QueuedMail{
		Mail: row.Mail, ID: row.ID, UserID: row.UserID, QueuedAt: row.At, Attempts: row.Attempts, ActorID: row.ActorID, isProbe: isInTrouble,
	}, nil
}

// takeOverLeftovers moves what older binaries have queued, and are not sending.
func (s *Store) takeOverLeftovers(ctx context.Context) error {
	return s.exec(ctx, "take over mail", `WITH taken AS (DELETE FROM mail_queue WHERE due_at <= now() RETURNING *)
		INSERT INTO deliveries (user_id, kind, state, at, address, link, is_awaited)
		SELECT user_id, kind, 'QUEUED', queued_at, address, link, kind = 'RESET' FROM taken ORDER BY id`)
}

// updateQueued leaves a mail alone that has become void, or whose link has been used already.
func (s *Store) updateQueued(mail *QueuedMail) *bun.UpdateQuery {
	return s.NewUpdate().Model(&deliveryRow{ID: mail.ID}).WherePK().Where("state = ?", account.DeliveryQueued)
}

// PrepareMail returns the mail's user, and stores the code for its link if it has one. The user is nil if the mail has become void.
func (s *Store) PrepareMail(ctx context.Context, mail *QueuedMail, code string) (user *account.User, err error) {
	err = s.withUserLocked(ctx, mail.UserID, func(tx *Store) error {
		isQueued, err := tx.NewSelect().Model(&deliveryRow{ID: mail.ID}).WherePK().Where("state = ?", account.DeliveryQueued).Exists(ctx)
		if err != nil || !isQueued {
			return err
		}
		_, addressee, err := tx.User(ctx, Credentials{}, mail.UserID)
		if err != nil || !mail.StillReaches(addressee) {
			return err
		}
		user = addressee
		purpose := mail.Kind.Purpose()
		if purpose == "" {
			return nil
		}
		if _, err := tx.updateQueued(mail).Set("expires_at = ?", fromNow(purpose.Lifetime())).Exec(ctx); err != nil {
			return err
		}
		return tx.insertCode(ctx, &codeRow{Hash: hashOf(code), UserID: mail.UserID, Purpose: purpose, DeliveryID: mail.ID})
	})
	return user, err
}

// PostponeMail renews a lease.
func (s *Store) PostponeMail(ctx context.Context, mail *QueuedMail, by time.Duration) error {
	if mail.isProbe {
		if err := s.retryTroubleIn(ctx, by); err != nil {
			return err
		}
	}
	return errorOf(s.updateQueued(mail).Set("due_at = ?", fromNow(by)).Exec(ctx))
}

// WasOvertaken reports whether the mail has failed before, and a later one has got through.
func (s *Store) WasOvertaken(ctx context.Context, mail *QueuedMail) bool {
	wasSent, _ := s.NewSelect().Model((*deliveryRow)(nil)).Where("id > ?", mail.ID).
		Where("state IN ('SENT', 'USED') AND kind <> 'PASSWORD_LINK'").Exists(ctx) // In doubt, it has not.
	return wasSent && mail.Attempts > 1
}

var stateAfter = map[account.MailOutcome]account.DeliveryState{
	account.MailSent: account.DeliverySent, account.MailRefused: account.DeliveryRefused, account.MailVoid: account.DeliveryExpired,
}

// SettleMail records how a try has ended. The reason is for administrators, and may be empty.
func (s *Store) SettleMail(ctx context.Context, mail *QueuedMail, outcome account.MailOutcome, reason string) error {
	update := s.updateQueued(mail).Set("reason = ?", bun.NullZero(reason))
	if state, isFinal := stateAfter[outcome]; isFinal {
		update.Set("state = ?", state)
	} else {
		update.Set("due_at = ?", backOff("attempts"))
	}
	if outcome != account.MailSent {
		update.Set("expires_at = NULL") // Nobody has the link.
	}
	if err := s.settleTrouble(ctx, mail, outcome, reason); err != nil {
		return err
	}
	return errorOf(update.Exec(ctx))
}

// backOff is the time of the next try: in 1 second after the first, and then twice as long each time, up to 5 minutes.
func backOff(attempts bun.Safe) bun.Safe {
	return "now() + make_interval(secs => least(2 ^ least(" + attempts + " - 1, 9), 300))"
}

// RetryMailNow ends every back-off. It is for a replica that starts, perhaps with settings that have been corrected.
func (s *Store) RetryMailNow(ctx context.Context) error {
	if err := s.retryTroubleIn(ctx, 0); err != nil {
		return err
	}
	// One that is being sent has no reason.
	return errorOf(s.NewUpdate().Model((*deliveryRow)(nil)).Set("due_at = now()").Where("state = 'QUEUED' AND reason IS NOT NULL").Exec(ctx))
}
