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

// Attempt is one try at a password, which counts toward blocking the name.
type Attempt struct {
	// User is nil if no user has the name or address.
	User *account.User
	// PasswordHash is empty if there is no user, or no password yet.
	PasswordHash string
	// Device, if it is not empty, is stored with the token that the try leads to.
	Device          string
	passwordVersion int32
	nameHash        [sha256.Size]byte
	// isLast is set if this is the last attempt allowed, so that a wrong password blocks the name.
	isLast bool
}

// BeginAttempt finds the user with this name or address, and counts a failed attempt before the password is compared. That way
// concurrent attempts, on any replica, cannot exceed the five allowed.
// While the name is blocked, the error is of type account.Problems, and the attempt has no hash to compare with.
func (s *Store) BeginAttempt(ctx context.Context, userName string) (*Attempt, error) {
	row, nameHash, err := users.FindForSignIn(ctx, s.db, userName)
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

// TakeBackAttempt removes this attempt from the count, and leaves the earlier failures.
// It is for a correct password that is not enough to sign in.
func (s *Store) TakeBackAttempt(ctx context.Context, attempt *Attempt) error {
	return attempts.TakeBack(ctx, s.db, attempt.nameHash[:])
}

// ForgetAttempts resets the count of failed attempts for this name, as after a correct password.
func (s *Store) ForgetAttempts(ctx context.Context, userName string) error {
	_, nameHash, err := users.FindForSignIn(ctx, s.db, userName)
	if err != nil {
		return err
	}
	return attempts.Forget(ctx, s.db, nameHash)
}

// PasswordHash returns the user's password hash, or "" if the user has no password. Unlike BeginAttempt, it counts no attempt.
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

// IssueToken creates a token that lasts 14 days for a user whose password was correct. It stores keepHash as the password hash,
// so that the caller can upgrade an older kind of hash. It returns nil if the user has been deleted, or the password or the
// second factor has changed, since the attempt began.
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

// BeginSecondFactor starts setting up a second factor, and returns the secret for the authenticator app. userID must be the
// caller's own id. A session gets the same secret each time, so that opening a second tab does not invalidate the first.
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

// ConfirmSecondFactor finishes setting up a second factor. If the code is right, it commits the edit, which must turn the factor
// on, and stores the recovery codes. A refusal is an error of type account.Problems.
func (s *Store) ConfirmSecondFactor(ctx context.Context, who Credentials, edit Edit, code string, recoveryCodes []string) error {
	return s.withUserLocked(ctx, edit.UserID, func(tx *Store) error {
		if _, _, err := tx.tryChange(ctx, who, edit); err != nil {
			return err
		}
		return factors.Confirm(ctx, tx.db, edit.UserID, who.tokenHash, code, recoveryCodes)
	})
}

// UseSecondFactor checks and uses up a code from the authenticator app, or a recovery code.
// Of several concurrent uses of one code, only one succeeds. A refusal is an error of type account.Problems.
func (s *Store) UseSecondFactor(ctx context.Context, userID uuid.UUID, code string) error {
	return factors.Use(ctx, s.db, userID, code)
}

// RecoveryCodesLeft counts the user's unused recovery codes. It checks nobody's rights.
func (s *Store) RecoveryCodesLeft(ctx context.Context, userID uuid.UUID) (int32, error) {
	return factors.CodesLeft(ctx, s.db, userID)
}

// HasRecoveryCodes tells for each text whether it is one of the user's unused recovery codes.
func (s *Store) HasRecoveryCodes(ctx context.Context, userID uuid.UUID, texts []string) ([]bool, error) {
	return factors.HasCodes(ctx, s.db, userID, texts)
}

// RenewRecoveryCodes replaces the user's recovery codes. userID must be the caller's own id.
// A refusal is an error of type account.Problems.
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
