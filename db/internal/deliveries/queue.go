package deliveries

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/history"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// Queue queues the mail of each change. It belongs in the transaction of the changes, under their users' locks.
// A change whose mail is over the cap gets the Problems that say so.
func Queue(ctx context.Context, tx *pg.DB, caller account.Caller, changes []*account.Change) error {
	var rows []*deliveryRow
	for _, change := range changes {
		row := queuedRow(caller, &change.After, change.Mail)
		isOver, err := isOverTheCap(ctx, tx, row)
		switch {
		case err != nil:
			return err
		case isOver:
			change.Problems, _ = errors.AsType[account.Problems](change.Mail.OverTheCap())
		default:
			rows = append(rows, row)
		}
	}
	return insertQueued(ctx, tx, rows...)
}

func queuedRow(caller account.Caller, user *account.User, mail *account.Mail) *deliveryRow {
	return &deliveryRow{
		UserID: user.ID, ClubID: user.ClubID, Mail: *mail, State: account.DeliveryQueued,
		ActorID: history.ActorID(caller), IsCapped: mail.IsCapped(caller),
	}
}

// isOverTheCap costs a statement only for a member, whose list is never longer than one. A mail that was refused has reached nobody.
func isOverTheCap(ctx context.Context, tx *pg.DB, row *deliveryRow) (bool, error) {
	if !row.IsCapped {
		return false, nil
	}
	var recent []account.MailKind
	err := tx.NewSelect().Model(row).Column("kind").Where("user_id = ?user_id AND is_capped").Where("state <> ?", account.DeliveryRefused).
		Where("at > ?", pg.FromNow(-account.CapWindow)).Scan(ctx, &recent)
	return row.ExceedsCap(recent), err
}

// insertQueued names no id. bun would write DEFAULT for it, which PostgreSQL 13 refuses in an insert of several rows.
func insertQueued(ctx context.Context, tx *pg.DB, rows ...*deliveryRow) error {
	isQueued, err := renewInvitations(ctx, tx, rows)
	rows = slices.DeleteFunc(rows, func(row *deliveryRow) bool { return row.Kind == account.InvitationMail && isQueued[row.UserID] })
	if err != nil || len(rows) == 0 {
		return err
	}
	return pg.ErrorOf(tx.NewInsert().Model(&rows).ExcludeColumn("id").Returning("NULL").Exec(ctx))
}

// renewInvitations has those that are still queued stand for the new ones, which all come from one request.
// One that has its link already is as good as sent.
func renewInvitations(ctx context.Context, tx *pg.DB, rows []*deliveryRow) (isQueued map[uuid.UUID]bool, err error) {
	var invited, renewed []uuid.UUID
	var latest *deliveryRow
	for _, row := range rows {
		if row.Kind == account.InvitationMail {
			invited, latest = append(invited, row.UserID), row
		}
	}
	if latest == nil {
		return nil, nil
	}
	err = tx.NewUpdate().Model(latest).Set("link = ?link, locale = ?locale, is_awaited = is_awaited OR ?is_awaited").
		Where("user_id IN (?)", bun.List(invited)).Where("kind = ?kind AND state || '' = ?state AND expires_at IS NULL").
		Returning("user_id").Scan(ctx, &renewed)
	isQueued = map[uuid.UUID]bool{}
	for _, id := range renewed {
		isQueued[id] = true
	}
	return isQueued, err
}

// End takes out of the queue the mails whose links the endings are about.
func End(ctx context.Context, tx *pg.DB, endings []account.Ending) error {
	for _, ending := range endings {
		kinds := ending.MailKinds()
		if len(kinds) == 0 {
			continue
		}
		_, err := tx.NewUpdate().Model((*deliveryRow)(nil)).Set("state = ?, reason = NULL", account.DeliveryExpired).
			Where("user_id IN (?) AND kind IN (?)", bun.List(ending.UserIDs), bun.List(kinds)).
			Where("state || '' = ?", account.DeliveryQueued). // The index on the queue would be the long way.
			Exec(ctx)
		if err != nil {
			return err
		}
	}
	return nil
}
