// Package catalog keeps the clubs and the roles. One that is deleted keeps its row, because the history names it.
package catalog

import (
	"context"
	"slices"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// Table is the two tables. A refusal is an error of type account.Problems.
type Table struct {
	DB *pg.DB
}

// Hand-written SQL: most lists of users also show their clubs and roles, so this is one prepared statement that requests share.

// Lookup asks for clubs and roles by id.
type Lookup struct{ ClubIDs, RoleIDs []uuid.UUID }

// lookupStatement gives a club as a role without a key.
var lookupStatement = "SELECT " + roleColumns + " FROM roles WHERE id = ANY (" + bind.OpaqueArray("$2", "uuid") + ")" +
	" UNION ALL SELECT id, '', name, deleted_at IS NOT NULL, NULL, NULL, NULL" +
	" FROM clubs WHERE id = ANY (" + bind.OpaqueArray("$1", "uuid") + ")"

// LookUp answers all lookups with one catalog, which also has what is deleted. It checks nobody's rights.
func LookUp(ctx context.Context, db *pg.DB, lookups []Lookup) ([]account.Catalog, error) {
	var clubIDs, roleIDs []uuid.UUID
	for _, lookup := range lookups {
		clubIDs = append(clubIDs, lookup.ClubIDs...)
		roleIDs = append(roleIDs, lookup.RoleIDs...)
	}
	b := db.Bind("read clubs and roles", account.WithoutRepeats(clubIDs), account.WithoutRepeats(roleIDs))
	rows, err := pg.ScanAll[readRole](ctx, b, lookupStatement)
	catalog := account.Catalog{Clubs: make(map[uuid.UUID]*account.Club, len(rows)), Roles: map[uuid.UUID]*account.Role{}}
	for _, row := range rows {
		if row.Key == "" {
			catalog.Clubs[row.ID] = &account.Club{ID: row.ID, Name: row.Name, IsDeleted: row.IsDeleted}
		} else {
			catalog.Roles[row.ID] = row.role()
		}
	}
	return slices.Repeat([]account.Catalog{catalog}, len(lookups)), err
}

// keepChosen adds the conditions that are the same for clubs and roles.
func keepChosen(q *bun.SelectQuery, b *bind.Binding, chosen account.Choice) {
	switch {
	case chosen.IDs != nil:
		q.Where("id = ANY (" + b.Add(chosen.IDs) + "::uuid[])")
	case !chosen.WithDeleted:
		q.Where("deleted_at IS NULL")
	}
}
