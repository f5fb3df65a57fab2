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

// A list is stored whole or not at all, with a number of statements that does not grow with its length.
// A refusal is an error of type account.ListProblems.

// ListEdit asks for the same change to several users. Its fields are those of an Edit, but for the last.
type ListEdit struct {
	UserIDs           []uuid.UUID
	Decide            func(caller account.Caller, user *account.User) account.Change
	DryRun, SendsMail bool
	IncludeDeleted    bool
	// OnReplay, if not nil, is called if an earlier try has succeeded. The users are then as stored, and not as decided.
	OnReplay func()
}

// decide takes a user who is nil if the caller sees none.
func (edit ListEdit) decide(caller account.Caller, user *account.User) account.Change {
	single := Edit{IncludeDeleted: edit.IncludeDeleted}
	if problems := single.check(caller, user); problems != nil {
		return account.Change{Problems: problems}
	}
	return edit.Decide(caller, user)
}

// ChangeUsers returns the users in the order of their ids. An id that is repeated counts once.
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
		if caller, err = tx.Caller(ctx, who); err != nil { // The wait may have been long.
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

// CreateUsers stores the new users on whom decide has decided. That may run again, so it must have no effects.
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
		if caller, err = tx.Caller(ctx, who); err != nil { // The wait may have been long.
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

// inListTx tries again if a constraint has caught a race, so that checking can tell which entry has lost it.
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

// decideOnAll returns one verified change for each user.
func (s *Store) decideOnAll(ctx context.Context, caller account.Caller, edit ListEdit) ([]*account.Change, error) {
	found, err := users.Visible(ctx, s.db, caller, edit.UserIDs)
	if err != nil {
		return nil, err
	}
	changes := make([]*account.Change, len(edit.UserIDs))
	var once []*account.Change
	isDecided := map[uuid.UUID]bool{}
	for i, id := range edit.UserIDs {
		if isDecided[id] {
			changes[i] = &account.Change{} // It keeps the positions of the others, for their errors.
			continue
		}
		change := edit.decide(caller, found[id])
		if change.Before != nil { // New remarks are written once for each user.
			if err := pg.Charge(ctx, max(change.After.TextSize()-change.Before.TextSize(), 0)); err != nil {
				return nil, err
			}
		}
		changes[i], isDecided[id] = &change, true
		once = append(once, &change)
	}
	if err := s.verifyAll(ctx, changes); err != nil {
		return nil, err
	}
	return once, nil
}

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
