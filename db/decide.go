package db

import (
	"context"

	"flsusers/db/internal/history"
	"flsusers/internal/account"
)

// This file runs an edit's decision. If the input rests on an earlier read of the user, the decision also needs the history.

// decide checks the edit, and calls the Decide function that applies.
// It reads the history only after it has checked the caller's right to the user.
func (s *Store) decide(ctx context.Context, who Credentials, found Reading, edit Edit) (account.Change, error) {
	if problems := edit.check(found.Caller, found.User); problems != nil {
		return account.Change{Problems: problems}, nil //nolint:nilerr // A refusal is a decision.
	}
	switch {
	case edit.BaseVersion != nil:
		return s.decideFromBase(ctx, found, edit)
	case edit.DecideFromCopy != nil:
		return s.decideFromCopy(ctx, who, found, edit)
	}
	return edit.Decide(found.Caller, found.User), nil
}

// check returns the problems that refuse an edit regardless of its content.
// The user is nil if it does not exist or the caller may not see it.
func (edit Edit) check(caller account.Caller, user *account.User) account.Problems {
	if user == nil || user.DeletedAt != nil && !edit.IncludeDeleted {
		return account.NoSuchUser()
	}
	if problems := caller.CheckTokenReaches(user); problems != nil {
		return problems
	}
	if edit.ExpectedVersion != nil && *edit.ExpectedVersion != user.Version {
		return account.Stale(user)
	}
	return nil
}

func (s *Store) decideFromBase(ctx context.Context, found Reading, edit Edit) (account.Change, error) {
	base, err := s.shared.bases.Read(ctx, s.db, found.User, *edit.BaseVersion)
	if err != nil {
		return account.Change{}, err
	}
	if base == nil {
		return account.Change{Problems: account.UnknownBase(found.User)}, nil
	}
	return edit.DecideFromBase(found.Caller, found.User, base), nil
}

// decideFromCopy calls Decide. If the input may be outdated, it reads the history and returns DecideFromCopy's result instead.
func (s *Store) decideFromCopy(ctx context.Context, who Credentials, found Reading, edit Edit) (account.Change, error) {
	change := edit.Decide(found.Caller, found.User)
	mayBeOld := change.MayBeFromOldCopy(found.Caller) || found.ownCopyIsBehind && len(change.Fields) > 0
	if !mayBeOld {
		return change, nil
	}
	past, err := history.ReadPast(ctx, s.db, &change, who.tokenHash)
	if edit.ExpectedVersion != nil {
		past.Steps = nil // The matching version shows that the caller's copy has missed no change.
	}
	return edit.DecideFromCopy(found.Caller, found.User, past), err
}
