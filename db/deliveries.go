package db

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/internal/account"
)

// deliveryRow is a mail or a handed-over link.
type deliveryRow struct {
	bun.BaseModel `bun:"table:deliveries,alias:d"`

	ID     int64 `bun:",pk,autoincrement"`
	UserID uuid.UUID
	account.Mail
	State     account.DeliveryState
	At        time.Time `bun:",nullzero"`
	ActorID   uuid.NullUUID
	ExpiresAt *time.Time
	Reason    *string
	IsCapped  bool
	Attempts  int
	DueAt     time.Time `bun:",nullzero"`
}

// deliveryState is about a deliveryRow, as d. A link has expired once it has no good code, whatever has voided that.
const deliveryState = `CASE WHEN d.state IN ('SENT', 'HANDED_OVER') AND d.expires_at IS NOT NULL
	AND NOT EXISTS (SELECT FROM codes WHERE delivery_id = d.id AND expires_at > now()) THEN 'EXPIRED' ELSE d.state END`

// lastInvitationState is about a user, as u. A handed-over link stands in for an invitation.
const lastInvitationState = "(SELECT " + deliveryState + ` FROM deliveries AS d
	WHERE d.user_id = u.id AND d.kind IN ('INVITATION', 'PASSWORD_LINK') ORDER BY d.id DESC LIMIT 1)`

const deliveriesShown = 20

// Deliveries returns the last ones of each user, newest first. It checks nobody's rights.
func (s *Store) Deliveries(ctx context.Context, userIDs []uuid.UUID) (map[uuid.UUID][]*account.Delivery, error) {
	last := s.NewSelect().Model((*deliveryRow)(nil)).Where("user_id = wanted").Order("id DESC").Limit(deliveriesShown)
	var rows []struct {
		UserID uuid.UUID
		account.Delivery
	}
	err := s.NewSelect().TableExpr("unnest($1::uuid[]) AS wanted, LATERAL (?) AS d", last).
		Column("user_id", "kind", "at", "reason", "address").ColumnExpr(deliveryState+" AS state").
		ColumnExpr("CASE WHEN isfinite(d.expires_at) THEN d.expires_at END AS expires_at").
		ColumnExpr("(SELECT friendly_name FROM users WHERE id = d.actor_id) AS actor_name").
		Order("d.id DESC").Conn(s.bind("read deliveries", userIDs)).Scan(ctx, &rows)
	byUser := map[uuid.UUID][]*account.Delivery{}
	for _, row := range rows {
		row.At, row.ExpiresAt = row.At.UTC(), inUTC(row.ExpiresAt)
		byUser[row.UserID] = append(byUser[row.UserID], &row.Delivery)
	}
	return byUser, err
}

// queueMail belongs in the transaction of the mail's cause, under the user's lock. The mail may be nil.
func (s *Store) queueMail(ctx context.Context, caller account.Caller, userID uuid.UUID, mail *account.Mail) error {
	if mail == nil {
		return nil
	}
	row := queuedRow(caller, userID, mail)
	if row.IsCapped {
		recent, err := s.NewSelect().Model(row).Where("user_id = ?user_id AND is_capped").Where("at > ?", fromNow(-account.CapWindow)).Count(ctx)
		if err != nil {
			return err
		}
		if recent >= account.MaxCappedMails {
			return mail.OverTheCap()
		}
	}
	return errorOf(s.NewInsert().Model(row).Exec(ctx))
}

func queuedRow(caller account.Caller, userID uuid.UUID, mail *account.Mail) *deliveryRow {
	return &deliveryRow{UserID: userID, Mail: *mail, State: account.DeliveryQueued, ActorID: actorID(caller), IsCapped: mail.IsCapped(caller)}
}

// queueMails is queueMail for a list.
func (s *Store) queueMails(ctx context.Context, caller account.Caller, changes []*account.Change) error {
	if len(changes) == 1 { // A member's list is never longer, so only this one can meet the cap.
		return s.queueMail(ctx, caller, changes[0].After.ID, changes[0].Mail)
	}
	var rows []*deliveryRow
	for _, change := range changes {
		if change.Mail != nil {
			rows = append(rows, queuedRow(caller, change.After.ID, change.Mail))
		}
	}
	if rows == nil {
		return nil
	}
	return errorOf(s.NewInsert().Model(&rows).Returning("NULL").Exec(ctx))
}

func (s *Store) voidAddressRequests(ctx context.Context, userID uuid.UUID) error {
	codes := s.NewDelete().Model((*codeRow)(nil)).Where("user_id = ?", userID).Where("purpose = ?", account.NewAddress)
	return errorOf(s.NewUpdate().With("voided", codes).Model((*deliveryRow)(nil)).Set("state = ?", account.DeliveryExpired).
		Where("user_id = ?", userID).Where("kind = ?", account.AddressRequestMail).Where("state = ?", account.DeliveryQueued).Exec(ctx))
}

func (s *Store) wasInvited(ctx context.Context, userID uuid.UUID) (bool, error) {
	return s.NewSelect().Model((*deliveryRow)(nil)).Where("user_id = ?", userID).Where("kind = ?", account.InvitationMail).Exists(ctx)
}

func (s *Store) markUsed(ctx context.Context, deliveryID int64) error {
	return errorOf(s.NewUpdate().Model(&deliveryRow{ID: deliveryID, State: account.DeliveryUsed}).Column("state", "reason").WherePK().Exec(ctx))
}
