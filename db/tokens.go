package db

import (
	"context"
	"crypto/rand"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/internal/account"
)

type tokenRow struct {
	bun.BaseModel `bun:"table:tokens"`

	Hash      []byte `bun:",pk"`
	UserID    uuid.UUID
	ExpiresAt time.Time
	Kind      account.SessionKind `bun:",nullzero"`
	Name      *string
	ReadOnly  bool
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
	secret := rand.Text() + rand.Text()
	row := &tokenRow{Hash: hashOf(secret), UserID: attempt.User.ID, Kind: account.SignIn}
	var signedInAt time.Time
	err := s.inTx(ctx, func(tx *Store) error {
		// Writing the user's row makes this wait for a change of password, or the change for this.
		// IS TRUE leaves the planner only the primary key, and none of the indexes on the users who are not deleted.
		err := tx.NewRaw(`UPDATE users SET password_hash = $3, last_sign_in_at = now()
			WHERE id = $1 AND password_version = $2 AND has_second_factor = $4 AND (deleted_at IS NULL) IS TRUE
			RETURNING last_sign_in_at`).
			Conn(tx.bind("keep password", row.UserID, attempt.passwordVersion, keepHash, attempt.User.HasSecondFactor)).Scan(ctx, &signedInAt)
		if err != nil {
			return err
		}
		return tx.NewInsert().Model(row).Value("expires_at", "?", fromNow(tokenLifetime)).Returning("expires_at").Scan(ctx)
	})
	if err != nil {
		return nil, noRowsMeans(err, nil)
	}
	attempt.User.LastSignInAt = inUTC(&signedInAt)
	expiresAt := row.ExpiresAt.UTC()
	return &Token{Secret: secret, IssuedAt: expiresAt.Add(-tokenLifetime), ExpiresAt: expiresAt}, nil
}

// EndToken makes the caller's token useless.
func (s *Store) EndToken(ctx context.Context, who Credentials) error {
	return errorOf(s.NewDelete().Model(&tokenRow{Hash: who.tokenHash}).WherePK().Exec(ctx))
}

// EndFormerSignIn ends the token that came with a user's new sign-in, if it is from that user's last one.
func (s *Store) EndFormerSignIn(ctx context.Context, who Credentials, userID uuid.UUID) error {
	return errorOf(s.NewDelete().Model(&tokenRow{Hash: who.tokenHash}).WherePK().Where("user_id = ?", userID).Where(isSignIn).Exec(ctx))
}

const isSignIn = "kind IS DISTINCT FROM 'API_TOKEN'"

// endTokens ends all of the users' but the kept one, which may be nil.
func (s *Store) endTokens(ctx context.Context, userIDs []uuid.UUID, keptHash []byte, keepsAPITokens bool) error {
	ended := s.NewDelete().Model((*tokenRow)(nil)).Where("user_id IN (?)", bun.List(userIDs)).Where("hash IS DISTINCT FROM ?", keptHash)
	if keepsAPITokens {
		ended.Where(isSignIn)
	}
	return errorOf(ended.Exec(ctx))
}

// holdToken returns the token's user, or null for the operator. Whoever ends the token waits for this transaction, and so sees what it made.
func (s *Store) holdToken(ctx context.Context, who Credentials) (uuid.NullUUID, error) {
	if who.tokenHash == nil {
		return uuid.NullUUID{}, nil
	}
	row := &tokenRow{Hash: who.tokenHash}
	err := s.NewSelect().Model(row).Column("user_id").WherePK().For("KEY SHARE").Scan(ctx)
	return uuid.NullUUID{UUID: row.UserID, Valid: true}, noRowsMeans(err, ErrUnauthenticated)
}
