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
	row := &deliveryRow{UserID: userID, Mail: *mail, State: account.DeliveryQueued, ActorID: actorID(caller), IsCapped: mail.IsCapped(caller)}
	if row.IsCapped {
		recent, err := s.NewSelect().Model(row).Where("user_id = ?user_id AND is_capped").Where("at > ?", fromNow(-account.CapWindow)).Count(ctx)
		if err != nil {
			return err
		}
		if recent >= account.MaxCappedMails {
			return mail.OverTheCap()
		}
	}
	if mail.Kind == account.AddressRequestMail {
		if err := s.voidAddressRequests(ctx, userID); err != nil {
			return err
		}
	}
	return errorOf(s.NewInsert().Model(row).Exec(ctx))
}

// voidAddressRequests keeps whoever reads a mistyped address from taking over the account.
func (s *Store) voidAddressRequests(ctx context.Context, userID uuid.UUID) error {
	codes := s.NewDelete().Model((*codeRow)(nil)).Where("user_id = ?", userID).Where("purpose = ?", account.NewAddress)
	return errorOf(s.NewUpdate().With("voided", codes).Model((*deliveryRow)(nil)).Set("state = ?", account.DeliveryExpired).
		Where("user_id = ?", userID).Where("kind = ?", account.AddressRequestMail).Where("state = ?", account.DeliveryQueued).Exec(ctx))
}

// lastInvitation is nil for a user who was never invited.
func (s *Store) lastInvitation(ctx context.Context, userID uuid.UUID) (*deliveryRow, error) {
	row := &deliveryRow{}
	err := s.NewSelect().Model(row).Column("actor_id").Where("user_id = ?", userID).Where("kind = ?", account.InvitationMail).
		Order("id DESC").Limit(1).Scan(ctx)
	if err != nil {
		return nil, noRowsMeans(err, nil)
	}
	return row, nil
}

func (s *Store) markUsed(ctx context.Context, deliveryID int64) error {
	return errorOf(s.NewUpdate().Model(&deliveryRow{ID: deliveryID, State: account.DeliveryUsed}).Column("state", "reason").WherePK().Exec(ctx))
}
