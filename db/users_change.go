package db

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"flsusers/internal/account"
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
}

// ChangeUser reads the caller and the user, decides, and stores the result with
// its history. A refusal is an error of type account.Problems.
//
// The first try is two statements and waits for nobody: it writes only if the
// version still holds and the user's lock is free. A writer who loses that race
// queues for the lock and tries again, so nobody starves.
func (s *Store) ChangeUser(ctx context.Context, who Credentials, edit Edit) (account.Caller, *account.User, error) {
	caller, user, err := s.tryChange(ctx, who, edit)
	// More than one turn is needed only after an import, which takes no user's lock.
	for errors.Is(err, errLostRace) || errors.Is(err, errNeedsTransaction) {
		err = s.withUserLocked(ctx, edit.UserID, func(tx *Store) (err error) {
			caller, user, err = tx.tryChange(ctx, who, edit)
			return err
		})
	}
	return caller, user, err
}

var errNeedsTransaction = errors.New("the change is more than one statement")

func (s *Store) tryChange(ctx context.Context, who Credentials, edit Edit) (account.Caller, *account.User, error) {
	caller, user, err := s.User(ctx, who, edit.UserID)
	if err != nil {
		return caller, nil, err
	}
	if user == nil || user.DeletedAt != nil && !edit.IncludeDeleted {
		return caller, nil, account.NoSuchUser()
	}
	if edit.ExpectedVersion != nil && *edit.ExpectedVersion != user.Version {
		return caller, nil, account.Stale(user)
	}
	change := edit.Decide(caller, user)
	if edit.DecideFromCopy != nil && change.MayBeFromOldCopy(caller) {
		past, err := s.readPast(ctx, &change)
		if err != nil {
			return caller, nil, err
		}
		change = edit.DecideFromCopy(caller, user, past)
	}
	if err := s.verify(ctx, &change); err != nil {
		return caller, nil, err
	}
	if edit.DryRun {
		return caller, &change.After, nil
	}
	return caller, &change.After, s.commit(ctx, who, caller, &change, edit)
}

// commit stores a change with all that follows from it. Only a plain update is one statement, and needs no transaction.
func (s *Store) commit(ctx context.Context, who Credentials, caller account.Caller, change *account.Change, edit Edit) error {
	if !edit.SendsMail {
		change.Mail = nil
	}
	isPlain := change.Action == account.Updated && change.Mail == nil && change.NewCode == "" && !change.EndsAddressRequest &&
		!change.RemovesSystemAdministrator() && !endsTokens(who, change)
	if !isPlain && !s.inTransaction() {
		return errNeedsTransaction
	}
	if change.Action == account.Erased {
		if err := s.eraseHistory(ctx, change.After.ID); err != nil {
			return err
		}
	}
	if !change.Empty() {
		if err := s.write(ctx, who, caller, change, edit.PasswordHash); err != nil {
			return err
		}
	}
	if err := s.endAccess(ctx, who, change); err != nil {
		return err
	}
	if change.EndsAddressRequest {
		if err := s.voidAddressRequests(ctx, change.After.ID); err != nil {
			return err
		}
	}
	if change.NewCode == account.HandedOver {
		if err := s.handOver(ctx, who, change.After.ID, edit.NewCode); err != nil {
			return err
		}
	}
	return s.queueMail(ctx, caller, change.After.ID, change.Mail)
}
