package users

import (
	"context"

	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
	"flsusers/internal/clubsync"
)

// ReadClub reads what a list is compared with. Remarks count against the context's allowance.
func ReadClub(ctx context.Context, db *pg.DB, list *clubsync.List) (club clubsync.Club, err error) {
	const (
		isNamed    = "(u.number_key IN (SELECT unnest($2::text[])) OR u.id IN (SELECT unnest($3::uuid[])))"
		isNumbered = "u.number_key IS NOT NULL AND u.account_state = active_state()"
	)
	numberKeys, ids := list.Names()
	members := func(b *bind.Binding, condition string) *bun.SelectQuery {
		return db.NewSelect().Model((*Row)(nil)).Where("u.club_id = $1 AND u.deleted_at IS NULL").Where(condition).Conn(b)
	}
	read := func(condition string, limit int64) (found []*account.User, err error) {
		b := db.Bind("read club", list.ClubID, numberKeys, ids).Replanned()
		q := members(b, condition).ColumnExpr(Columns).OrderExpr(LettersOf("u.name_key")).Limit(limit)
		rows, err := pg.ScanWithin(ctx, q, (*Row).TextSize)
		for _, row := range rows {
			found = append(found, row.User())
		}
		return found, err
	}
	if club.Named, err = read(isNamed, int64(len(numberKeys)+len(ids)+1)); err != nil {
		return club, err
	}
	if club.Leavers, err = read(isNumbered+" AND NOT "+isNamed, account.MaxClubList+1); err != nil {
		return club, err
	}
	err = members(db.Bind("count numbers", list.ClubID), isNumbered).ColumnExpr("count(*)").Scan(ctx, &club.Numbered)
	return club, err
}
