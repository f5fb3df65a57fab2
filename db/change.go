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
	// ExpectedVersion, if not nil, is the version that the user must still have. Otherwise the edit is refused.
	ExpectedVersion *int32
	// Decide works out the change. It runs again if the user changed in the meantime, so it must have no side effects.
	Decide func(caller account.Caller, user *account.User) account.Change
	// DryRun checks everything and writes nothing.
	DryRun bool
	// PasswordHash is the hash to store, if the change sets a password.
	PasswordHash string
	// NewCode is the secret of a password link that an administrator will give to the user. It is empty for other changes.
	NewCode string
	// SendsMail says whether to queue the change's mail. It is false if mail is not set up.
	SendsMail bool
	// IncludeDeleted lets Decide see a deleted user, who is otherwise not found.
	IncludeDeleted bool
	// DecideFromCopy is optional. When the input may come from an outdated copy of the user, it runs after Decide, with the user's
	// history, and its result replaces that of Decide.
	DecideFromCopy func(caller account.Caller, user *account.User, past account.Past) account.Change
	// BaseVersion, if not nil, is the version that the caller has edited. DecideFromBase then gets the user's values at that
	// version, and runs instead of Decide and DecideFromCopy.
	BaseVersion    *int32
	DecideFromBase func(caller account.Caller, user *account.User, base account.Base) account.Change
	// Events go into the security log, in the same commit.
	Events []security.Event
}

// decisions bundles the decided change with the other parts of the edit that commit needs.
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
// The first try is optimistic: it usually takes two statements, and does not queue for locks. It writes only if the user's version
// is unchanged, the user's lock is free, and the change has no account.Effects, such as tokens to revoke or a mail to queue.
// Otherwise ChangeUser waits for the lock and retries in a transaction.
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
	case len(change.Problems) > 0: // The change is stored, but its mail was refused by the rate limit.
		return caller, nil, change.Problems
	}
	return caller, &change.After, nil
}

// tryChange makes one pass through read, decide, verify and commit. A dry run stops before the commit.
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

// verify checks the change against other rows, and returns all its problems, including those of the decision, as one error.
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
		d.changes[0] = new(change)                // Use a copy, so that a retry starts from the unmodified change.
		present, err := s.in(tx).Caller(ctx, who) // The caller's rights may have changed during the wait.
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

// readAsStored reloads new users in place, to get the values that the database has added, such as their timestamps.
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

// asIfCreated sets the timestamps of new users in place, so that a dry run can show the users as if they had been stored.
func asIfCreated(created []*account.User) []*account.User {
	for _, user := range created {
		user.CreatedAt = time.Now().UTC()
		user.UpdatedAt = user.CreatedAt
	}
	return created
}
