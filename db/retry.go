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

// A write with a key first runs like any other, and stores the key in its commit. So a first try costs no lookup.
// A second try cannot commit: it is refused for what the first has done, or it meets the key, and waits there for a
// first try that still runs. Only then is the key looked up, to answer in place of the first.

// keyOf is nil if the write has none.
func (who Credentials) keyOf(caller account.Caller) *retries.Key {
	if who.RetryKey == nil {
		return nil
	}
	return &retries.Key{Hash: who.RetryKey.Hash(caller.ID), RequestHash: who.RetryKey.RequestHash, MeaningHash: who.RetryKey.MeaningHash}
}

// firstTry takes the error of a write. It returns the ids that an earlier try has stored, or else an error.
func (s *Store) firstTry(ctx context.Context, who Credentials, caller account.Caller, failure error) ([]uuid.UUID, error) {
	problems, _ := errors.AsType[account.Problems](failure)
	if byPosition, isList := errors.AsType[account.ListProblems](failure); isList {
		problems = slices.Concat(byPosition...)
	}
	mayBeASecondTry := problems != nil || errors.Is(failure, retries.ErrTaken)
	if who.RetryKey == nil || !mayBeASecondTry || problems.AreOfTheToken() {
		return nil, failure
	}
	first, err := retries.Find(ctx, s.db, who.keyOf(caller))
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

// replay takes the error of a write to users. If an earlier try has succeeded, it returns those of them whom the caller still sees.
func (s *Store) replay(ctx context.Context, who Credentials, caller account.Caller, failure error) ([]*account.User, error) {
	ids, err := s.firstTry(ctx, who, caller, failure)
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

// replayOne is replay for a write to one user, who is nil if the caller no longer sees them.
func (s *Store) replayOne(ctx context.Context, who Credentials, caller account.Caller, failure error) (*account.User, error) {
	seen, err := s.replay(ctx, who, caller, failure)
	if len(seen) == 0 {
		return nil, err
	}
	return seen[0], nil
}

// WriteOnce runs a write to something other than users, in a transaction with the credentials' key.
// The security log names the caller as the actor of what is written.
// If an earlier try has succeeded, it writes nothing and returns that try's id.
func (s *Store) WriteOnce(
	ctx context.Context, who Credentials, caller account.Caller, id uuid.UUID, write func(tx *Store) error,
) (uuid.UUID, error) {
	err := s.db.InLockingTx(ctx, id, func(tx *pg.DB) error {
		if err := retries.Add(ctx, tx, who.keyOf(caller), []uuid.UUID{id}); err != nil {
			return err
		}
		return write(s.in(tx.OnBehalfOf(history.ActorID(caller))))
	})
	if err == nil {
		return id, nil
	}
	return s.replayWrite(ctx, who, caller, err)
}

// replayWrite takes the error of a write to something other than users. If an earlier try has succeeded, it returns that try's id.
func (s *Store) replayWrite(ctx context.Context, who Credentials, caller account.Caller, failure error) (uuid.UUID, error) {
	ids, err := s.firstTry(ctx, who, caller, failure)
	if err != nil {
		return uuid.Nil, err
	}
	who.RetryKey.MarkReplayed()
	return ids[0], nil
}

// ForgetRetryKey takes back the key that WriteOnce has stored, if there is one, so that a retry runs anew.
func (s *Store) ForgetRetryKey(ctx context.Context, who Credentials) error {
	if who.RetryKey == nil {
		return nil
	}
	caller, err := s.Caller(ctx, who)
	if err != nil {
		return err
	}
	return retries.Remove(ctx, s.db, who.keyOf(caller))
}
