package deliveries

import (
	"context"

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
			change.Problems = change.Mail.OverTheCap()
		default:
			rows = append(rows, row)
		}
	}
	return insertQueued(ctx, tx, rows...)
}

func queuedRow(caller account.Caller, user *account.User, mail *account.Mail) *deliveryRow {
	return &deliveryRow{
		UserID: user.ID, Mail: *mail, State: account.DeliveryQueued, ActorID: history.ActorID(caller), IsCapped: mail.IsCapped(caller),
	}
}

// isOverTheCap costs a statement only for a member, whose list is never longer than one. A mail that was refused has reached nobody.
func isOverTheCap(ctx context.Context, tx *pg.DB, row *deliveryRow) (bool, error) {
	if !row.IsCapped {
		return false, nil
	}
	recent, err := tx.NewSelect().Model(row).Where("user_id = ?user_id AND is_capped").Where("state <> ?", account.DeliveryRefused).
		Where("at > ?", pg.FromNow(-account.CapWindow)).Count(ctx)
	return recent >= account.MaxCappedMails, err
}

// insertQueued names no id. bun would write DEFAULT for it, which PostgreSQL 13 refuses in an insert of several rows.
func insertQueued(ctx context.Context, tx *pg.DB, rows ...*deliveryRow) error {
	if len(rows) == 0 {
		return nil
	}
	return pg.ErrorOf(tx.NewInsert().Model(&rows).ExcludeColumn("id").Returning("NULL").Exec(ctx))
}

// End takes out of the queue the mails whose links the endings are about, also out of that of older binaries.
func End(ctx context.Context, tx *pg.DB, endings []account.Ending) error {
	for _, ending := range endings {
		kinds := ending.MailKinds()
		if len(kinds) == 0 {
			continue
		}
		isEnded := bun.SafeQuery("user_id IN (?) AND kind IN (?)", bun.List(ending.UserIDs), bun.List(kinds))
		_, err := tx.NewUpdate().With("older", tx.NewDelete().TableExpr("mail_queue").Where("?", isEnded)).
			Model((*deliveryRow)(nil)).Set("state = ?, reason = NULL", account.DeliveryExpired).
			Where("?", isEnded).Where("state || '' = ?", account.DeliveryQueued). // The index on the queue would be the long way.
			Exec(ctx)
		if err != nil {
			return err
		}
	}
	return nil
}
