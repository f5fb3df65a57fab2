package db

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/codes"
	"flsusers/db/internal/deliveries"
	"flsusers/db/internal/proofs"
	"flsusers/internal/account"
)

// CodeUse is a change that the holder of a code asks for.
type CodeUse struct {
	Edit
	Code string
	// Purposes are those that allow it.
	Purposes []account.Purpose
	// SecondFactor keeps a link from working while its maker lacks one.
	SecondFactor account.FactorPolicy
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
	user, maker := found[code.UserID], found[code.MakerID.UUID]
	hasLostItsMaker := code.MakerID.Valid &&
		(!account.MayHandOver(maker, user, code.MembersOnly) || use.SecondFactor.Lacks(maker.HasSecondFactor, maker.RoleIDs))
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
		mail, err := deliveries.MailOf(ctx, tx.db, code.DeliveryID)
		if err != nil {
			return err
		}
		usedBy, err := tx.userOfLink(ctx, who, mail)
		if err != nil {
			return err
		}
		if change = use.decide(user, code.Purpose, mail, usedBy); len(change.Problems) > 0 {
			return change.Problems
		}
		if err := tx.commit(ctx, use.decisions(withoutToken, user.AsCaller(), &change)); err != nil || change.AwaitsPassword {
			return err
		}
		switch {
		case change.ProvesAddress(mail, usedBy):
			err = proofs.Add(ctx, tx.db, user.ID)
		case change.Action == account.PasswordChanged: // Whoever has handed the link over may have used it.
			err = proofs.Erase(ctx, tx.db, []uuid.UUID{user.ID})
		}
		if err != nil {
			return err
		}
		return tx.finishCode(ctx, code, &change)
	})
	return change, err
}

// userOfLink is nobody unless a good token has come with the link. Only a link that needs the sign-in fails with what is wrong with that.
func (s *Store) userOfLink(ctx context.Context, who Credentials, mail account.Mail) (account.Caller, error) {
	caller, err := s.Caller(ctx, who)
	isHeldUp := errors.Is(err, ErrNeedsNewPassword) || errors.Is(err, ErrNeedsSecondFactor)
	if errors.Is(err, ErrUnauthenticated) || isHeldUp && !mail.NeedsSignIn {
		return account.Caller{}, nil
	}
	return caller, err
}

func (use CodeUse) decide(user *account.User, purpose account.Purpose, mail account.Mail, usedBy account.Caller) account.Change {
	if purpose != account.NewAddress {
		return use.Decide(user, purpose)
	}
	change := account.ConfirmNewAddress(user, mail.Address)
	if mail.NeedsSignIn {
		change.Problems = usedBy.CheckOwnLink(user)
	}
	return change
}

// IsAddressProved reports whether apps are told that the user's address is verified.
func (s *Store) IsAddressProved(ctx context.Context, user *account.User) (bool, error) {
	return proofs.Holds(ctx, s.db, user.ID, user.NotificationEmail)
}

// AddressProofs tells the same of many users, and also whether another user has proved the address first.
func (s *Store) AddressProofs(ctx context.Context, userIDs []uuid.UUID) (map[uuid.UUID]account.AddressProof, error) {
	return proofs.OfUsers(ctx, s.db, userIDs)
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
