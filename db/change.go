package db

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
	"flsusers/internal/security"
)

// Edit asks for a change to one user.
type Edit struct {
	UserID uuid.UUID
	// ExpectedVersion, if not nil, must still be the user's.
	ExpectedVersion *int32
	// Decide runs again if the user changed in the meantime, so it must have no effects.
	Decide func(caller account.Caller, user *account.User) account.Change
	// DryRun checks everything and writes nothing.
	DryRun bool
	// PasswordHash goes with a change of password.
	PasswordHash string
	// NewCode is the secret to store, if the decision hands over a link.
	NewCode string
	// SendsMail queues the decision's mail. Without it there is nothing to send one with.
	SendsMail bool
	// IncludeDeleted lets Decide see a deleted user, who is otherwise not found.
	IncludeDeleted bool
	// DecideFromCopy, if not nil, replaces a decision that may rest on an old copy of the user.
	DecideFromCopy func(caller account.Caller, user *account.User, past account.Past) account.Change
	// BaseVersion, if not nil, has DecideFromBase decide instead of the other two.
	BaseVersion    *int32
	DecideFromBase func(caller account.Caller, user *account.User, base account.Base) account.Change
	// Events go into the security log, in the same commit.
	Events []security.Event
}

// decisions holds the edit's change, once that is decided.
func (edit Edit) decisions(who Credentials, caller account.Caller, change *account.Change) decisions {
	d := decisions{
		who: who, caller: caller, changes: []*account.Change{change}, newCode: edit.NewCode, sendsMail: edit.SendsMail, events: edit.Events,
	}
	if edit.PasswordHash != "" && change.After.DeletedAt == nil { // A deleted user has no password.
		d.passwordHashes = map[uuid.UUID]string{edit.UserID: edit.PasswordHash}
	}
	return d
}

// ChangeUser reads the caller and the user, decides, and stores the result with
// its history. A refusal is an error of type account.Problems.
//
// The first try is two statements and waits for nobody: it writes only if the change has no effects, the
// version still holds and the user's lock is free. Otherwise the writer queues for the lock and tries again.
func (s *Store) ChangeUser(ctx context.Context, who Credentials, edit Edit) (account.Caller, *account.User, error) {
	caller, change, err := s.tryChange(ctx, who, edit)
	if users.IsLostRace(err) || errors.Is(err, errNeedsTransaction) {
		err = s.withUserLocked(ctx, edit.UserID, func(tx *Store) (err error) {
			caller, change, err = tx.tryChange(ctx, who, edit)
			return err
		})
	}
	switch {
	case err != nil:
		user, err := s.replayOne(ctx, who, caller, err)
		return caller, user, err
	case len(change.Problems) > 0: // Its mail was over the cap.
		return caller, nil, change.Problems
	}
	return caller, &change.After, nil
}

func (s *Store) tryChange(ctx context.Context, who Credentials, edit Edit) (account.Caller, *account.Change, error) {
	found, err := s.readByID(ctx, who, edit.UserID, extras{copyAge: edit.DecideFromCopy != nil})
	caller := found.Caller
	if err != nil {
		return caller, nil, err
	}
	change, err := s.decide(ctx, who, found, edit)
	if err != nil {
		return caller, nil, err
	}
	err = s.verify(ctx, &change)
	if change.Problems.Has(refusal.Conflict) {
		return caller, &change, &account.ConflictError{Problems: change.Problems, Current: found.User}
	}
	if err != nil || edit.DryRun {
		return caller, &change, err
	}
	return caller, &change, s.commit(ctx, edit.decisions(who, caller, &change))
}

// verify adds the problems that only other rows can show, and returns them all as one error.
func (s *Store) verify(ctx context.Context, change *account.Change) error {
	if err := users.Verify(ctx, s.db, change); err != nil {
		return err
	}
	if len(change.Problems) > 0 {
		return change.Problems
	}
	return nil
}

// withUserLocked runs work in a transaction, once it has the user's lock. The work may run again.
func (s *Store) withUserLocked(ctx context.Context, id uuid.UUID, work func(tx *Store) error) error {
	return s.db.InLockingTx(ctx, id, func(tx *pg.DB) error {
		if err := users.Lock(ctx, tx, id); err != nil {
			return err
		}
		return work(s.in(tx))
	})
}

// CreateUser stores a new user with its history. A refusal is an error of type account.Problems.
func (s *Store) CreateUser(
	ctx context.Context, who Credentials, caller account.Caller, change account.Change, dryRun bool,
) (*account.User, error) {
	if err := s.verify(ctx, &change); err != nil {
		return s.replayOne(ctx, who, caller, err)
	}
	d := decisions{who: who, caller: caller, changes: []*account.Change{&change}, sendsMail: true}
	if dryRun {
		return asIfCreated(usersAfter(d.changes))[0], nil
	}
	var created []*account.User
	err := s.db.InLockingTx(ctx, change.After.ID, func(tx *pg.DB) error {
		d.changes[0] = new(change)                // A try that is rolled back must leave the decision as it was.
		present, err := s.in(tx).Caller(ctx, who) // The wait may have been long.
		if err != nil {
			return err
		}
		if !present.Manages(&change.After) {
			return account.Refuse(refusal.MayNotCreateUser, "")
		}
		created, err = s.in(tx).create(ctx, d)
		return err
	})
	if err != nil {
		return s.replayOne(ctx, who, caller, err)
	}
	return created[0], nil
}

// create commits new users, and returns them as they are stored, in their order.
func (s *Store) create(ctx context.Context, d decisions) ([]*account.User, error) {
	if err := s.commit(ctx, d); err != nil {
		return nil, err
	}
	created := usersAfter(d.changes)
	return created, s.readAsStored(ctx, created)
}

// readAsStored gives new users what the database has added, such as their times.
func (s *Store) readAsStored(ctx context.Context, created []*account.User) error {
	ids := make([]uuid.UUID, len(created))
	for i, user := range created {
		ids[i] = user.ID
	}
	stored, err := users.ByID(ctx, s.db, ids)
	if err != nil {
		return err
	}
	for _, user := range created {
		*user = *stored[user.ID]
	}
	return nil
}

// asIfCreated is what a dry run shows.
func asIfCreated(created []*account.User) []*account.User {
	for _, user := range created {
		user.CreatedAt = time.Now().UTC()
		user.UpdatedAt = user.CreatedAt
	}
	return created
}
