package db

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/catalog"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// ClubsAndRoles gives access to the stored clubs and roles.
func (s *Store) ClubsAndRoles() catalog.Table {
	return catalog.Table{DB: s.db}
}

// Catalog reads the clubs and roles with these ids, deleted or not, in one round trip.
// Concurrent requests share the result, so it may hold further clubs and roles, and must not be modified.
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

// The methods below are shorthands for methods of ClubsAndRoles. They are part of a release, and so must stay.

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

// RenameClubFrom is like RenameClub, but refuses if the stored name is neither expectedName nor the new name, which means that
// someone else has renamed the club.
func (s *Store) RenameClubFrom(ctx context.Context, expectedName string, club account.Club) error {
	return s.ClubsAndRoles().RenameClub(ctx, club, &expectedName)
}

// Roles lists the roles that are not deleted, across all clubs, ordered by key.
func (s *Store) Roles(ctx context.Context) ([]*account.Role, error) {
	return s.ClubsAndRoles().Roles(ctx, account.Operator, account.Choice{})
}

// SaveRole creates a shared role if isNew is set, and otherwise renames a role of any kind. Call it inside WriteOnce.
// A refusal is an error of type account.Problems.
func (s *Store) SaveRole(ctx context.Context, caller account.Caller, id uuid.UUID, name string, isNew bool) error {
	if isNew {
		return s.ClubsAndRoles().CreateRole(ctx, caller, id, name, nil)
	}
	return s.ClubsAndRoles().RenameRole(ctx, caller, id, name)
}
