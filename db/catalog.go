package db

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// Hand-written SQL: most lists of users also show their clubs and roles, so this is one prepared statement that requests share.

type catalogLookup struct{ clubIDs, roleIDs []uuid.UUID }

// Catalog reads at least the clubs and roles with these ids, in one round trip. The result must not be changed.
func (s *Store) Catalog(ctx context.Context, clubIDs, roleIDs []uuid.UUID) (account.Catalog, error) {
	return s.shared.catalogs.Do(ctx, s.db, catalogLookup{clubIDs, roleIDs})
}

// catalogStatement gives a club as a role without a key.
var catalogStatement = "SELECT id, '' AS key, name FROM clubs WHERE id = ANY (" + bind.OpaqueArray("$1", "uuid") + ")" +
	" UNION ALL SELECT id, key, name FROM roles WHERE id = ANY (" + bind.OpaqueArray("$2", "uuid") + ")"

func readCatalogs(ctx context.Context, db *pg.DB, lookups []catalogLookup) ([]account.Catalog, error) {
	var clubIDs, roleIDs []uuid.UUID
	for _, lookup := range lookups {
		clubIDs = append(clubIDs, lookup.clubIDs...)
		roleIDs = append(roleIDs, lookup.roleIDs...)
	}
	b := db.Bind("read clubs and roles", account.WithoutRepeats(clubIDs), account.WithoutRepeats(roleIDs))
	rows, err := pg.ScanAll[account.Role](ctx, b, catalogStatement)
	catalog := account.Catalog{Clubs: make(map[uuid.UUID]*account.Club, len(rows)), Roles: map[uuid.UUID]*account.Role{}}
	for _, row := range rows {
		if row.Key == "" {
			catalog.Clubs[row.ID] = &account.Club{ID: row.ID, Name: row.Name}
		} else {
			catalog.Roles[row.ID] = row
		}
	}
	return slices.Repeat([]account.Catalog{catalog}, len(lookups)), err
}

// CatalogOf reads the clubs and roles of the users.
func (s *Store) CatalogOf(ctx context.Context, users []*account.User) (account.Catalog, error) {
	clubIDs := make([]uuid.UUID, 0, len(users))
	roleIDs := make([]uuid.UUID, 0, len(users))
	for _, user := range users {
		clubIDs = append(clubIDs, user.ClubID)
		roleIDs = append(roleIDs, user.RoleIDs...)
	}
	return s.Catalog(ctx, clubIDs, roleIDs)
}
