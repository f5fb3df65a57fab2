package db

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/internal/account"
)

// Clubs lists, by name, the clubs that the caller sees.
func (s *Store) Clubs(ctx context.Context, caller account.Caller) ([]*account.Club, error) {
	b := s.bind("list clubs")
	q := s.NewSelect().TableExpr("clubs").ColumnExpr("id, name").OrderExpr(lettersOf("name_key") + ", name_key, id")
	if caller.Reach() != account.Everyone {
		q.Where("id = " + b.Add(caller.ClubID))
	}
	var clubs []*account.Club
	err := q.Conn(b).Scan(ctx, &clubs)
	return clubs, err
}

// Roles lists all roles by key.
func (s *Store) Roles(ctx context.Context) ([]*account.Role, error) {
	var roles []*account.Role
	err := s.NewSelect().TableExpr("roles").ColumnExpr("id, key, name").OrderExpr(`lower(key) COLLATE "C"`).
		Conn(s.bind("list roles")).Scan(ctx, &roles)
	return roles, err
}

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

// CreateClub stores a club whose name has been checked.
func (s *Store) CreateClub(ctx context.Context, club account.Club) error {
	return s.exec(ctx, "insert club", "INSERT INTO clubs (id, name, name_key) VALUES ($1, $2, $3)",
		club.ID, club.Name, account.Fold(club.Name))
}

// RenameClub stores a name that has been checked. A refusal is an error of type account.Problems.
func (s *Store) RenameClub(ctx context.Context, club account.Club) error {
	var id uuid.UUID
	err := s.NewRaw("UPDATE clubs SET name = $2, name_key = $3 WHERE id = $1 RETURNING id").
		Conn(s.bind("rename club", club.ID, club.Name, account.Fold(club.Name))).Scan(ctx, &id)
	return noRowsMeans(err, account.Refuse(account.NotFound, "id", "There is no club with this id."))
}

func (s *Store) createRole(ctx context.Context, role account.Role) error {
	return s.exec(ctx, "insert role", "INSERT INTO roles (id, key, name, name_key) VALUES ($1, $2, $3, $4)",
		role.ID, role.Key, role.Name, account.Fold(role.Name))
}
