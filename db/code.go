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
	var makerID uuid.NullUUID
	err = s.NewRaw("SELECT purpose, maker_id FROM codes WHERE hash = $1 AND user_id = $2 AND expires_at > now()").
		Conn(s.bind("check code", hashOf(use.Code), use.UserID)).Scan(ctx, &purpose, &makerID)
	switch {
	case err != nil:
		return purpose, noRowsMeans(err, account.BadCode())
	case !slices.Contains(use.Purposes, purpose):
		return purpose, account.BadCode()
	case !makerID.Valid:
		return purpose, nil
	}
	users, err := s.UsersByID(ctx, []uuid.UUID{makerID.UUID, use.UserID})
	if err != nil {
		return purpose, err
	}
	if problems := account.CheckMaker(users[makerID.UUID], users[use.UserID]); problems != nil {
		return purpose, problems
	}
	return purpose, nil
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
		user := users[use.UserID]
		change = use.Decide(user, purpose)
		if !change.KeepsCode {
			if err := tx.exec(ctx, "use code", "DELETE FROM codes WHERE hash = $1", hashOf(use.Code)); err != nil {
				return err
			}
		}
		return tx.commit(ctx, withoutToken, user.AsCaller(), &change, use.Edit)
	})
	return change, err
}

// issueCode needs the user's lock, so that a change that voids codes comes wholly before or after.
func (s *Store) issueCode(ctx context.Context, maker Credentials, userID uuid.UUID, purpose account.Purpose, code string) error {
	var makerID *uuid.UUID
	if maker.tokenHash != nil {
		// With the token locked, whoever ends it waits for this code, and then voids it too.
		err := s.NewRaw("SELECT user_id FROM tokens WHERE hash = $1 FOR KEY SHARE").
			Conn(s.bind("lock token", maker.tokenHash)).Scan(ctx, &makerID)
		if err != nil {
			return noRowsMeans(err, ErrUnauthenticated)
		}
	}
	return s.exec(ctx, "issue code",
		"INSERT INTO codes (hash, user_id, purpose, expires_at, maker_id) VALUES ($1, $2, $3, now() + make_interval(secs => $4), $5)",
		hashOf(code), userID, string(purpose), purpose.Lifetime().Seconds(), makerID)
}

// voidLinks voids the handed-over links to a user's account. Those that were made from it go too, since a thief may have made them.
func (s *Store) voidLinks(ctx context.Context, userID uuid.UUID) error {
	return s.exec(ctx, "void links", "DELETE FROM codes WHERE purpose = 'HANDED_OVER' AND (user_id = $1 OR maker_id = $1)", userID)
}
