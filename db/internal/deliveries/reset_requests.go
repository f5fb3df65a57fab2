package deliveries

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// resetRequestRow holds when a user's last three mails for a lost password were queued, newest first.
type resetRequestRow struct {
	bun.BaseModel `bun:"table:reset_requests,alias:r"`

	UserID uuid.UUID   `bun:",pk"`
	Times  []time.Time `bun:",array"`
}

// resetWindow is the time within which one user gets at most three such mails.
const resetWindow = time.Hour

// QueueReset queues the mail for a lost password, if the user may get one. The asker is recorded if that is someone who manages the user.
func QueueReset(ctx context.Context, tx *pg.DB, asker account.Caller, user *account.User, link, locale string) error {
	isInvited, err := invitationStands(ctx, tx, user.ID)
	mail := account.LostPassword(user, isInvited, link, locale)
	if err != nil || mail == nil {
		return err
	}
	var actor account.Caller
	if asker.Manages(user) {
		actor = asker
	}
	err = tx.NewInsert().Model(&resetRequestRow{UserID: user.ID}).Value("times", "ARRAY[now()]").
		On("CONFLICT (user_id) DO UPDATE").Set("times = now() || r.times[1:2]").
		Where("r.times[3] IS NULL OR r.times[3] <= ?", pg.FromNow(-resetWindow)).Returning("user_id").Scan(ctx)
	if err != nil {
		return pg.NoRowsMeans(err, nil) // The user has had enough.
	}
	return insertQueued(ctx, tx, queuedRow(actor, user, mail))
}

// invitationStands reports whether the user was invited since a confirmation was last taken back.
func invitationStands(ctx context.Context, db *pg.DB, userID uuid.UUID) (bool, error) {
	const takenBack = `SELECT FROM user_history AS h WHERE h.user_id = d.user_id AND h.at > d.at
		AND h.fields @> '[{"field": "emailConfirmed", "before": true}]' OFFSET 0`
	return db.NewSelect().Model((*deliveryRow)(nil)).Where("user_id = ?", userID).Where("kind = ?", account.InvitationMail).
		Where("NOT EXISTS (" + takenBack + ")").Exists(ctx)
}

// Purge removes the requests that no longer count.
func Purge(ctx context.Context, db *pg.DB) error {
	return pg.ErrorOf(db.NewDelete().Model((*resetRequestRow)(nil)).Where("times[1] <= ?", pg.FromNow(-resetWindow)).Exec(ctx))
}
