package db

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/catalog"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// ClubsAndRoles is their tables.
func (s *Store) ClubsAndRoles() catalog.Table {
	return catalog.Table{DB: s.db}
}

// Catalog reads at least the clubs and roles with these ids, deleted or not, in one round trip. The result must not be changed.
func (s *Store) Catalog(ctx context.Context, clubIDs, roleIDs []uuid.UUID) (account.Catalog, error) {
	return s.shared.catalogs.Do(ctx, s.db, catalog.Lookup{ClubIDs: clubIDs, RoleIDs: roleIDs})
}

// CatalogOf reads the clubs and roles of the users. Long lists of roles count against the context's allowance.
func (s *Store) CatalogOf(ctx context.Context, users []*account.User) (account.Catalog, error) {
	clubIDs := make([]uuid.UUID, 0, len(users))
	roleIDs := make([]uuid.UUID, 0, len(users))
	for _, user := range users {
		clubIDs = append(clubIDs, user.ClubID)
		roleIDs = append(roleIDs, user.RoleIDs...)
	}
	found, err := s.Catalog(ctx, clubIDs, roleIDs)
	if err != nil {
		return found, err
	}
	return found, pg.Charge(ctx, found.TextSize(users...))
}

// The methods below are short forms of those of ClubsAndRoles. They are released, and so stay.

// Clubs lists, by name, the clubs that the caller sees.
func (s *Store) Clubs(ctx context.Context, caller account.Caller) ([]*account.Club, error) {
	return s.ClubsAndRoles().Clubs(ctx, caller, account.Choice{})
}

// CreateClub stores a club whose name has been checked.
func (s *Store) CreateClub(ctx context.Context, club account.Club) error {
	return s.ClubsAndRoles().AddClub(ctx, club)
}

// RenameClub stores a name that has been checked. A refusal is an error of type account.Problems.
func (s *Store) RenameClub(ctx context.Context, club account.Club) error {
	return s.ClubsAndRoles().RenameClub(ctx, club, nil)
}

// RenameClubFrom is RenameClub, unless someone else has given the club a third name.
func (s *Store) RenameClubFrom(ctx context.Context, expectedName string, club account.Club) error {
	return s.ClubsAndRoles().RenameClub(ctx, club, &expectedName)
}

// Roles lists, by key, the roles of all clubs that are not deleted.
func (s *Store) Roles(ctx context.Context) ([]*account.Role, error) {
	return s.ClubsAndRoles().Roles(ctx, account.Operator, account.Choice{})
}

// SaveRole creates a shared role or renames any, inside WriteOnce. A refusal is an error of type account.Problems.
func (s *Store) SaveRole(ctx context.Context, caller account.Caller, id uuid.UUID, name string, isNew bool) error {
	if isNew {
		return s.ClubsAndRoles().CreateRole(ctx, caller, id, name, nil)
	}
	return s.ClubsAndRoles().RenameRole(ctx, caller, id, name)
}
