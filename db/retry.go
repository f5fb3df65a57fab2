package db

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/history"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/retries"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
)

// This file handles retry keys (idempotency keys).
//
// A write with a key runs like any other, and stores the key in its commit. So a first try costs no lookup.
// A retry cannot commit. Either the rules refuse it because of what the first try has done, or it collides with the stored key,
// after waiting for the first try if that is still running. Only then is the key looked up, to return the first try's result.

// retryKeyFor returns the write's retry key as it is stored for this caller, or nil if the write has no key.
func (who Credentials) retryKeyFor(caller account.Caller) *retries.Key {
	if who.RetryKey == nil {
		return nil
	}
	return &retries.Key{Hash: who.RetryKey.Hash(caller.ID), RequestHash: who.RetryKey.RequestHash, MeaningHash: who.RetryKey.MeaningHash}
}

// findEarlierTry checks whether a write has failed because it is a retry of one that succeeded. If so, it returns the ids that
// the earlier try stored with the key. If the key was used for a different request, it refuses with KeyReused. Otherwise it
// returns failure.
func (s *Store) findEarlierTry(ctx context.Context, who Credentials, caller account.Caller, failure error) ([]uuid.UUID, error) {
	problems, _ := errors.AsType[account.Problems](failure)
	if byPosition, isList := errors.AsType[account.ListProblems](failure); isList {
		problems = slices.Concat(byPosition...)
	}
	mayBeASecondTry := problems != nil || errors.Is(failure, retries.ErrTaken)
	if who.RetryKey == nil || !mayBeASecondTry || problems.AreOfTheToken() {
		return nil, failure
	}
	first, err := retries.Find(ctx, s.db, who.retryKeyFor(caller))
	switch {
	case err != nil:
		return nil, err
	case first == nil:
		return nil, failure
	case !first.IsSameRequest:
		return nil, account.Refuse(refusal.KeyReused, "")
	}
	return first.IDs, nil
}

// replay handles the failure of a write to users. If an earlier try with the same key has succeeded, it returns that try's users
// as they are now, without any whom the caller may no longer see. Otherwise it returns an error, usually failure itself.
func (s *Store) replay(ctx context.Context, who Credentials, caller account.Caller, failure error) ([]*account.User, error) {
	ids, err := s.findEarlierTry(ctx, who, caller, failure)
	if err != nil {
		return nil, err
	}
	found, err := users.Visible(ctx, s.db, caller, ids)
	if err != nil {
		return nil, err
	}
	var seen []*account.User
	for _, id := range ids {
		if found[id] == nil {
			continue
		}
		if problems := caller.CheckTokenReaches(found[id]); problems != nil {
			return nil, problems
		}
		seen = append(seen, found[id])
	}
	who.RetryKey.MarkReplayed()
	return seen, nil
}

// replayOne is replay for a write to one user. The user is nil if the caller may no longer see it.
func (s *Store) replayOne(ctx context.Context, who Credentials, caller account.Caller, failure error) (*account.User, error) {
	seen, err := s.replay(ctx, who, caller, failure)
	if len(seen) == 0 {
		return nil, err
	}
	return seen[0], nil
}

// WriteOnce runs a write to something other than users, such as a club, and stores the retry key in the same transaction.
// id identifies what is written, and is returned. The security log names the caller as the actor.
// If an earlier try with the same key has succeeded, WriteOnce writes nothing and returns that try's id.
func (s *Store) WriteOnce(
	ctx context.Context, who Credentials, caller account.Caller, id uuid.UUID, write func(tx *Store) error,
) (uuid.UUID, error) {
	err := s.db.InLockingTx(ctx, id, func(tx *pg.DB) error {
		if err := retries.Add(ctx, tx, who.retryKeyFor(caller), []uuid.UUID{id}); err != nil {
			return err
		}
		return write(s.in(tx.OnBehalfOf(history.ActorID(caller))))
	})
	if err == nil {
		return id, nil
	}
	return s.replayWrite(ctx, who, caller, err)
}

// replayWrite is replay for a write to something other than users. If an earlier try has succeeded, it returns that try's id.
func (s *Store) replayWrite(ctx context.Context, who Credentials, caller account.Caller, failure error) (uuid.UUID, error) {
	ids, err := s.findEarlierTry(ctx, who, caller, failure)
	if err != nil {
		return uuid.Nil, err
	}
	who.RetryKey.MarkReplayed()
	return ids[0], nil
}

// ForgetRetryKey deletes the key that WriteOnce has stored, if any, so that a retry runs again instead of being replayed.
func (s *Store) ForgetRetryKey(ctx context.Context, who Credentials) error {
	if who.RetryKey == nil {
		return nil
	}
	caller, err := s.Caller(ctx, who)
	if err != nil {
		return err
	}
	return retries.Remove(ctx, s.db, who.retryKeyFor(caller))
}
