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

// endAccess ends the tokens and links and forgets the wrong guesses, as far as the change asks for that.
// It is a statement of its own, and so sees a sign-in that won the user's row just before.
func (s *Store) endAccess(ctx context.Context, who Credentials, change *account.Change) error {
	action := change.Action
	if action == account.PasswordChanged || action == account.Deleted || action == account.SignedOut {
		var kept []byte
		if action == account.PasswordChanged {
			kept = who.tokenHash
		}
		err := s.exec(ctx, "end tokens", "DELETE FROM tokens WHERE user_id = $1 AND hash IS DISTINCT FROM $2", change.After.ID, kept)
		if err != nil {
			return err
		}
		if err := s.voidLinks(ctx, change.After.ID); err != nil {
			return err
		}
	}
	if action == account.PasswordChanged || action == account.Deleted || action == account.Unblocked {
		nameHash := hashOf(account.NameKey(change.After.UserName))
		return s.exec(ctx, "forget attempts", "DELETE FROM password_attempts WHERE name_hash = $1", nameHash)
	}
	return nil
}

// Purge removes expired tokens and codes, and wrong guesses and requests that no longer count.
func (s *Store) Purge(ctx context.Context) error {
	for _, expired := range []string{
		"tokens WHERE expires_at <= now()",
		"codes WHERE expires_at <= now()",
		"submissions WHERE expires_at <= now()",
		"password_attempts AS a WHERE " + attemptsExpired,
		"reset_requests WHERE times[1] <= now() - " + resetWindow,
	} {
		if err := s.exec(ctx, "purge", "DELETE FROM "+expired); err != nil {
			return err
		}
	}
	return nil
}
