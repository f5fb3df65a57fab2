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

func newRoleRow(role account.Role) *roleRow {
	return &roleRow{ID: role.ID, Key: role.Key, Name: role.Name, NameKey: account.Fold(role.Name)}
}

// Roles lists all roles by key.
func (s *Store) Roles(ctx context.Context) (roles []*account.Role, err error) {
	err = s.NewSelect().Model((*roleRow)(nil)).Column("id", "key", "name").OrderExpr(`lower(key) COLLATE "C"`).Scan(ctx, &roles)
	return roles, err
}

func (s *Store) createRole(ctx context.Context, role account.Role) error {
	return pg.ErrorOf(s.NewInsert().Model(newRoleRow(role)).Exec(ctx))
}

// SaveRole creates or renames a role, inside WriteOnce. A refusal is an error of type account.Problems.
func (s *Store) SaveRole(ctx context.Context, caller account.Caller, id uuid.UUID, name string, isNew bool) error {
	if err := s.db.Lock(ctx, "roles"); err != nil { // No index keeps names apart, since imported roles may share one.
		return err
	}
	present, err := s.Roles(ctx)
	if err != nil {
		return err
	}
	role, problems := account.NameRole(caller, present, id, name, isNew)
	switch {
	case problems != nil:
		return problems
	case isNew:
		return s.createRole(ctx, role)
	}
	return pg.ErrorOf(s.NewUpdate().Model(newRoleRow(role)).Column("name", "name_key").WherePK().Exec(ctx))
}
