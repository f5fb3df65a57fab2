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

// Queue queues the mail of each change. It must run in the transaction of the changes, which holds their users' locks.
// A mail that is over the cap is not queued. If that mail asks to confirm a new address, Queue also sets the change's Problems.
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

// isOverTheCap reports whether the user has had too many capped mails recently. A refused mail reached nobody, and does not count.
// Only mail that an ordinary member causes is capped, and a member changes one user at a time, so this never runs a query
// for each user of a long list.
func isOverTheCap(ctx context.Context, tx *pg.DB, row *deliveryRow) (bool, error) {
	if !row.IsCapped {
		return false, nil
	}
	var recent []account.MailKind
	err := tx.NewSelect().Model(row).Column("kind").Where("user_id = ?user_id AND is_capped").Where("state <> ?", account.DeliveryRefused).
		Where("at > ?", pg.FromNow(-account.CapWindow)).Scan(ctx, &recent)
	return row.ExceedsCap(recent), err
}

// insertQueued adds the mails to the queue, except for invitations to users who already have one queued.
// It leaves out the id column: bun would write DEFAULT for it, which PostgreSQL 13 refuses in an insert of several rows.
func insertQueued(ctx context.Context, tx *pg.DB, rows ...*deliveryRow) error {
	isQueued, err := renewInvitations(ctx, tx, rows)
	rows = slices.DeleteFunc(rows, func(row *deliveryRow) bool { return row.Kind == account.InvitationMail && isQueued[row.UserID] })
	if err != nil || len(rows) == 0 {
		return err
	}
	return pg.ErrorOf(tx.NewInsert().Model(&rows).ExcludeColumn("id").Returning("NULL").Exec(ctx))
}

// renewInvitations updates the invitations that are still queued for the rows' users, so that they stand in for the new ones,
// and returns those users. The new invitations all come from one request, and so have the same link template and locale.
// A queued invitation whose code has already been created is being sent, and is left alone.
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

// End cancels the queued mails whose links the endings revoke, by marking them as expired.
func End(ctx context.Context, tx *pg.DB, endings []account.Ending) error {
	for _, ending := range endings {
		kinds := ending.MailKinds()
		if len(kinds) == 0 {
			continue
		}
		_, err := tx.NewUpdate().Model((*deliveryRow)(nil)).Set("state = ?, reason = NULL", account.DeliveryExpired).
			Where("user_id IN (?) AND kind IN (?)", bun.List(ending.UserIDs), bun.List(kinds)).
			Where("state || '' = ?", account.DeliveryQueued). // The || '' keeps the planner from the queue's index, which is slower here.
			Exec(ctx)
		if err != nil {
			return err
		}
	}
	return nil
}
