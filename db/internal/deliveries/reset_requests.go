package deliveries

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

// resetRequestRow holds the times when a user's last three password reset mails were queued, newest first.
type resetRequestRow struct {
	bun.BaseModel `bun:"table:reset_requests,alias:r"`

	UserID uuid.UUID   `bun:",pk"`
	Times  []time.Time `bun:",array"`
}

const (
	// Within resetWindow, one user gets at most three reset mails, and one address at most resetsToAddress.
	resetWindow     = time.Hour
	resetsToAddress = 10
)

// QueueResets queues a password reset mail for each of the users who may get one, in order, as far as the rate limits allow.
// The asker is recorded as the mail's actor only if the asker manages the user.
func QueueResets(ctx context.Context, db *pg.DB, asker account.Caller, recipients []*account.User, link, locale string) error {
	byAddress := map[string][]*account.User{}
	for _, user := range recipients {
		address := account.Fold(user.NotificationEmail)
		byAddress[address] = append(byAddress[address], user)
	}
	for address, sharing := range byAddress {
		err := db.InTx(ctx, func(tx *pg.DB) error {
			left, err := resetsLeft(ctx, tx, address)
			for i := 0; i < len(sharing) && left > 0 && err == nil; i++ {
				var isQueued bool
				if isQueued, err = queueReset(ctx, tx, asker, sharing[i], link, locale); isQueued {
					left--
				}
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// resetsLeft returns how many more reset mails an address may get. It locks the address until the transaction ends,
// so that concurrent requests on any replica cannot exceed the limit.
func resetsLeft(ctx context.Context, tx *pg.DB, address string) (int, error) {
	if err := tx.Lock(ctx, "resets to "+address); err != nil {
		return 0, err
	}
	var sent int
	err := tx.NewSelect().TableExpr("("+users.SharingEmail+") AS u").
		TableExpr("LATERAL (SELECT unnest(times) AS at FROM reset_requests WHERE user_id = u.id) AS r").
		ColumnExpr("count(*)").Where("r.at > ?", pg.FromNow(-resetWindow)).Conn(tx.Bind("count resets", address)).Scan(ctx, &sent)
	return resetsToAddress - sent, err
}

// queueReset queues one user's reset mail, or the invitation that takes its place, unless the user gets none or is over the limit.
func queueReset(ctx context.Context, tx *pg.DB, asker account.Caller, user *account.User, link, locale string) (isQueued bool, err error) {
	var isInvited bool
	if !user.HasPassword { // The invitation matters only without a password, and checking it may read a long history.
		isInvited, err = isStillInvited(ctx, tx, user.ID)
	}
	mail := account.LostPassword(user, isInvited, link, locale)
	if err != nil || mail == nil {
		return false, err
	}
	var actor account.Caller
	if asker.Manages(user) {
		actor = asker
	}
	err = tx.NewInsert().Model(&resetRequestRow{UserID: user.ID}).Value("times", "ARRAY[now()]").
		On("CONFLICT (user_id) DO UPDATE").Set("times = now() || r.times[1:2]").
		Where("r.times[3] IS NULL OR r.times[3] <= ?", pg.FromNow(-resetWindow)).Returning("user_id").Scan(ctx)
	if err != nil {
		return false, pg.NoRowsMeans(err, nil) // No row means that the user has reached the limit.
	}
	return true, insertQueued(ctx, tx, queuedRow(actor, user, mail))
}

// isStillInvited reports whether the user has an invitation after which the address was never changed from confirmed to unconfirmed.
func isStillInvited(ctx context.Context, db *pg.DB, userID uuid.UUID) (bool, error) {
	const takenBack = `SELECT FROM user_history AS h WHERE h.user_id = d.user_id AND h.at > d.at
		AND h.fields @> '[{"field": "emailConfirmed", "before": true}]' OFFSET 0`
	return db.NewSelect().Model((*deliveryRow)(nil)).Where("user_id = ?", userID).Where("kind = ?", account.InvitationMail).
		Where("NOT EXISTS (" + takenBack + ")").Exists(ctx)
}

// Purge removes the reset requests that are too old to count against the limits.
func Purge(ctx context.Context, db *pg.DB) error {
	return pg.ErrorOf(db.NewDelete().Model((*resetRequestRow)(nil)).Where("times[1] <= ?", pg.FromNow(-resetWindow)).Exec(ctx))
}
