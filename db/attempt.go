package db

import (
	"context"

	"flsusers/internal/account"
)

// These are about password_attempts, as a.
const (
	blockLength     = "interval '10 minutes'"
	attemptsExpired = "a.last_at <= now() - " + blockLength
	attemptsBlock   = "a.attempts >= 5 AND NOT " + attemptsExpired
	// blockedUntil is about a user, as u. It is null unless the name is blocked.
	blockedUntil = "(SELECT least(a.last_at, now()) + " + blockLength + " FROM password_attempts AS a" +
		" WHERE a.name_hash = sha256(convert_to(u.name_key, 'UTF8')) AND u.deleted_at IS NULL AND " + attemptsBlock + ")"
	// attemptsKey is the same for all spellings that mean the user u, or that mean nobody and have the key $1.
	attemptsKey = "sha256(convert_to(coalesce((SELECT name_key FROM u), name_identity($1)), 'UTF8'))"
)

// Attempt is one counted try at a password.
type Attempt struct {
	// User is nil if nobody has the name.
	User *account.User
	// PasswordHash is empty if there is no user, or no password yet.
	PasswordHash    string
	passwordVersion int32
}

// BeginAttempt counts a try as a failure before the password is looked at, so
// that tries at the same time, on any replica, cannot exceed the five allowed.
// While the name is blocked, the error is of type account.Problems.
func (s *Store) BeginAttempt(ctx context.Context, userName string) (*Attempt, error) {
	var row struct {
		userRow
		PasswordHash    string
		PasswordVersion int32
	}
	err := s.inTx(ctx, func(tx *Store) error {
		return tx.NewRaw(`WITH u AS (`+userNamed("$1::text", "$2")+`), counted AS (
				INSERT INTO password_attempts AS a VALUES (`+attemptsKey+`, 1, now())
				ON CONFLICT (name_hash) DO UPDATE
				SET attempts = CASE WHEN `+attemptsExpired+` THEN 1 ELSE a.attempts + 1 END, last_at = now()
				WHERE NOT (`+attemptsBlock+`)
				RETURNING true
			)
			SELECT `+userColumns+`, u.password_hash, u.password_version FROM counted LEFT JOIN u ON true`).
			Conn(tx.bind("begin attempt", lookupKey(userName), lookupName(userName))).Scan(ctx, &row)
	})
	if err != nil {
		return nil, noRowsMeans(err, account.Blocked())
	}
	attempt := &Attempt{PasswordHash: row.PasswordHash, passwordVersion: row.PasswordVersion}
	if row.exists() {
		attempt.User = row.user()
	}
	return attempt, nil
}

// ForgetAttempts starts the count anew, as after a right password.
func (s *Store) ForgetAttempts(ctx context.Context, userName string) error {
	return s.inTx(ctx, func(tx *Store) error {
		return tx.exec(ctx, "forget attempts",
			"WITH u AS ("+userNamed("$1::text", "$2")+") DELETE FROM password_attempts WHERE name_hash = "+attemptsKey,
			lookupKey(userName), lookupName(userName))
	})
}
