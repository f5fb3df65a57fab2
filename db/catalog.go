package db

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/internal/account"
)

// Hand-written SQL: most reads of users also read their clubs and roles, so this is one prepared statement that requests share.

type catalogLookup struct{ clubIDs, roleIDs []uuid.UUID }

// Catalog reads at least the clubs and roles with these ids, in one round trip. The result must not be changed.
func (s *Store) Catalog(ctx context.Context, clubIDs, roleIDs []uuid.UUID) (account.Catalog, error) {
	return s.shared.catalogs.do(ctx, s, catalogLookup{clubIDs, roleIDs})
}

func (s *Store) readCatalogs(ctx context.Context, lookups []catalogLookup) ([]account.Catalog, error) {
	var clubIDs, roleIDs []uuid.UUID
	for _, lookup := range lookups {
		clubIDs = append(clubIDs, lookup.clubIDs...)
		roleIDs = append(roleIDs, lookup.roleIDs...)
	}
	var rows []*account.Role // A club is the row without a key.
	err := s.NewRaw("SELECT id, '' AS key, name FROM clubs WHERE id = ANY ("+bind.OpaqueArray("$1", "uuid")+")"+
		" UNION ALL SELECT id, key, name FROM roles WHERE id = ANY ("+bind.OpaqueArray("$2", "uuid")+")").
		Conn(s.bind("read clubs and roles", account.WithoutRepeats(clubIDs), account.WithoutRepeats(roleIDs))).Scan(ctx, &rows)
	catalog := account.Catalog{Clubs: map[uuid.UUID]*account.Club{}, Roles: map[uuid.UUID]*account.Role{}}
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
	var clubIDs, roleIDs []uuid.UUID
	for _, user := range users {
		clubIDs = append(clubIDs, user.ClubID)
		roleIDs = append(roleIDs, user.RoleIDs...)
	}
	return s.Catalog(ctx, clubIDs, roleIDs)
}
