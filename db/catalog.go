package db

import (
	"context"
	"slices"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/internal/account"
)

type clubRow struct {
	bun.BaseModel `bun:"table:clubs"`

	ID      uuid.UUID
	Name    string
	NameKey string
}

type roleRow struct {
	bun.BaseModel `bun:"table:roles"`

	ID      uuid.UUID
	Key     string
	Name    string
	NameKey string
}

// Clubs lists, by name, the clubs that the caller sees.
func (s *Store) Clubs(ctx context.Context, caller account.Caller) ([]*account.Club, error) {
	b := s.bind("list clubs")
	q := s.NewSelect().TableExpr("clubs").ColumnExpr("id, name").OrderExpr("name_key, id")
	if caller.Reach() != account.Everyone {
		q.Where("id = " + b.add(caller.ClubID))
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
	return s.batchers.catalogs.do(ctx, s, catalogLookup{clubIDs, roleIDs})
}

func readCatalogs(ctx context.Context, s *Store, lookups []catalogLookup) ([]account.Catalog, error) {
	var clubIDs, roleIDs []uuid.UUID
	for _, lookup := range lookups {
		clubIDs, roleIDs = append(clubIDs, lookup.clubIDs...), append(roleIDs, lookup.roleIDs...)
	}
	var rows []*account.Role // A club is the row without a key.
	err := s.NewRaw("SELECT id, '' AS key, name FROM clubs WHERE id = ANY ("+onePlan("$1", "uuid")+")"+
		" UNION ALL SELECT id, key, name FROM roles WHERE id = ANY ("+onePlan("$2", "uuid")+")").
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

// CreateClub stores a club whose name has been checked.
func (s *Store) CreateClub(ctx context.Context, club account.Club) error {
	row := clubRow{ID: club.ID, Name: club.Name, NameKey: account.Fold(club.Name)}
	_, err := s.NewInsert().Model(&row).Conn(s.bind("insert club").replanned()).Exec(ctx)
	return err
}

func (s *Store) createRole(ctx context.Context, role account.Role) error {
	row := roleRow{ID: role.ID, Key: role.Key, Name: role.Name, NameKey: account.Fold(role.Name)}
	_, err := s.NewInsert().Model(&row).Exec(ctx)
	return err
}
