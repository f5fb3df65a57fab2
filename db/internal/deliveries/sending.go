package deliveries

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/codes"
	"flsusers/db/internal/pg"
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

// Claim takes the next mail, and keeps other replicas from it for the lease. It is nil if none is due.
func Claim(ctx context.Context, db *pg.DB, lease time.Duration) (*QueuedMail, error) {
	var isDue, hasLeftovers, isInTrouble bool
	if err := db.NewRaw(queueState).Conn(db.Bind("look at the mail")).Scan(ctx, &isDue, &hasLeftovers, &isInTrouble); err != nil {
		return nil, err
	}
	if hasLeftovers {
		if err := takeOverLeftovers(ctx, db); err != nil {
			return nil, err
		}
	}
	if !isDue && !hasLeftovers {
		return nil, nil
	}
	var row deliveryRow
	next := db.NewSelect().Model(&row).Column("id").Where("state = 'QUEUED' AND due_at <= now()").Limit(1).For("UPDATE SKIP LOCKED")
	if isInTrouble {
		if err := claimProbe(ctx, db, lease); err != nil {
			return nil, pg.NoRowsMeans(err, nil)
		}
		next.Order("attempts") // If one mail is itself the trouble, another one gets through.
	}
	next.OrderExpr("is_awaited DESC, kind = ?, due_at, id", account.InvitationMail)
	err := db.NewUpdate().Model(&row).Set("due_at = ?", pg.FromNow(lease)).Set("attempts = attempts + 1, reason = NULL").
		Where("id = (?)", next).Returning("id, user_id, kind, address, link, is_awaited, at, attempts, actor_id").Scan(ctx)
	if err != nil {
		return nil, pg.NoRowsMeans(err, nil)
	}
	return &QueuedMail{
		Mail: row.Mail, ID: row.ID, UserID: row.UserID, QueuedAt: row.At, Attempts: row.Attempts, ActorID: row.ActorID, isProbe: isInTrouble,
	}, nil
}

// takeOverLeftovers moves what older binaries have queued, and are not sending.
func takeOverLeftovers(ctx context.Context, db *pg.DB) error {
	return db.Run(ctx, "take over mail", `WITH taken AS (DELETE FROM mail_queue WHERE due_at <= now() RETURNING *)
		INSERT INTO deliveries (user_id, kind, state, at, address, link, is_awaited)
		SELECT user_id, kind, 'QUEUED', queued_at, address, link, kind = 'RESET' FROM taken ORDER BY id`)
}

// updateQueued leaves a mail alone that has become void, or whose link has been used already.
func updateQueued(db *pg.DB, mail *QueuedMail) *bun.UpdateQuery {
	return db.NewUpdate().Model(&deliveryRow{ID: mail.ID}).WherePK().Where("state = ?", account.DeliveryQueued)
}

// Prepare stores the code for the mail's link, if it has one. It needs the user's lock, and is false if the mail has left the queue.
func Prepare(ctx context.Context, tx *pg.DB, mail *QueuedMail, code string) (isQueued bool, err error) {
	purpose := mail.Kind.Purpose()
	if purpose == "" {
		return tx.NewSelect().Model(&deliveryRow{ID: mail.ID}).WherePK().Where("state = ?", account.DeliveryQueued).Exists(ctx)
	}
	err = updateQueued(tx, mail).Set("expires_at = ?", pg.FromNow(purpose.Lifetime())).Returning("id").Scan(ctx)
	if err != nil {
		return false, pg.NoRowsMeans(err, nil)
	}
	return true, codes.Add(ctx, tx, &codes.Code{Hash: pg.HashOf(code), UserID: mail.UserID, Purpose: purpose, DeliveryID: mail.ID})
}

// Postpone renews a lease.
func Postpone(ctx context.Context, db *pg.DB, mail *QueuedMail, by time.Duration) error {
	if mail.isProbe {
		if err := retryTroubleIn(ctx, db, by); err != nil {
			return err
		}
	}
	return pg.ErrorOf(updateQueued(db, mail).Set("due_at = ?", pg.FromNow(by)).Exec(ctx))
}

// WasOvertaken reports whether the mail has failed before, and a later one has got through.
func WasOvertaken(ctx context.Context, db *pg.DB, mail *QueuedMail) bool {
	wasSent, _ := db.NewSelect().Model((*deliveryRow)(nil)).Where("id > ?", mail.ID).
		Where("state IN ('SENT', 'USED') AND kind <> 'PASSWORD_LINK'").Exists(ctx) // In doubt, it has not.
	return wasSent && mail.Attempts > 1
}

var stateAfter = map[account.MailOutcome]account.DeliveryState{
	account.MailSent: account.DeliverySent, account.MailRefused: account.DeliveryRefused, account.MailVoid: account.DeliveryExpired,
}

// Settle records how a try has ended. The reason is for administrators, and may be empty.
func Settle(ctx context.Context, db *pg.DB, mail *QueuedMail, outcome account.MailOutcome, reason string) error {
	update := updateQueued(db, mail).Set("reason = ?", bun.NullZero(reason))
	if state, isFinal := stateAfter[outcome]; isFinal {
		update.Set("state = ?", state)
	} else {
		update.Set("due_at = ?", backOff("attempts"))
	}
	if outcome != account.MailSent {
		update.Set("expires_at = NULL") // Nobody has the link.
	}
	if err := settleTrouble(ctx, db, mail, outcome, reason); err != nil {
		return err
	}
	return pg.ErrorOf(update.Exec(ctx))
}

// backOff is the time of the next try: in 1 second after the first, and then twice as long each time, up to 5 minutes.
func backOff(attempts bun.Safe) bun.Safe {
	return "now() + make_interval(secs => least(2 ^ least(" + attempts + " - 1, 9), 300))"
}

// RetryNow ends every back-off. It is for a replica that starts, perhaps with settings that have been corrected.
func RetryNow(ctx context.Context, db *pg.DB) error {
	if err := retryTroubleIn(ctx, db, 0); err != nil {
		return err
	}
	// One that is being sent has no reason.
	return pg.ErrorOf(db.NewUpdate().Model((*deliveryRow)(nil)).Set("due_at = now()").Where("state = 'QUEUED' AND reason IS NOT NULL").Exec(ctx))
}
