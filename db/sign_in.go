package db

import (
	"context"
	"crypto/sha256"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/attempts"
	"flsusers/db/internal/factors"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/securitylog"
	"flsusers/db/internal/tokens"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
	"flsusers/internal/security"
	"flsusers/internal/token"
)

// Attempt is one counted try at a password.
type Attempt struct {
	// User is nil if the name or address means nobody.
	User *account.User
	// PasswordHash is empty if there is no user, or no password yet.
	PasswordHash string
	// Device, if it is not empty, is stored with the token that the try leads to.
	Device          string
	passwordVersion int32
	nameHash        [sha256.Size]byte
	// isLast is set if a wrong password now blocks the name.
	isLast bool
}

// BeginAttempt counts a try as a failure before the password is looked at, so
// that tries at the same time, on any replica, cannot exceed the five allowed.
// While the name is blocked, the error is of type account.Problems, and the attempt has no hash to compare with.
func (s *Store) BeginAttempt(ctx context.Context, userName string) (*Attempt, error) {
	row, nameHash, err := users.SigningIn(ctx, s.db, userName)
	if err != nil {
		return nil, err
	}
	attempt := &Attempt{nameHash: [sha256.Size]byte(nameHash)}
	if row != nil {
		attempt.User = row.User()
	}
	if attempt.isLast, err = attempts.Count(ctx, s.db, nameHash); err != nil {
		return attempt, err
	}
	if row != nil {
		attempt.PasswordHash, attempt.passwordVersion = row.PasswordHash, row.PasswordVersion
	}
	return attempt, nil
}

// TakeBackAttempt has a try not count, and leaves the earlier ones. It is for a right password that is not enough to sign in.
func (s *Store) TakeBackAttempt(ctx context.Context, attempt *Attempt) error {
	return attempts.TakeBack(ctx, s.db, attempt.nameHash[:])
}

// ForgetAttempts starts the count anew, as after a right password.
func (s *Store) ForgetAttempts(ctx context.Context, userName string) error {
	_, nameHash, err := users.SigningIn(ctx, s.db, userName)
	if err != nil {
		return err
	}
	return attempts.Forget(ctx, s.db, nameHash)
}

// PasswordHash is empty for a user who has none. Comparing with it counts as no attempt.
func (s *Store) PasswordHash(ctx context.Context, userID uuid.UUID) (hash string, err error) {
	return users.PasswordHash(ctx, s.db, userID)
}

const tokenLifetime = 14 * 24 * time.Hour

// Token is a bearer token. Only its hash is stored.
type Token struct {
	Secret    string
	IssuedAt  time.Time
	ExpiresAt time.Time
}

// IssueToken gives a token that lasts 14 days to a user whose password was
// right, and stores keepHash in place of an older kind of hash. It returns nil
// if the password or the second factor has changed since the attempt began.
func (s *Store) IssueToken(ctx context.Context, attempt *Attempt, keepHash string) (*Token, error) {
	issued := &Token{Secret: token.SignIn.New()}
	err := s.db.InLockingTx(ctx, attempt.User.ID, func(tx *pg.DB) (err error) {
		if issued.IssuedAt, err = users.RecordSignIn(ctx, tx, attempt.User, attempt.passwordVersion, keepHash); err != nil {
			return err
		}
		issued.ExpiresAt, err = tokens.AddSignIn(ctx, tx, pg.HashOf(issued.Secret), attempt.User.ID, tokenLifetime, attempt.Device)
		if err != nil {
			return err
		}
		return securitylog.Record(ctx, tx, security.SignedIn.By(attempt.User.ID))
	})
	if err != nil {
		return nil, pg.NoRowsMeans(err, nil)
	}
	attempt.User.LastSignInAt = new(issued.IssuedAt)
	return issued, nil
}

// BeginSecondFactor returns the secret for the caller, who is the user.
// A session gets the same one each time, so that a second tab spoils nothing.
func (s *Store) BeginSecondFactor(ctx context.Context, who Credentials, userID uuid.UUID) (secret string, err error) {
	err = s.withUserLocked(ctx, userID, func(tx *Store) error {
		if _, _, err := tx.tryChange(ctx, who, Edit{UserID: userID, Decide: account.TurnOnSecondFactor, DryRun: true}); err != nil {
			return err
		}
		if secret, err = factors.Begin(ctx, tx.db, userID, who.tokenHash); err != nil {
			return err
		}
		return securitylog.Record(ctx, tx.db, security.SecondFactorBegun.By(userID))
	})
	return secret, err
}

// ConfirmSecondFactor makes the edit, which turns it on, if the code is right. A refusal is an error of type account.Problems.
func (s *Store) ConfirmSecondFactor(ctx context.Context, who Credentials, edit Edit, code string, recoveryCodes []string) error {
	return s.withUserLocked(ctx, edit.UserID, func(tx *Store) error {
		if _, _, err := tx.tryChange(ctx, who, edit); err != nil {
			return err
		}
		return factors.Confirm(ctx, tx.db, edit.UserID, who.tokenHash, code, recoveryCodes)
	})
}

// UseSecondFactor uses up an app's code or a recovery code. Of several uses at once, one wins.
// A refusal is an error of type account.Problems.
func (s *Store) UseSecondFactor(ctx context.Context, userID uuid.UUID, code string) error {
	return factors.Use(ctx, s.db, userID, code)
}

// RecoveryCodesLeft checks nobody's rights.
func (s *Store) RecoveryCodesLeft(ctx context.Context, userID uuid.UUID) (int32, error) {
	return factors.CodesLeft(ctx, s.db, userID)
}

// HasRecoveryCodes tells for each text whether it is one of the user's unused recovery codes.
func (s *Store) HasRecoveryCodes(ctx context.Context, userID uuid.UUID, texts []string) ([]bool, error) {
	return factors.HasCodes(ctx, s.db, userID, texts)
}

// RenewRecoveryCodes replaces those of the caller, who is the user. A refusal is an error of type account.Problems.
func (s *Store) RenewRecoveryCodes(ctx context.Context, who Credentials, userID uuid.UUID, recoveryCodes []string) error {
	return s.withUserLocked(ctx, userID, func(tx *Store) error {
		caller, user, err := tx.User(ctx, who, userID)
		if err != nil {
			return err
		}
		if problems := account.CheckRenewingCodes(caller, user); problems != nil {
			return problems
		}
		return factors.KeepCodes(ctx, tx.db, userID, recoveryCodes)
	})
}
