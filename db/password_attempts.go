package db

import (
	"context"
	"crypto/sha256"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/internal/account"
)

// attemptRow counts the wrong passwords for one name. People type passwords into the name's field, so names are always bound.
type attemptRow struct {
	bun.BaseModel `bun:"table:password_attempts,alias:a"`

	NameHash []byte `bun:",pk"`
	Attempts int
	LastAt   time.Time
}

// These are about an attemptRow, as a.
const (
	blockLength     = "interval '10 minutes'"
	attemptsExpired = "a.last_at <= now() - " + blockLength
	attemptsBlock   = "a.attempts >= 5 AND NOT " + attemptsExpired
	// blockedUntil is about a user, as u. It is null unless the name is blocked.
	blockedUntil = "(SELECT least(a.last_at, now()) + " + blockLength + " FROM password_attempts AS a" +
		" WHERE a.name_hash = sha256(convert_to(u.name_key, 'UTF8')) AND u.deleted_at IS NULL AND " + attemptsBlock + ")"
)

// Attempt is one counted try at a password.
type Attempt struct {
	// User is nil if the name or address means nobody.
	User *account.User
	// PasswordHash is empty if there is no user, or no password yet.
	PasswordHash    string
	passwordVersion int32
	// nameHash is the same for all spellings that mean one user, or that mean nobody and are one name.
	nameHash [sha256.Size]byte
}

func (s *Store) findAttempt(ctx context.Context, userName string) (*Attempt, error) {
	var row userTableRow
	err := s.NewSelect().TableExpr("("+userSigningIn+") AS u").
		ColumnExpr(userColumns).Column("name_key", "password_hash", "password_version").
		Conn(s.bind("find password", lookupKey(userName), lookupName(userName), lookupEmail(userName))).Scan(ctx, &row)
	if err != nil {
		return &Attempt{nameHash: [sha256.Size]byte(hashOf(account.NameIdentity(lookupName(userName))))}, noRowsMeans(err, nil)
	}
	nameHash := [sha256.Size]byte(hashOf(row.NameKey))
	return &Attempt{User: row.user(), PasswordHash: row.PasswordHash, passwordVersion: row.PasswordVersion, nameHash: nameHash}, nil
}

// BeginAttempt counts a try as a failure before the password is looked at, so
// that tries at the same time, on any replica, cannot exceed the five allowed.
// While the name is blocked, the error is of type account.Problems.
func (s *Store) BeginAttempt(ctx context.Context, userName string) (*Attempt, error) {
	attempt, err := s.findAttempt(ctx, userName)
	if err != nil {
		return nil, err
	}
	err = s.inTx(ctx, func(tx *Store) error {
		return tx.NewInsert().Model(&attemptRow{Attempts: 1}).Value("name_hash", "$1").Value("last_at", "now()").
			On("CONFLICT (name_hash) DO UPDATE").
			Set("attempts = CASE WHEN " + attemptsExpired + " THEN 1 ELSE a.attempts + 1 END").Set("last_at = now()").
			Where("NOT (" + attemptsBlock + ")").Returning("attempts").
			Conn(tx.bind("count attempt", attempt.nameHash[:])).Scan(ctx)
	})
	if err != nil {
		return nil, noRowsMeans(err, account.Blocked())
	}
	return attempt, nil
}

// TakeBackAttempt has a try not count, and leaves the earlier ones. It is for a right password that is not enough to sign in.
func (s *Store) TakeBackAttempt(ctx context.Context, attempt *Attempt) error {
	return s.inTx(ctx, func(tx *Store) error {
		return errorOf(tx.NewUpdate().Model((*attemptRow)(nil)).Set("attempts = attempts - 1").Where("name_hash = $1 AND attempts > 0").
			Conn(tx.bind("take back attempt", attempt.nameHash[:])).Exec(ctx))
	})
}

// PasswordHash is empty for a user who has none. Comparing with it counts as no attempt.
func (s *Store) PasswordHash(ctx context.Context, userID uuid.UUID) (hash string, err error) {
	err = s.NewSelect().TableExpr("users").ColumnExpr("coalesce(password_hash, '')").Where("id = ?", userID).Scan(ctx, &hash)
	return hash, err
}

// ForgetAttempts starts the count anew, as after a right password.
func (s *Store) ForgetAttempts(ctx context.Context, userName string) error {
	attempt, err := s.findAttempt(ctx, userName)
	if err != nil {
		return err
	}
	return s.inTx(ctx, func(tx *Store) error { return tx.forgetAttempts(ctx, attempt.nameHash[:]) })
}

func (s *Store) forgetAttempts(ctx context.Context, nameHashes ...[]byte) error {
	return errorOf(s.NewDelete().Model((*attemptRow)(nil)).Where("name_hash = ANY ($1)").Conn(s.bind("forget attempts", nameHashes)).Exec(ctx))
}
