package db

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/catalog"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

// Deleting a role or a club also changes users: those who are deleted lose the roles that go, with an entry in their history.

// maxHoldersPerStep limits how many deleted users one step reads and changes, to bound its memory.
// If more of them hold the roles, they lose the roles in separate commits, before the commit that deletes the role or club.
const maxHoldersPerStep = account.MaxClubList

// DeleteRole deletes a custom role. A refusal is an error of type account.Problems.
func (s *Store) DeleteRole(ctx context.Context, who Credentials, id uuid.UUID) error {
	return s.remove(ctx, who, id, catalog.RoleRemoval(id))
}

// CheckRoleDeletion is a dry run of DeleteRole: it returns the same refusal, and writes nothing.
func (s *Store) CheckRoleDeletion(ctx context.Context, who Credentials, id uuid.UUID) error {
	caller, err := s.Caller(ctx, who)
	if err != nil {
		return err
	}
	_, err = catalog.RoleRemoval(id).Check(ctx, s.db, caller)
	return err
}

// DeleteClub deletes a club, and its roles. A refusal is an error of type account.Problems.
func (s *Store) DeleteClub(ctx context.Context, who Credentials, id uuid.UUID) error {
	return s.remove(ctx, who, id, catalog.ClubRemoval(id))
}

// remove deletes a role or a club. It repeats stepTowardRemoval until that is done, and retries a step that has lost a race.
func (s *Store) remove(ctx context.Context, who Credentials, id uuid.UUID, removal catalog.Removal) error {
	for {
		isDone, err := s.stepTowardRemoval(ctx, who, id, removal)
		if isDone || err != nil && !users.IsLostRace(err) {
			return err
		}
	}
}

// stepTowardRemoval takes the roles from one batch of deleted users. With the last batch, it also deletes the role or club.
//
// Like an import, it reads the users before it writes anything. So its transaction gets a higher id than those that wrote the
// versions it replaces, and the feed stays in order without the users' locks.
func (s *Store) stepTowardRemoval(ctx context.Context, who Credentials, id uuid.UUID, removal catalog.Removal) (isDone bool, err error) {
	caller, err := s.Caller(ctx, who)
	if err != nil {
		return false, err
	}
	roles, err := removal.Check(ctx, s.db, caller)
	if err != nil {
		_, err = s.replayWrite(ctx, who, caller, err)
		return true, err
	}
	holders, err := catalog.DeletedHolders(ctx, s.db, roles, maxHoldersPerStep)
	if err != nil {
		return false, err
	}
	if len(holders) == maxHoldersPerStep {
		take := func(tx *pg.DB) error { return s.in(tx).removeRoles(ctx, who, caller, holders, roles) }
		return false, s.db.InLockingTx(ctx, id, take)
	}
	_, err = s.WriteOnce(ctx, who, caller, id, func(tx *Store) error { return tx.finishRemoval(ctx, who, caller, removal, holders) })
	return err == nil, err
}

// finishRemoval locks the role or club, repeats the checks, takes the roles from the last holders, and deletes it.
// It fails with a users.LostRaceError if the holders have changed since they were read.
func (s *Store) finishRemoval(
	ctx context.Context, who Credentials, caller account.Caller, removal catalog.Removal, holders []*account.User,
) error {
	if err := removal.Lock(ctx, s.db); err != nil {
		return err
	}
	roles, err := removal.Check(ctx, s.db, caller)
	if err != nil {
		return err
	}
	if err := s.removeRoles(ctx, who, caller, holders, roles); err != nil {
		return err
	}
	if err := catalog.ExpectNoHolder(ctx, s.db, roles); err != nil {
		return err
	}
	return removal.Finish(ctx, s.db)
}

func (s *Store) removeRoles(
	ctx context.Context, who Credentials, caller account.Caller, holders []*account.User, roles []*account.Role,
) error {
	who.RetryKey = nil // The key belongs to the deletion as a whole, and WriteOnce stores it.
	d := decisions{who: who, caller: caller}
	for _, holder := range holders {
		d.changes = append(d.changes, new(account.LoseRoles(holder, roles)))
	}
	return s.commit(ctx, d)
}
