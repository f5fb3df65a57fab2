package db

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

// CodeUse is a change that the holder of a code asks for.
type CodeUse struct {
	Edit
	Code string
	// Purposes are those that allow it.
	Purposes []account.Purpose
	// Decide takes the place of the Edit's.
	Decide func(user *account.User, purpose account.Purpose) account.Change
}

// CheckCode returns a good code's purpose, without using it up. A refusal is an error of type account.Problems.
func (s *Store) CheckCode(ctx context.Context, use CodeUse) (purpose account.Purpose, err error) {
	err = s.NewRaw("SELECT purpose FROM codes WHERE hash = $1 AND user_id = $2 AND expires_at > now()").
		Conn(s.bind("check code", hashOf(use.Code), use.UserID)).Scan(ctx, &purpose)
	if err == nil && !slices.Contains(use.Purposes, purpose) {
		err = account.BadCode()
	}
	return purpose, noRowsMeans(err, account.BadCode())
}

// UseCode makes the change as the code's user, and uses the code up. The user's lock lets one of several uses win.
func (s *Store) UseCode(ctx context.Context, who Credentials, use CodeUse) (change account.Change, err error) {
	withoutToken := Credentials{door: who.door}
	err = s.withUserLocked(ctx, use.UserID, func(tx *Store) error {
		purpose, err := tx.CheckCode(ctx, use)
		if err != nil {
			return err
		}
		users, err := tx.UsersByID(ctx, []uuid.UUID{use.UserID})
		if err != nil {
			return err
		}
		if err := tx.exec(ctx, "use code", "DELETE FROM codes WHERE hash = $1", hashOf(use.Code)); err != nil {
			return err
		}
		user := users[use.UserID]
		change = use.Decide(user, purpose)
		return tx.commit(ctx, withoutToken, user.AsCaller(), &change, use.Edit)
	})
	return change, err
}

// issueCode needs the user's lock, so that a change that voids codes comes wholly before or after.
func (s *Store) issueCode(ctx context.Context, userID uuid.UUID, purpose account.Purpose, code string) error {
	return s.exec(ctx, "issue code",
		"INSERT INTO codes (hash, user_id, purpose, expires_at) VALUES ($1, $2, $3, now() + make_interval(secs => $4))",
		hashOf(code), userID, string(purpose), purpose.Lifetime().Seconds())
}
