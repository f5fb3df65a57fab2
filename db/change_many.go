package db

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

// This file changes or creates a list of users. A list is stored atomically, with a number of statements that does not grow with
// its length. A refusal is an error of type account.ListProblems.

// ListEdit asks for the same change to several users. Except for OnReplay, its fields mean the same as in Edit.
type ListEdit struct {
	UserIDs           []uuid.UUID
	Decide            func(caller account.Caller, user *account.User) account.Change
	DryRun, SendsMail bool
	IncludeDeleted    bool
	// OnReplay, if not nil, is called if the request turns out to be a retry of a write that has succeeded. ChangeUsers then
	// returns the users as they are stored, and not as Decide left them.
	OnReplay func()
}

// decide checks and decides the change for one user. The user is nil if it does not exist or the caller may not see it.
func (edit ListEdit) decide(caller account.Caller, user *account.User) account.Change {
	single := Edit{IncludeDeleted: edit.IncludeDeleted}
	if problems := single.check(caller, user); problems != nil {
		return account.Change{Problems: problems}
	}
	return edit.Decide(caller, user)
}

// ChangeUsers applies the edit to all its users, and returns them in the order of edit.UserIDs. A repeated id counts once.
func (s *Store) ChangeUsers(ctx context.Context, who Credentials, edit ListEdit) (account.Caller, []*account.User, error) {
	caller, err := s.Caller(ctx, who)
	if err != nil {
		return caller, nil, err
	}
	if edit.DryRun {
		changes, err := s.decideOnAll(ctx, caller, edit)
		return caller, usersAfter(changes), err
	}
	var changes []*account.Change
	err = s.inListTx(ctx, caller, len(edit.UserIDs), func(tx *Store) error {
		if err := users.LockVisible(ctx, tx.db, caller, edit.UserIDs); err != nil {
			return err
		}
		if caller, err = tx.Caller(ctx, who); err != nil { // The caller's rights may have changed during the wait.
			return err
		}
		if changes, err = tx.decideOnAll(ctx, caller, edit); err != nil {
			return err
		}
		return tx.commit(ctx, decisions{who: who, caller: caller, changes: changes, sendsMail: edit.SendsMail})
	})
	if err == nil {
		return caller, usersAfter(changes), nil
	}
	stored, err := s.replay(ctx, who, caller, err)
	if err == nil && edit.OnReplay != nil {
		edit.OnReplay()
	}
	return caller, stored, err
}

// CreateUsers stores the new users that decide returns. decide may run more than once, so it must have no side effects.
func (s *Store) CreateUsers(
	ctx context.Context, who Credentials, dryRun bool, decide func(account.Caller) []*account.Change,
) (account.Caller, []*account.User, error) {
	caller, err := s.Caller(ctx, who)
	if err != nil {
		return caller, nil, err
	}
	changes := decide(caller)
	if dryRun {
		err := s.verifyAll(ctx, changes)
		return caller, asIfCreated(usersAfter(changes)), err
	}
	var created []*account.User
	err = s.inListTx(ctx, caller, len(changes), func(tx *Store) error {
		if caller, err = tx.Caller(ctx, who); err != nil { // The caller's rights may have changed during the wait.
			return err
		}
		changes = decide(caller)
		if err := tx.verifyAll(ctx, changes); err != nil {
			return err
		}
		created, err = tx.create(ctx, decisions{who: who, caller: caller, changes: changes, sendsMail: true})
		return err
	})
	if err != nil {
		created, err = s.replay(ctx, who, caller, err)
	}
	return caller, created, err
}

// inListTx runs work in a transaction for a list of users. It retries if the work has lost a race with another writer. A
// constraint violation does not say which entry caused it, but the checks of the next try do.
func (s *Store) inListTx(ctx context.Context, caller account.Caller, length int, work func(tx *Store) error) (err error) {
	const tries = 3
	for range tries {
		err = s.db.InListTx(ctx, caller.ClubID, length, func(tx *pg.DB) error { return work(s.in(tx)) })
		if _, isCaught := errors.AsType[account.Problems](err); !isCaught && !users.IsLostRace(err) {
			break
		}
	}
	return err
}

// decideOnAll reads the edit's users, and returns one verified change for each distinct user.
func (s *Store) decideOnAll(ctx context.Context, caller account.Caller, edit ListEdit) ([]*account.Change, error) {
	found, err := users.Visible(ctx, s.db, caller, edit.UserIDs)
	if err != nil {
		return nil, err
	}
	changes := make([]*account.Change, len(edit.UserIDs))
	var distinct []*account.Change
	isDecided := map[uuid.UUID]bool{}
	for i, id := range edit.UserIDs {
		if isDecided[id] {
			changes[i] = &account.Change{} // A placeholder, so that errors report the right positions in the list.
			continue
		}
		change := edit.decide(caller, found[id])
		if change.Before != nil { // New remarks are written once for each user, so charge them for each.
			if err := pg.Charge(ctx, max(change.After.TextSize()-change.Before.TextSize(), 0)); err != nil {
				return nil, err
			}
		}
		changes[i], isDecided[id] = &change, true
		distinct = append(distinct, &change)
	}
	if err := s.verifyAll(ctx, changes); err != nil {
		return nil, err
	}
	return distinct, nil
}

// verifyAll is verify for a list. If any change has problems, it returns an account.ListProblems with an item for each change.
func (s *Store) verifyAll(ctx context.Context, changes []*account.Change) error {
	if err := users.Verify(ctx, s.db, changes...); err != nil {
		return err
	}
	problems := make(account.ListProblems, len(changes))
	for i, change := range changes {
		problems[i] = change.Problems
	}
	if len(slices.Concat(problems...)) > 0 {
		return problems
	}
	return nil
}

func usersAfter(changes []*account.Change) []*account.User {
	after := make([]*account.User, len(changes))
	for i, change := range changes {
		after[i] = &change.After
	}
	return after
}
