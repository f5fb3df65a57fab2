// Package catalog stores the clubs and the roles. A deleted club or role keeps its row, because the history refers to it.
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

// Table reads and writes the tables clubs and roles. Its methods return a refusal as an error of type account.Problems.
type Table struct {
	DB *pg.DB
}

// The SQL is hand-written: most lists of users also show their clubs and roles, so concurrent requests share one prepared statement.

// Lookup asks for clubs and roles by id.
type Lookup struct{ ClubIDs, RoleIDs []uuid.UUID }

// lookupStatement selects the clubs in $1 and the roles in $2. A club comes back in a role's columns, with an empty key.
var lookupStatement = "SELECT " + roleColumns + " FROM roles WHERE id = ANY (" + bind.OpaqueArray("$2", "uuid") + ")" +
	" UNION ALL SELECT id, '', name, deleted_at IS NOT NULL, NULL, NULL, NULL" +
	" FROM clubs WHERE id = ANY (" + bind.OpaqueArray("$1", "uuid") + ")"

// LookUp answers a batch of lookups with one statement. Every lookup gets the same catalog, which includes deleted clubs and roles.
// It does not check the caller's rights.
func LookUp(ctx context.Context, db *pg.DB, lookups []Lookup) ([]account.Catalog, error) {
	var clubIDs, roleIDs []uuid.UUID
	for _, lookup := range lookups {
		clubIDs = append(clubIDs, lookup.ClubIDs...)
		roleIDs = append(roleIDs, lookup.RoleIDs...)
	}
	b := db.Bind("read clubs and roles", account.WithoutRepeats(clubIDs), account.WithoutRepeats(roleIDs))
	rows, err := pg.ScanAll[selectedRole](ctx, b, lookupStatement)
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

// applyChoice adds the conditions of a choice that are the same for clubs and roles.
func applyChoice(q *bun.SelectQuery, b *bind.Binding, chosen account.Choice) {
	switch {
	case chosen.IDs != nil:
		q.Where("id = ANY (" + b.Add(chosen.IDs) + "::uuid[])")
	case !chosen.WithDeleted:
		q.Where("deleted_at IS NULL")
	}
}
