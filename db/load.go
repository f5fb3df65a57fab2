package db

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

const loadBatch = 1000

// Load is clubs, roles and users, all checked, to be stored together.
type Load struct {
	Clubs []account.Club
	Roles []account.Role
	Users []NewUser
}

// Exclusively runs work in one transaction, after any other bulk load has ended.
func (s *Store) Exclusively(ctx context.Context, work func(tx *Store) error) error {
	return s.inTx(ctx, func(tx *Store) error {
		if err := tx.lock(ctx, "load"); err != nil {
			return err
		}
		return work(tx)
	})
}

// Load stores new rows as the operator, inside Exclusively. progress, which counts users, may be nil.
func (s *Store) Load(ctx context.Context, door account.Door, load Load, progress func(stored, total int)) error {
	for _, club := range load.Clubs {
		if err := s.CreateClub(ctx, club); err != nil {
			return err
		}
	}
	for _, role := range load.Roles {
		if err := s.createRole(ctx, role); err != nil {
			return err
		}
	}
	// Lets the search index take the new names in a few large merges.
	if _, err := s.ExecContext(ctx, "SET LOCAL gin_pending_list_limit = '32MB'; SET LOCAL work_mem = '128MB'"); err != nil {
		return err
	}
	stored := 0
	for batch := range slices.Chunk(load.Users, loadBatch) {
		if err := s.insertUsers(ctx, Operator(door), account.Operator, batch); err != nil {
			return explain(err, &account.Change{})
		}
		if stored += len(batch); progress != nil {
			progress(stored, len(load.Users))
		}
	}
	if stored < loadBatch {
		return nil
	}
	// Until autovacuum comes by, queries would be planned for the tables as they were.
	_, err := s.ExecContext(ctx, "ANALYZE clubs, roles, users, user_history; SELECT gin_clean_pending_list(to_regclass('users_search'))")
	return err
}

// NameHolders finds who has each of the name keys.
func (s *Store) NameHolders(ctx context.Context, keys []string) (map[string]uuid.UUID, error) {
	var found []string
	var ids []uuid.UUID
	err := s.NewSelect().TableExpr("users").ColumnExpr("name_key, id").Where("name_key = ANY ($1) AND deleted_at IS NULL").
		Conn(s.bind("find names", keys).replanned()).Scan(ctx, &found, &ids)
	holders := make(map[string]uuid.UUID, len(found))
	for i, key := range found {
		holders[key] = ids[i]
	}
	return holders, err
}
