package securitylog

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
	"flsusers/internal/security"
)

// QueueAlerts queues the alerts for each active system administrator whose address is confirmed. Call it before the change
// is written, so that a thief cannot suppress the alert with a change that removes a recipient or replaces an address.
func QueueAlerts(ctx context.Context, tx *pg.DB, alerts ...security.Alert) error {
	if len(alerts) == 0 {
		return nil
	}
	var kinds, subjects []string
	for _, alert := range alerts {
		kinds, subjects = append(kinds, string(alert.Kind)), append(subjects, alert.SubjectName)
	}
	return tx.Run(ctx, "queue alerts", `INSERT INTO security_alerts (recipient_id, address, kind, subject_name, actor_id, actor_user_name)
		SELECT u.id, u.notification_email, kind, subject, $3::uuid, (SELECT user_name FROM users WHERE id = $3::uuid)
		FROM unnest($1::text[], $2::text[]) AS alert (kind, subject), active_system_administrators AS a,
			LATERAL (SELECT * FROM users WHERE id = a.id LIMIT 1) AS u
		WHERE u.email_confirmed`, kinds, subjects, tx.ActorID)
}

// AlertOfErasures queues an alert if these erasures and the others of the last hour add up to many.
// Call it before the erasures are written.
func AlertOfErasures(ctx context.Context, tx *pg.DB, userIDs []uuid.UUID) error {
	if len(userIDs) == 0 {
		return nil
	}
	earlier, err := tx.NewSelect().Table("users").Where("deleted_at IS NOT NULL AND erased_at > now() - interval '1 hour'").Count(ctx)
	if err != nil {
		return err
	}
	return QueueAlerts(ctx, tx, security.AlertsOfErasures(int(earlier)+len(userIDs))...)
}

// Alerts is the sender's access to the queue of alerts. Any number of replicas may use it at once.
type Alerts struct {
	DB *pg.DB
}

// maxAlertsPerMail limits the memory that one mail needs. Any further alerts go with the next mail.
const maxAlertsPerMail = 1000

// Claim returns the pending alerts for one address that is due, as one mail. It leases the address,
// so that no other replica mails it meanwhile. It returns nil if no address is due.
func (a Alerts) Claim(ctx context.Context, lease time.Duration) (*security.AlertMail, error) {
	if areAny, err := a.DB.HasRows(ctx, "security_alerts"); !areAny {
		return nil, err
	}
	mail := &security.AlertMail{}
	err := a.DB.InTx(ctx, func(tx *pg.DB) error {
		err := tx.NewRaw(`INSERT INTO alert_mailboxes AS m (recipient_id, address, due_at)
			SELECT recipient_id, address, now() + make_interval(secs => $1) FROM security_alerts AS a
			WHERE NOT EXISTS (SELECT FROM alert_mailboxes WHERE recipient_id = a.recipient_id AND address = a.address AND due_at > now())
			ORDER BY id LIMIT 1
			ON CONFLICT (recipient_id, address) DO UPDATE SET due_at = excluded.due_at WHERE m.due_at <= now()
			RETURNING recipient_id, address`).Conn(tx.Bind("claim alerts", lease.Seconds())).Scan(ctx, &mail.RecipientID, &mail.Address)
		if err != nil {
			return err
		}
		return tx.NewSelect().Table("security_alerts").Column("id", "kind", "subject_name", "at", "actor_id", "actor_user_name").
			Where(ofMailbox).Order("id").Limit(maxAlertsPerMail).
			Conn(tx.Bind("read alerts", mail.RecipientID, mail.Address)).Scan(ctx, &mail.Alerts)
	})
	if err != nil || len(mail.Alerts) == 0 {
		return nil, pg.NoRowsMeans(err, nil)
	}
	return mail, nil
}

const ofMailbox = "recipient_id = $1 AND address = $2"

// Settle records the outcome of an attempt to send the mail. The reason is empty if the mail was sent.
// After a failure the alerts stay queued for a retry, unless the mail server has refused the address permanently.
func (a Alerts) Settle(ctx context.Context, mail *security.AlertMail, outcome account.MailOutcome, reason string) error {
	if outcome != account.MailSent && outcome != account.MailRefused {
		return a.DB.Run(ctx, "put off alerts", `UPDATE alert_mailboxes
			SET trouble = $3, failures = failures + 1, due_at = now() + make_interval(secs => least(2 ^ least(failures, 9), 300))
			WHERE `+ofMailbox, mail.RecipientID, mail.Address, reason)
	}
	var ids []int64
	for _, alert := range mail.Alerts {
		ids = append(ids, alert.ID)
	}
	return a.DB.Run(ctx, "settle alerts", `WITH settled AS (DELETE FROM security_alerts WHERE id = ANY ($5))
		UPDATE alert_mailboxes SET trouble = nullif($3, ''), failures = 0, due_at = now() + make_interval(secs => $4) WHERE `+ofMailbox,
		mail.RecipientID, mail.Address, reason, security.AlertPause.Seconds(), ids)
}

// isInUse is the SQL condition that a row of alert_mailboxes, aliased m, has the current address of an active system administrator.
const isInUse = `m.recipient_id IN (SELECT id FROM active_system_administrators)
	AND m.address = (SELECT notification_email FROM users WHERE id = m.recipient_id)`

// Troubles lists the system administrators whose last alert mail could not be sent.
func (a Alerts) Troubles(ctx context.Context) (troubles []*security.AlertTrouble, err error) {
	err = a.DB.NewSelect().TableExpr("alert_mailboxes AS m").
		ColumnExpr("recipient_id, (SELECT user_name FROM users WHERE id = recipient_id) AS recipient_user_name, trouble AS reason").
		Where("trouble IS NOT NULL AND "+isInUse).Order("recipient_id").Scan(ctx, &troubles)
	return troubles, err
}

// purgeAlerts drops the alerts that are older than security.AlertLifetime.
// It also removes the mailboxes that have neither a wait in progress nor a failure for Troubles to report.
func purgeAlerts(ctx context.Context, db *pg.DB) error {
	return db.Run(ctx, "purge alerts", `WITH given_up AS (DELETE FROM security_alerts WHERE at < now() - make_interval(secs => $1))
		DELETE FROM alert_mailboxes AS m WHERE due_at <= now() AND NOT (trouble IS NOT NULL AND `+isInUse+`)`,
		security.AlertLifetime.Seconds())
}
