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

// NewUser is a decided change for a Load, with the password's hash if the change sets a password.
type NewUser struct {
	account.Change
	PasswordHash string

	// Deprecated: The Change itself says which tokens it revokes.
	KeepsAPITokens bool
	// Deprecated: Load has never read it.
	EndsAddressRequest bool
}

// Load is a bulk write, such as an import: clubs, roles and users that have been validated, and are stored together.
type Load struct {
	Clubs []account.Club
	// RestoredClubs were deleted, and are needed again.
	RestoredClubs []uuid.UUID
	Roles         []account.Role
	Users         []NewUser
	// Updates are changes to existing users. They must be decided before the transaction writes anything. The transaction then
	// gets a higher id than those that wrote the versions it replaces, which keeps the feed in order.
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

// Load stores a bulk write as the operator. Call it inside Exclusively.
// progress, if not nil, is called after each batch of new users.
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
	// Refresh the statistics, or queries would be planned for the tables' old sizes until autovacuum runs.
	_, err := s.ExecContext(ctx, "ANALYZE clubs, roles, users, user_search, user_history; "+
		"SELECT gin_clean_pending_list(to_regclass('users_search'))")
	return err
}

// commitBatch commits one batch of a Load. It takes no advisory locks on users, since PostgreSQL has room for only a few
// thousand locks. It fails if another writer has changed one of the users meanwhile.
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

// ImportedPasswords returns the password hashes of the users whose password only an import has touched. The hash is "" for a
// user without a password. It leaves out users whose password was set or removed in this service.
func (s *Store) ImportedPasswords(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]string, error) {
	return users.ImportedPasswords(ctx, s.db, ids)
}

// NameHolders maps each name key to the id of the user who has that name, in any spelling. It leaves out names that are free.
func (s *Store) NameHolders(ctx context.Context, keys []string) (map[string]uuid.UUID, error) {
	return users.NameHolders(ctx, s.db, keys)
}
