// Package deliveries is the queue of mail, and the record of each mail and handed-over link.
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

// deliveryRow is a mail or a handed-over link.
type deliveryRow struct {
	bun.BaseModel `bun:"table:deliveries,alias:d"`

	ID     int64 `bun:",pk,autoincrement"`
	UserID uuid.UUID
	ClubID uuid.UUID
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

// deliveryState is the SQL for the effective state of a deliveryRow, aliased d. A link counts as expired once it has no valid code,
// whether the code has run out or was revoked. OFFSET 0 keeps PostgreSQL from reading all codes into a hash table.
const deliveryState = `CASE WHEN d.state IN ('SENT', 'HANDED_OVER') AND d.expires_at IS NOT NULL
	AND NOT EXISTS (SELECT FROM codes AS c WHERE c.delivery_id = d.id AND ` + codes.IsGood + ` OFFSET 0) THEN 'EXPIRED' ELSE d.state END`

// shownPerUser is how many of a user's latest deliveries Last returns.
const shownPerUser = 20

// Last returns the latest deliveries of each user, newest first.
func Last(ctx context.Context, db *pg.DB, userIDs []uuid.UUID) (map[uuid.UUID][]*account.Delivery, error) {
	last := db.NewSelect().Model((*deliveryRow)(nil)).Where("user_id = wanted").Order("id DESC").Limit(shownPerUser)
	var rows []struct {
		UserID uuid.UUID
		account.Delivery
	}
	err := db.NewSelect().TableExpr("unnest($1::uuid[]) AS wanted, LATERAL (?) AS d", last).
		Column("user_id", "kind", "at", "reason", "address", "actor_id").ColumnExpr(deliveryState+" AS state").
		ColumnExpr("CASE WHEN isfinite(d.expires_at) THEN d.expires_at END AS expires_at").
		ColumnExpr("(SELECT friendly_name FROM users WHERE id = d.actor_id) AS actor_name").
		ColumnExpr("(SELECT user_name FROM users WHERE id = d.actor_id) AS actor_user_name").
		Order("d.id DESC").Conn(db.Bind("read deliveries", userIDs)).Scan(ctx, &rows)
	byUser := map[uuid.UUID][]*account.Delivery{}
	for _, row := range rows {
		row.At, row.ExpiresAt = row.At.UTC(), pg.InUTC(row.ExpiresAt)
		byUser[row.UserID] = append(byUser[row.UserID], &row.Delivery)
	}
	return byUser, err
}

// RecordHandOver records that a password link was handed over instead of mailed, and returns the record's id.
// If the link was made with an API token or an app's token, it expires no later than tokenExpiry. Otherwise tokenExpiry is nil.
func RecordHandOver(ctx context.Context, tx *pg.DB, userID uuid.UUID, makerID uuid.NullUUID, tokenExpiry *time.Time) (int64, error) {
	link := account.Mail{Kind: account.PasswordLink}
	record := &deliveryRow{UserID: userID, Mail: link, State: account.DeliveryHandedOver, ActorID: makerID}
	_, err := tx.NewInsert().Model(record).
		Value("expires_at", "least(?, ?::timestamptz)", pg.FromNow(account.HandedOver.Lifetime()), tokenExpiry).Exec(ctx)
	return record.ID, err
}

// MailOf returns a delivery's kind and address, and whether its link works only for a user who is signed in.
// It returns an empty Mail if there is no such delivery, as for the id 0.
func MailOf(ctx context.Context, db *pg.DB, id int64) (account.Mail, error) {
	row := &deliveryRow{ID: id}
	err := db.NewSelect().Model(row).Column("kind", "address", "needs_sign_in").WherePK().Scan(ctx)
	return row.Mail, pg.NoRowsMeans(err, nil)
}

// MarkUsed records that a delivery's link has been used.
func MarkUsed(ctx context.Context, db *pg.DB, id int64) error {
	return pg.ErrorOf(db.NewUpdate().Model(&deliveryRow{ID: id, State: account.DeliveryUsed}).Column("state", "reason").WherePK().Exec(ctx))
}

// Erase removes all deliveries of the users.
func Erase(ctx context.Context, tx *pg.DB, userIDs []uuid.UUID) error {
	if len(userIDs) == 0 {
		return nil
	}
	return tx.Run(ctx, "erase deliveries", "DELETE FROM deliveries WHERE user_id = ANY ($1)", userIDs)
}

// Sweep removes the deliveries that are neither shown by Last nor still needed. A delivery is needed if:
//   - it is still queued, or its link still has a code,
//   - it is the user's latest of its kind and state, which tells whether the user was invited, or
//   - it is less than a day old, and so may count against the cap on mails.
func Sweep(ctx context.Context, db *pg.DB) error {
	return db.InTxAllowingScans(ctx, func(tx *pg.DB) error {
		return tx.Run(ctx, "sweep deliveries", `DELETE FROM deliveries WHERE id IN (
			SELECT id FROM (
				SELECT id, state, at,
					row_number() OVER (PARTITION BY user_id ORDER BY id DESC) AS place,
					row_number() OVER (PARTITION BY user_id, kind, state ORDER BY id DESC) AS place_among_alike
				FROM deliveries WHERE user_id IN (SELECT user_id FROM deliveries GROUP BY user_id HAVING count(*) > $1)
			) AS d
			WHERE place > $1 AND place_among_alike > 1 AND state <> 'QUEUED' AND at < now() - interval '1 day'
				AND NOT EXISTS (SELECT FROM codes WHERE delivery_id = d.id))`, shownPerUser)
	})
}
