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
}

var errNeedsLock = errors.New("the change needs the user's lock")

// ChangeUser reads the caller and the user, decides, and stores the result with
// its history. A refusal is an error of type account.Problems.
//
// The first try is two statements and waits for nobody: it writes only if the
// version still holds and the user's lock is free. A writer who loses that race
// queues for the lock, so the second try is the last and nobody starves.
func (s *Store) ChangeUser(ctx context.Context, who Credentials, edit Edit) (account.Caller, *account.User, error) {
	caller, user, err := s.tryChange(ctx, who, edit)
	if !errors.Is(err, errNeedsLock) {
		return caller, user, err
	}
	select {
	case s.queueing <- struct{}{}:
		defer func() { <-s.queueing }()
	case <-ctx.Done():
		return caller, nil, ctx.Err()
	}
	err = s.inTx(ctx, func(tx *Store) error {
		if err := tx.lockUser(ctx, edit.UserID); err != nil {
			return err
		}
		caller, user, err = tx.tryChange(ctx, who, edit)
		return err
	})
	return caller, user, err
}

func (s *Store) tryChange(ctx context.Context, who Credentials, edit Edit) (account.Caller, *account.User, error) {
	caller, user, err := s.User(ctx, who, edit.UserID)
	if err != nil {
		return caller, nil, err
	}
	if user == nil || user.DeletedAt != nil {
		return caller, nil, account.NoSuchUser()
	}
	if edit.ExpectedVersion != nil && *edit.ExpectedVersion != user.Version {
		return caller, nil, account.Stale(user)
	}
	change := edit.Decide(caller, user)
	if err := s.verify(ctx, &change); err != nil {
		return caller, nil, err
	}
	if change.Empty() || edit.DryRun {
		return caller, &change.After, nil
	}

	// Tokens are ended by a statement of their own, which sees a sign-in that won the row just before.
	endsTokens := change.Action == account.PasswordChanged || change.Action == account.Deleted
	if endsTokens && !s.inTransaction() {
		return caller, nil, errNeedsLock
	}
	err = s.write(ctx, who, caller, &change, edit.PasswordHash)
	if err == nil && endsTokens {
		err = s.endAccess(ctx, who, &change)
	}
	return caller, &change.After, err
}

// userLock is the key of the advisory lock on a user, which every writer holds.
// Unlike a row lock, its queue is fair, and waiting in it takes no transaction id.
// So a user's versions rise with their transaction ids, which the feed relies on.
func userLock(id string) string {
	return "hashtext('flsusers user'), uuid_hash(" + id + ")"
}

// lockUser also sets a time-out, which frees the lock if this replica freezes.
func (s *Store) lockUser(ctx context.Context, id uuid.UUID) error {
	_, err := s.bind("lock user", id).ExecContext(ctx,
		"SELECT set_config('idle_in_transaction_session_timeout', '10s', true), pg_advisory_xact_lock("+userLock("$1::uuid")+")")
	return err
}

// verify adds the problems that only other rows can show, and returns them all as one error.
// Constraints hold the same rules against a race, but could report only the first.
func (s *Store) verify(ctx context.Context, change *account.Change) error {
	after := &change.After
	club, roles, name := change.Sets(account.ClubID), change.Sets(account.RoleIDs), change.Sets(account.UserName)
	administrator := change.RemovesSystemAdministrator()
	if club || roles || name || administrator {
		var clubExists, rolesExist, nameFree, otherAdministrator bool
		err := s.NewSelect().
			ColumnExpr("EXISTS (SELECT FROM clubs WHERE id = $2)").
			ColumnExpr("cardinality($3::uuid[]) = (SELECT count(*) FROM roles WHERE id = ANY ($3))").
			ColumnExpr("NOT EXISTS (SELECT FROM users WHERE name_key = $4 AND deleted_at IS NULL AND id <> $1)").
			ColumnExpr("EXISTS (SELECT FROM active_system_administrators WHERE id <> $1)").
			Conn(s.bind("verify change", after.ID, after.ClubID, after.RoleIDs, lookupKey(after.UserName))).
			Scan(ctx, &clubExists, &rolesExist, &nameFree, &otherAdministrator)
		if err != nil {
			return err
		}
		refuse := func(broken bool, problems account.Problems) {
			if broken {
				change.Problems = append(change.Problems, problems...)
			}
		}
		refuse(administrator && !otherAdministrator, change.LastSystemAdministrator())
		refuse(club && !clubExists, account.NoSuchClub())
		refuse(roles && !rolesExist, account.NoSuchRole())
		refuse(name && !nameFree, account.NameTaken())
	}
	if len(change.Problems) > 0 {
		return change.Problems
	}
	return nil
}
