package db

import (
	"context"
	"errors"
	"fmt"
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
	// Updates are changes to users who exist. They must have been decided before anything is written; see userLock.
	Updates []NewUser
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

// Load stores rows as the operator, inside Exclusively. progress, which counts users, may be nil.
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
	if err := s.loadUpdates(ctx, door, load.Updates); err != nil {
		return err
	}
	stored := 0
	for batch := range slices.Chunk(load.Users, loadBatch) {
		if err := s.insertUsers(ctx, door, account.Operator, batch); err != nil {
			return explain(err, &account.Change{})
		}
		stored += len(batch)
		if progress != nil {
			progress(stored, len(load.Users))
		}
	}
	if stored > 0 && door == account.Import {
		if err := s.restartSignInRecord(ctx); err != nil {
			return err
		}
	}
	if stored < loadBatch {
		return nil
	}
	// Until autovacuum comes by, queries would be planned for the tables as they were.
	_, err := s.ExecContext(ctx, "ANALYZE clubs, roles, users, user_search, user_history; "+
		"SELECT gin_clean_pending_list(to_regclass('users_search'))")
	return err
}

// loadUpdates takes no user's lock, since PostgreSQL has room for only a few thousand. It fails if it loses a race.
func (s *Store) loadUpdates(ctx context.Context, door account.Door, updates []NewUser) error {
	for i := range updates {
		change := &updates[i].Change
		err := s.write(ctx, Operator(door), account.Operator, change, updates[i].PasswordHash)
		if errors.Is(err, errLostRace) {
			return fmt.Errorf("the user %s was changed meanwhile: try again", change.After.ID)
		}
		if err == nil {
			err = s.endAccess(ctx, Operator(door), change)
		}
		if err != nil {
			return fmt.Errorf("the user %s: %w", change.After.ID, err)
		}
	}
	return nil
}

// ImportedPasswords returns the hash, or "" for none, of those of the users whose password was never set here.
func (s *Store) ImportedPasswords(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]string, error) {
	var found []uuid.UUID
	var hashes []string
	err := s.NewSelect().TableExpr("users AS u").ColumnExpr("u.id, coalesce(u.password_hash, '')").
		Join("JOIN user_history AS h ON h.user_id = u.id AND h.version = u.password_version").
		Where("u.id = ANY ($1) AND (u.password_hash IS NULL OR h.door = 'IMPORT')").
		Conn(s.bind("read imported passwords", ids)).Scan(ctx, &found, &hashes)
	passwords := make(map[uuid.UUID]string, len(found))
	for i, id := range found {
		passwords[id] = hashes[i]
	}
	return passwords, err
}
