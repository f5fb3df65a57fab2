package db

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/codes"
	"flsusers/db/internal/deliveries"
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
func (s *Store) CheckCode(ctx context.Context, use CodeUse) (account.Purpose, error) {
	code, _, err := s.findCode(ctx, use)
	return code.Purpose, err
}

// CodeNeedsSignIn reports whether a good code works only for its user, signed in.
func (s *Store) CodeNeedsSignIn(ctx context.Context, use CodeUse) (bool, error) {
	code, err := codes.Find(ctx, s.db, use.UserID, use.Code)
	if err != nil {
		return false, err
	}
	mail, err := deliveries.MailOf(ctx, s.db, code.DeliveryID)
	return mail.NeedsSignIn, err
}

func (s *Store) findCode(ctx context.Context, use CodeUse) (*codes.Code, *account.User, error) {
	code, err := codes.Find(ctx, s.db, use.UserID, use.Code)
	if err != nil {
		return code, nil, err
	}
	found, err := s.UsersByID(ctx, []uuid.UUID{code.UserID, code.MakerID.UUID})
	if err != nil {
		return code, nil, err
	}
	user := found[code.UserID]
	hasLostItsMaker := code.MakerID.Valid && !account.MayHandOver(found[code.MakerID.UUID], user, code.MembersOnly)
	if hasLostItsMaker || !slices.Contains(use.Purposes, code.Purpose) {
		return code, nil, account.BadCode()
	}
	return code, user, nil
}

// UseCode makes the change as the code's user. The user's lock lets one of several uses win.
func (s *Store) UseCode(ctx context.Context, who Credentials, use CodeUse) (change account.Change, err error) {
	withoutToken := Credentials{door: who.door}
	err = s.withUserLocked(ctx, use.UserID, func(tx *Store) error {
		code, user, err := tx.findCode(ctx, use)
		if err != nil {
			return err
		}
		if change, err = tx.decideWith(ctx, who, code, user, use); err != nil {
			return err
		}
		if err := tx.commit(ctx, use.decisions(withoutToken, user.AsCaller(), &change)); err != nil || change.AwaitsPassword {
			return err
		}
		return tx.finishCode(ctx, code, &change)
	})
	return change, err
}

func (s *Store) decideWith(
	ctx context.Context, who Credentials, code *codes.Code, user *account.User, use CodeUse,
) (account.Change, error) {
	if code.Purpose == account.NewAddress {
		return s.decideOnAddress(ctx, who, code, user)
	}
	change := use.Decide(user, code.Purpose)
	if len(change.Problems) > 0 {
		return change, change.Problems
	}
	return change, nil
}

func (s *Store) decideOnAddress(ctx context.Context, who Credentials, code *codes.Code, user *account.User) (account.Change, error) {
	mail, err := deliveries.MailOf(ctx, s.db, code.DeliveryID)
	change := account.ConfirmNewAddress(user, mail.Address)
	if err != nil || !mail.NeedsSignIn {
		return change, err
	}
	caller, err := s.Caller(ctx, who)
	if err != nil && !errors.Is(err, ErrUnauthenticated) {
		return change, err
	}
	if problems := caller.CheckOwnLink(user); problems != nil {
		return change, problems
	}
	return change, nil
}

// finishCode records that a code has done its work. A new password or address has ended it with all others,
// so it is put back, good only for a repeat of the same request.
func (s *Store) finishCode(ctx context.Context, code *codes.Code, change *account.Change) error {
	if err := deliveries.MarkUsed(ctx, s.db, code.DeliveryID); err != nil {
		return err
	}
	switch {
	case change.Action == account.PasswordChanged:
		code.Purpose = account.Spent
	case !change.Sets(account.NotificationEmail):
		return nil
	}
	return codes.Add(ctx, s.db, code)
}
