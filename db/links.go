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

// CodeUse is a change that someone asks for with the secret code from a link, such as a password reset.
type CodeUse struct {
	Edit
	Code string
	// Purposes lists the kinds of code that allow this change.
	Purposes []account.Purpose
	// SecondFactor is the policy on second factors. A handed-over link does not work while its maker lacks a required factor.
	SecondFactor account.FactorPolicy
	// Decide is called instead of Edit.Decide.
	Decide func(user *account.User, purpose account.Purpose) account.Change
}

// CheckCode checks a code without using it up, and returns its purpose. A refusal is an error of type account.Problems.
func (s *Store) CheckCode(ctx context.Context, use CodeUse) (account.Purpose, error) {
	code, _, err := s.findCode(ctx, use)
	return code.Purpose, err
}

// CodeNeedsSignIn reports whether a valid code works only while its user is signed in.
func (s *Store) CodeNeedsSignIn(ctx context.Context, use CodeUse) (bool, error) {
	code, err := codes.Find(ctx, s.db, use.UserID, use.Code)
	if err != nil {
		return false, err
	}
	mail, err := deliveries.MailOf(ctx, s.db, code.DeliveryID)
	return mail.NeedsSignIn, err
}

// findCode returns a valid code and its user. It refuses a code with the wrong purpose, and a handed-over code whose maker would
// no longer be allowed to make it.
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

// UseCode checks the code, and makes the change on behalf of the code's user.
// It holds the user's lock, so that concurrent uses of one code run one after the other, and only the first can use it up.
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
		usedBy, err := tx.callerUsingLink(ctx, who, mail)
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

// callerUsingLink returns the signed-in caller who uses a link, or the zero Caller if no valid token came with the link.
// ErrNeedsNewPassword and ErrNeedsSecondFactor are returned only if the link needs a sign-in. Otherwise they count as no token.
func (s *Store) callerUsingLink(ctx context.Context, who Credentials, mail account.Mail) (account.Caller, error) {
	caller, err := s.Caller(ctx, who)
	isRestricted := errors.Is(err, ErrNeedsNewPassword) || errors.Is(err, ErrNeedsSecondFactor)
	if errors.Is(err, ErrUnauthenticated) || isRestricted && !mail.NeedsSignIn {
		return account.Caller{}, nil
	}
	return caller, err
}

// decide calls use.Decide, except for a code that confirms a new address, which always makes that one change.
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

// AddressProofs is like IsAddressProved for many users, and also tells whether another user has proved an address first.
func (s *Store) AddressProofs(ctx context.Context, userIDs []uuid.UUID) (map[uuid.UUID]account.AddressProof, error) {
	return proofs.OfUsers(ctx, s.db, userIDs)
}

// finishCode marks the code's delivery as used. A new password or address has revoked the code along with the user's other
// codes, so finishCode stores the code again, valid only for a repeat of the same request, such as a double click.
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
