// Package tokens stores sign-ins and API tokens, by the hashes of their secrets.
package tokens

import (
	"context"
	"crypto/sha512"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

type tokenRow struct {
	bun.BaseModel `bun:"table:tokens"`

	Hash        []byte `bun:",pk"`
	UserID      uuid.UUID
	ExpiresAt   time.Time
	Kind        account.SessionKind `bun:",nullzero"`
	Name        *string
	ReadOnly    bool
	MembersOnly bool
	Device      string `bun:",nullzero"`
}

// HashOfRestrictedToken returns the hash under which an API token or an app's token is stored. It uses a different hash function
// than a sign-in's, so that a token with limited rights can never be found as a sign-in, which has no such limits.
func HashOfRestrictedToken(token string) []byte {
	hash := sha512.Sum512_256([]byte(token))
	return hash[:]
}

// AddSignIn stores a sign-in's token, and returns when it expires.
func AddSignIn(ctx context.Context, db *pg.DB, hash []byte, userID uuid.UUID, lifetime time.Duration, device string) (time.Time, error) {
	row := &tokenRow{Hash: hash, UserID: userID, Kind: account.SignIn, Device: device}
	err := db.NewInsert().Model(row).Value("expires_at", "?", pg.FromNow(lifetime)).Returning("expires_at").Scan(ctx)
	return row.ExpiresAt.UTC(), err
}

// AddEndless adds a sign-in that never expires.
func AddEndless(ctx context.Context, db *pg.DB, hash []byte, userID uuid.UUID) error {
	row := &tokenRow{Hash: hash, UserID: userID}
	return pg.ErrorOf(db.NewInsert().Model(row).Value("expires_at", "'infinity'").Returning("NULL").Exec(ctx))
}

// AddAPIToken stores an API token, and returns its id. If the user already has account.MaxAPITokens, it returns an error
// of type account.Problems. The caller must hold the user's lock, so that concurrent calls cannot exceed that limit.
func AddAPIToken(ctx context.Context, tx *pg.DB, hash []byte, userID uuid.UUID, wanted account.Session) (id uuid.UUID, err error) {
	row := &tokenRow{
		Hash: hash, UserID: userID, Kind: account.APIToken,
		Name: wanted.Name, ExpiresAt: *wanted.ExpiresAt, ReadOnly: wanted.ReadOnly, MembersOnly: wanted.MembersOnly,
	}
	count, err := tx.NewSelect().Model(row).Where("user_id = ?user_id AND kind = ?kind AND expires_at > now()").Count(ctx)
	if err != nil {
		return id, err
	}
	if count >= account.MaxAPITokens {
		return id, account.TooManyAPITokens()
	}
	err = tx.NewInsert().Model(row).Returning("id").Scan(ctx, &id)
	return id, err
}

// credentialConditions has the SQL condition for each kind of credential that the tokens table holds.
var credentialConditions = map[account.Credential]string{
	account.SignIns:    storedKind + " = 'SIGN_IN' AND app_id IS NULL",
	account.APITokens:  "kind = 'API_TOKEN'",
	account.AppSignIns: "(app_id IS NOT NULL) IS TRUE", // IS TRUE keeps the planner from using the index on app_id.
}

// End revokes the tokens that the endings cover, and ignores the endings of other credentials.
// actingHash is the hash of the token that makes the change, which some endings spare. It is nil if no token is involved.
func End(ctx context.Context, tx *pg.DB, endings []account.Ending, actingHash []byte) error {
	for _, ending := range endings {
		condition, isToken := credentialConditions[ending.Credential]
		if !isToken {
			continue
		}
		ended := tx.NewDelete().Model((*tokenRow)(nil)).Where("user_id IN (?)", bun.List(ending.UserIDs)).Where(condition)
		switch ending.Extent {
		case account.Others:
			ended.Where("hash IS DISTINCT FROM ?", actingHash)
		case account.Unadmitted:
			ended.Where("(SELECT NOT app_admits(app_id, users) FROM users WHERE users.id = user_id)")
		case account.OfTheToken, account.OfItsApps, account.OfAppsThatFollow:
			ended.Where("id IN (?)", bun.List(ending.TokenIDs))
		}
		if _, err := ended.Exec(ctx); err != nil {
			return err
		}
	}
	return nil
}

// Purge removes the expired tokens.
func Purge(ctx context.Context, db *pg.DB) error {
	return pg.ErrorOf(db.NewDelete().Model((*tokenRow)(nil)).Where("expires_at <= now()").Exec(ctx))
}

// PurgeIdle removes the sign-ins that have been unused for longer than the timeout.
func PurgeIdle(ctx context.Context, db *pg.DB, timeout time.Duration) error {
	return pg.ErrorOf(db.NewDelete().TableExpr("tokens AS t").Where(IdleSeconds+" > ?", timeout.Seconds()).Exec(ctx))
}
