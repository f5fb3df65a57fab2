package db

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

const loadBatch = 1000

// NewUser is a decided change, with the hash of the password if it brings one.
type NewUser struct {
	account.Change
	PasswordHash string

	// Deprecated: The decision says what it ends.
	KeepsAPITokens bool
	// Deprecated: Load has never read it.
	EndsAddressRequest bool
}

// Load is clubs, roles and users, all checked, to be stored together.
type Load struct {
	Clubs []account.Club
	// RestoredClubs were deleted, and are needed again.
	RestoredClubs []uuid.UUID
	Roles         []account.Role
	Users         []NewUser
	// Updates are changes to users who exist. They must have been decided before anything is written,
	// so that the transaction gets its id after the versions that it replaces.
	Updates []NewUser
}

// Exclusively runs work in one transaction, after any other bulk load has ended.
func (s *Store) Exclusively(ctx context.Context, work func(tx *Store) error) error {
	return s.db.InTx(ctx, func(tx *pg.DB) error {
		if err := tx.Lock(ctx, "load"); err != nil {
			return err
		}
		return work(s.in(tx))
	})
}

// Load stores rows as the operator, inside Exclusively. progress, which counts users, may be nil.
func (s *Store) Load(ctx context.Context, door account.Door, load Load, progress func(stored, total int)) error {
	for _, club := range load.Clubs {
		if err := s.CreateClub(ctx, club); err != nil {
			return err
		}
	}
	for _, id := range load.RestoredClubs {
		if err := s.ClubsAndRoles().RestoreClub(ctx, id); err != nil {
			return err
		}
	}
	for _, role := range load.Roles {
		if err := s.ClubsAndRoles().AddRole(ctx, role); err != nil {
			return err
		}
	}
	// Lets the search index take the new names in a few large merges.
	if _, err := s.ExecContext(ctx, "SET LOCAL gin_pending_list_limit = '32MB'; SET LOCAL work_mem = '128MB'"); err != nil {
		return err
	}
	for batch := range slices.Chunk(load.Updates, loadBatch) {
		if err := s.commitBatch(ctx, door, batch); err != nil {
			return err
		}
	}
	stored := 0
	for batch := range slices.Chunk(load.Users, loadBatch) {
		if err := s.commitBatch(ctx, door, batch); err != nil {
			return err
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

// commitBatch takes no user's lock, since PostgreSQL has room for only a few thousand. It fails if it loses a race.
func (s *Store) commitBatch(ctx context.Context, door account.Door, batch []NewUser) error {
	d := decisions{who: Operator(door), caller: account.Operator, passwordHashes: map[uuid.UUID]string{}}
	for i := range batch {
		user := &batch[i]
		if user.KeepsAPITokens && user.Action == account.PasswordChanged {
			account.KeepAPITokens(&user.Change)
		}
		d.changes = append(d.changes, &user.Change)
		d.passwordHashes[user.After.ID] = user.PasswordHash
	}
	return s.db.InTx(ctx, func(tx *pg.DB) error { return s.in(tx).commit(ctx, d) })
}

// ImportedPasswords returns the hash, or "" for none, of those of the users whose password was neither set nor ended here.
func (s *Store) ImportedPasswords(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]string, error) {
	return users.ImportedPasswords(ctx, s.db, ids)
}

// NameHolders finds who has each of the name keys, in any spelling.
func (s *Store) NameHolders(ctx context.Context, keys []string) (map[string]uuid.UUID, error) {
	return users.NameHolders(ctx, s.db, keys)
}
