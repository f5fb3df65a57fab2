package db

import (
	"context"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

type roleRow struct {
	bun.BaseModel `bun:"table:roles"`

	ID      uuid.UUID `bun:",pk"`
	Key     string
	Name    string
	NameKey string
}

// Roles lists all roles by key.
func (s *Store) Roles(ctx context.Context) (roles []*account.Role, err error) {
	err = s.NewSelect().Model((*roleRow)(nil)).Column("id", "key", "name").OrderExpr(`lower(key) COLLATE "C"`).Scan(ctx, &roles)
	return roles, err
}

func (s *Store) createRole(ctx context.Context, role account.Role) error {
	row := &roleRow{ID: role.ID, Key: role.Key, Name: role.Name, NameKey: account.Fold(role.Name)}
	return pg.ErrorOf(s.NewInsert().Model(row).Exec(ctx))
}
