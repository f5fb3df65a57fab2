package db

import (
	"context"
	"crypto/rand"
	"time"

	"flsusers/internal/account"
)

// Token is a bearer token. Only its hash is stored.
type Token struct {
	Secret    string
	IssuedAt  time.Time
	ExpiresAt time.Time
}

// IssueToken gives a token that lasts 14 days to a user whose password was
// right, and stores keepHash in place of an older kind of hash. It returns nil
// if the password has changed since the attempt began.
func (s *Store) IssueToken(ctx context.Context, attempt *Attempt, keepHash string) (*Token, error) {
	token := &Token{Secret: rand.Text() + rand.Text()}
	// Writing the row makes this wait for a change of password, or the change for this.
	err := s.inTx(ctx, func(tx *Store) error {
		return tx.NewRaw(`WITH holder AS (
				UPDATE users SET password_hash = $3 WHERE id = $1 AND password_version = $2 AND deleted_at IS NULL RETURNING id
			)
			INSERT INTO tokens (hash, user_id, expires_at) SELECT $4, id, now() + interval '336 hours' FROM holder
			RETURNING now(), expires_at`).
			Conn(tx.bind("issue token", attempt.User.ID, attempt.passwordVersion, keepHash, hashOf(token.Secret))).
			Scan(ctx, &token.IssuedAt, &token.ExpiresAt)
	})
	if err != nil {
		return nil, noRowsMeans(err, nil)
	}
	token.IssuedAt, token.ExpiresAt = token.IssuedAt.UTC(), token.ExpiresAt.UTC()
	return token, nil
}

// EndToken makes the caller's token useless.
func (s *Store) EndToken(ctx context.Context, who Credentials) error {
	_, err := s.NewDelete().TableExpr("tokens").Where("hash = $1").Conn(s.bind("end token", who.tokenHash)).Exec(ctx)
	return err
}

// endAccess follows a deletion or a new password: the user's tokens end, but
// for the one that changed the password, and wrong guesses are forgotten.
func (s *Store) endAccess(ctx context.Context, who Credentials, change *account.Change) error {
	var kept []byte
	if change.Action == account.PasswordChanged {
		kept = who.tokenHash
	}
	_, err := s.NewDelete().TableExpr("tokens").Where("user_id = $1 AND hash IS DISTINCT FROM $2").
		Conn(s.bind("end tokens", change.After.ID, kept)).Exec(ctx)
	if err != nil {
		return err
	}
	return s.exec(ctx, "forget attempts", "DELETE FROM password_attempts WHERE name_hash = $1", hashOf(account.NameKey(change.After.UserName)))
}

// Purge removes expired tokens, and wrong guesses that no longer count.
func (s *Store) Purge(ctx context.Context) error {
	if _, err := s.NewDelete().TableExpr("tokens").Where("expires_at <= now()").Exec(ctx); err != nil {
		return err
	}
	_, err := s.NewDelete().TableExpr("password_attempts AS a").Where(attemptsExpired).Exec(ctx)
	return err
}
