// Package tokens keeps the hashes of sign-ins and API tokens.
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

// HashOfLimited returns the hash under which the token of a script or an app is stored.
// It is another kind of hash than a sign-in's, so such a token is never found as a sign-in, which has no limits.
func HashOfLimited(token string) []byte {
	hash := sha512.Sum512_256([]byte(token))
	return hash[:]
}

// AddSignIn returns when it expires.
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

// AddAPIToken stores one, and returns its id. It needs the user's lock, for its count. A refusal is an error of type account.Problems.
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

// conditions find the credentials that this table holds.
var conditions = map[account.Credential]string{
	account.SignIns:    storedKind + " = 'SIGN_IN' AND app_id IS NULL",
	account.APITokens:  "kind = 'API_TOKEN'",
	account.AppSignIns: "(app_id IS NOT NULL) IS TRUE", // That keeps the planner from the index on the apps.
}

// End carries out those of the endings that are about tokens. actingHash is nil if no token makes the change.
func End(ctx context.Context, tx *pg.DB, endings []account.Ending, actingHash []byte) error {
	for _, ending := range endings {
		condition, isToken := conditions[ending.Credential]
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

// Purge removes the expired ones.
func Purge(ctx context.Context, db *pg.DB) error {
	return pg.ErrorOf(db.NewDelete().Model((*tokenRow)(nil)).Where("expires_at <= now()").Exec(ctx))
}

// PurgeIdle removes the sign-ins that have not been used for so long.
func PurgeIdle(ctx context.Context, db *pg.DB, timeout time.Duration) error {
	return pg.ErrorOf(db.NewDelete().TableExpr("tokens AS t").Where(IdleSeconds+" > ?", timeout.Seconds()).Exec(ctx))
}
