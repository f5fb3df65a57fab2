package users

import (
	"context"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
	"flsusers/internal/clubsync"
)

// ReadClub reads the stored users with whom a club's member list is compared. Remarks count against the context's allowance.
func ReadClub(ctx context.Context, db *pg.DB, list *clubsync.List) (club clubsync.Club, err error) {
	const (
		hasListedNumber = "u.deleted_at IS NULL AND u.number_key IN (SELECT unnest($2::text[]))"
		hasListedID     = "u.id IN (SELECT unnest($3::uuid[]))"
		isNamed         = "(" + hasListedNumber + " OR " + hasListedID + ")"
		isNumbered      = "u.deleted_at IS NULL AND u.number_key IS NOT NULL AND u.account_state = active_state()"
	)
	numberKeys, ids := list.Names()
	members := func(b *bind.Binding, condition string) *bun.SelectQuery {
		return db.NewSelect().Model((*Row)(nil)).Where("u.club_id = $1").Where(condition).Conn(b)
	}
	read := func(condition string, ids []uuid.UUID, limit int64) (found []*account.User, err error) {
		b := db.Bind("read club", list.ClubID, numberKeys, ids).Replanned()
		q := members(b, condition).ColumnExpr(Columns).OrderExpr(IndexedPrefix("u.name_key")).Limit(limit)
		rows, err := pg.ScanWithinAllowance(ctx, q, (*Row).TextSize)
		for _, row := range rows {
			found = append(found, row.User())
		}
		return found, err
	}
	if club.Named, err = read("u.deleted_at IS NULL AND "+isNamed, ids, int64(len(numberKeys)+len(ids)+1)); err != nil {
		return club, err
	}
	if restoredIDs := list.RestoredIDs(); len(restoredIDs) > 0 {
		deleted, err := read("u.deleted_at IS NOT NULL AND "+isNamed, restoredIDs, int64(len(restoredIDs)))
		if err != nil {
			return club, err
		}
		club.Named = append(club.Named, deleted...)
	}
	if club.Leavers, err = read(isNumbered+" AND NOT "+isNamed, append(ids, list.AlsoListed...), account.MaxClubList+1); err != nil {
		return club, err
	}
	err = members(db.Bind("count numbers", list.ClubID), isNumbered).ColumnExpr("count(*)").Scan(ctx, &club.Numbered)
	return club, err
}
