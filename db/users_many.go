package db

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

// A list is stored whole or not at all, with a number of statements that does not grow with its length.
// A refusal is an error of type account.ListProblems.

// ListEdit asks for the same change to several users. Its fields are those of an Edit.
type ListEdit struct {
	UserIDs           []uuid.UUID
	Decide            func(caller account.Caller, user *account.User) account.Change
	DryRun, SendsMail bool
}

// ChangeUsers returns the users in the order of their ids. An id that is repeated counts once.
func (s *Store) ChangeUsers(ctx context.Context, who Credentials, edit ListEdit) (account.Caller, []*account.User, error) {
	return s.storeList(ctx, who, edit.DryRun, func(tx *Store, caller account.Caller) ([]*account.User, error) {
		changes, err := tx.decideOnAll(ctx, caller, edit)
		if err == nil && !edit.DryRun {
			err = tx.commitAll(ctx, who, caller, changes, edit.SendsMail)
		}
		return usersAfter(changes), err
	})
}

// CreateUsers stores the new users on whom decide has decided.
func (s *Store) CreateUsers(
	ctx context.Context, who Credentials, dryRun bool, decide func(account.Caller) []*account.Change,
) (account.Caller, []*account.User, error) {
	return s.storeList(ctx, who, dryRun, func(tx *Store, caller account.Caller) ([]*account.User, error) {
		changes := decide(caller)
		if err := tx.verifyAll(ctx, changes); err != nil {
			return nil, err
		}
		return tx.createAll(ctx, who, caller, changes, dryRun)
	})
}

// storeList tries again if a constraint has caught a race, so that checking can tell which entry has lost it.
func (s *Store) storeList(
	ctx context.Context, who Credentials, dryRun bool, work func(*Store, account.Caller) ([]*account.User, error),
) (caller account.Caller, users []*account.User, err error) {
	if caller, err = s.Caller(ctx, who); err != nil {
		return caller, nil, err
	}
	if dryRun {
		users, err = work(s, caller)
		return caller, users, err
	}
	const tries = 3
	for range tries {
		err = s.withListLocked(ctx, func(tx *Store) (err error) {
			if caller, err = tx.Caller(ctx, who); err == nil { // The wait may have been long.
				users, err = work(tx, caller)
			}
			return err
		})
		if !errors.Is(err, errLostRace) && !hasClass(err, constraintViolated) {
			break
		}
	}
	return caller, users, err
}

func (s *Store) decideOnAll(ctx context.Context, caller account.Caller, edit ListEdit) ([]*account.Change, error) {
	if !edit.DryRun {
		if err := s.lockUsers(ctx, caller, edit.UserIDs); err != nil {
			return nil, err
		}
	}
	users, err := s.visibleUsers(ctx, caller, edit.UserIDs)
	if err != nil {
		return nil, err
	}
	changes := make([]*account.Change, len(edit.UserIDs))
	var once []*account.Change
	isDecided := map[uuid.UUID]bool{}
	for i, id := range edit.UserIDs {
		user := users[id]
		switch {
		case isDecided[id]:
			changes[i] = &account.Change{} // It keeps the positions of the others, for their errors.
			continue
		case user == nil || user.DeletedAt != nil:
			changes[i] = &account.Change{Problems: account.NoSuchUser()}
		default:
			changes[i] = new(edit.Decide(caller, user))
			// New remarks are written once for each user.
			if err := allowanceOf(ctx).charge(max(changes[i].After.TextSize()-user.TextSize(), 0)); err != nil {
				return nil, err
			}
		}
		isDecided[id] = true
		once = append(once, changes[i])
	}
	if err := s.verifyAll(ctx, changes); err != nil {
		return nil, err
	}
	return once, nil
}

func (s *Store) verifyAll(ctx context.Context, changes []*account.Change) error {
	if err := s.addProblems(ctx, changes...); err != nil {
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

func (s *Store) commitAll(ctx context.Context, who Credentials, caller account.Caller, changes []*account.Change, sendsMail bool) error {
	if len(changes) == 0 {
		return nil
	}
	byColumns, writes := map[string][]*account.Change{}, map[string][]userWrite{}
	for _, change := range changes {
		if !change.Empty() {
			write := newUserWrite(who.door, caller, change, "")
			key := strings.Join(write.columnNames(), " ")
			byColumns[key] = append(byColumns[key], change)
			writes[key] = append(writes[key], write)
		}
	}
	for key, alike := range byColumns {
		if err := s.writeAll(ctx, alike, writes[key]); err != nil {
			return err
		}
	}
	if err := s.endAccess(ctx, who, changes...); err != nil || !sendsMail {
		return err
	}
	return s.queueMails(ctx, caller, changes)
}

// writeAll stores changes to the same columns.
func (s *Store) writeAll(ctx context.Context, changes []*account.Change, writes []userWrite) error {
	times, err := s.updateUsers(ctx, updateStatement(writes[0].columnNames(), "true"), writes)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(times, time.Time.IsZero) {
		return errLostRace
	}
	for i, change := range changes {
		change.After.Version++
		change.After.UpdatedAt = times[i].UTC()
	}
	return nil
}

func usersAfter(changes []*account.Change) []*account.User {
	users := make([]*account.User, len(changes))
	for i, change := range changes {
		users[i] = &change.After
	}
	return users
}
