package db

import (
	"context"

	"flsusers/internal/account"
)

const attemptsExpired = "a.last_at <= now() - interval '10 minutes'"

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
	key := lookupKey(userName)
	err := s.NewRaw(`WITH counted AS (
			INSERT INTO password_attempts AS a VALUES ($1, 1, now())
			ON CONFLICT (name_hash) DO UPDATE
			SET attempts = CASE WHEN `+attemptsExpired+` THEN 1 ELSE a.attempts + 1 END, last_at = now()
			WHERE a.attempts < 5 OR `+attemptsExpired+`
			RETURNING true
		)
		SELECT `+userColumns+`, u.password_hash, u.password_version
		FROM counted LEFT JOIN users AS u ON u.name_key = $2 AND u.deleted_at IS NULL`).
		Conn(s.bind("begin attempt", hashOf(key), key)).Scan(ctx, &row)
	if err != nil {
		return nil, noRowsMeans(err, account.Refuse(account.Forbidden, "",
			"There were five wrong passwords for this user name, so it is blocked for ten minutes."))
	}
	attempt := &Attempt{PasswordHash: row.PasswordHash, passwordVersion: row.PasswordVersion}
	if row.Version != 0 {
		attempt.User = row.user()
	}
	return attempt, nil
}

// ForgetAttempts starts the count anew, as after a right password.
func (s *Store) ForgetAttempts(ctx context.Context, userName string) error {
	_, err := s.NewDelete().TableExpr("password_attempts").Where("name_hash = $1").
		Conn(s.bind("forget attempts", hashOf(lookupKey(userName)))).Exec(ctx)
	return err
}
