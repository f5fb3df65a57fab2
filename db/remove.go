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

// holdersAtOnce bounds the memory of one step. The holders beyond it lose the roles in commits of their own, before the last one.
const holdersAtOnce = account.MaxClubList

// DeleteRole deletes a custom role. A refusal is an error of type account.Problems.
func (s *Store) DeleteRole(ctx context.Context, who Credentials, id uuid.UUID) error {
	return s.remove(ctx, who, id, catalog.RoleRemoval(id))
}

// CheckRoleDeletion returns the refusal that DeleteRole would, and writes nothing.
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

func (s *Store) remove(ctx context.Context, who Credentials, id uuid.UUID, removal catalog.Removal) error {
	for {
		isDone, err := s.stepTowardRemoval(ctx, who, id, removal)
		if isDone || err != nil && !users.IsLostRace(err) {
			return err
		}
	}
}

// stepTowardRemoval reads the holders before it writes anything, as an import does. So its transaction gets
// its id after the versions that it replaces, and it needs no user's lock to keep the feed in order.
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
	holders, err := catalog.DeletedHolders(ctx, s.db, roles, holdersAtOnce)
	if err != nil {
		return false, err
	}
	if len(holders) == holdersAtOnce {
		take := func(tx *pg.DB) error { return s.in(tx).takeRoles(ctx, who, caller, holders, roles) }
		return false, s.db.InLockingTx(ctx, id, take)
	}
	_, err = s.WriteOnce(ctx, who, caller, id, func(tx *Store) error { return tx.finishRemoval(ctx, who, caller, removal, holders) })
	return err == nil, err
}

// finishRemoval checks again, under the lock. It loses the race if the holders are no longer those that were read.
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
	if err := s.takeRoles(ctx, who, caller, holders, roles); err != nil {
		return err
	}
	if err := catalog.ExpectNoHolder(ctx, s.db, roles); err != nil {
		return err
	}
	return removal.Finish(ctx, s.db)
}

func (s *Store) takeRoles(
	ctx context.Context, who Credentials, caller account.Caller, holders []*account.User, roles []*account.Role,
) error {
	who.RetryKey = nil // It belongs to the deletion as a whole.
	d := decisions{who: who, caller: caller}
	for _, holder := range holders {
		d.changes = append(d.changes, new(account.LoseRoles(holder, roles)))
	}
	return s.commit(ctx, d)
}
