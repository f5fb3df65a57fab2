package users

import (
	"context"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// ByID returns the users with these ids, including deleted users. It leaves out unknown ids.
func ByID(ctx context.Context, db *pg.DB, ids []uuid.UUID) (map[uuid.UUID]*account.User, error) {
	var rows []*Row
	err := db.NewSelect().Model(&rows).ColumnExpr(Columns).Where("u.id = ANY ($1)").Conn(db.Bind("read users", ids)).Scan(ctx)
	return byID(rows), err
}

// Visible is like ByID, but returns only users whom the caller may see. Remarks count against the context's allowance.
func Visible(ctx context.Context, db *pg.DB, caller account.Caller, ids []uuid.UUID) (map[uuid.UUID]*account.User, error) {
	b := db.Bind("read users", ids)
	q := db.NewSelect().Model((*Row)(nil)).ColumnExpr(Columns).Where("u.id = ANY ($1)")
	KeepVisible(q, b, caller)
	rows, err := pg.ScanWithinAllowance(ctx, q.Conn(b), (*Row).TextSize)
	return byID(rows), err
}

func byID(rows []*Row) map[uuid.UUID]*account.User {
	found := make(map[uuid.UUID]*account.User, len(rows))
	for _, row := range rows {
		found[row.ID] = row.User()
	}
	return found
}

// KeepVisible limits a query on users, with the alias u, to the users whom the caller may see.
func KeepVisible(q *bun.SelectQuery, b *bind.Binding, caller account.Caller) {
	switch caller.Reach() {
	case account.OwnClub:
		q.Where("u.club_id = " + b.Add(caller.ClubID))
	case account.OnlySelf:
		q.Where("u.id = " + b.Add(caller.ID))
	}
}
