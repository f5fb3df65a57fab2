// Package codes stores the hashes of the secret codes in links, such as invitations and password resets.
package codes

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// Code is the stored record of the secret code in a link.
type Code struct {
	bun.BaseModel `bun:"table:codes,alias:c"`

	Hash      []byte `bun:",pk"`
	UserID    uuid.UUID
	Purpose   account.Purpose
	ExpiresAt time.Time
	// MakerID is the user who created the link to hand it over. It is null for a mailed link.
	MakerID uuid.NullUUID
	// TokenID and TokenKind identify the token with which the maker created the link. A link from before schema version 11 has neither.
	TokenID   uuid.NullUUID
	TokenKind account.SessionKind `bun:",nullzero"`
	// MembersOnly is copied from the maker's token.
	MembersOnly bool
	// DeliveryID is the link's row in deliveries. It is 0 for a code from before schema version 7.
	DeliveryID int64 `bun:",nullzero"`
}

// IsGood is the SQL condition that a Code, aliased c, is still valid. A code that was made with an API token or an app's token
// (both stored as API_TOKEN) expires with that token. The condition has to check this, since no write happens when a token expires.
const IsGood = `c.expires_at > now() AND (c.token_kind IS DISTINCT FROM 'API_TOKEN'
	OR (SELECT expires_at > now() FROM tokens WHERE id = c.token_id))`

// Find returns the user's valid code with this secret. If there is none, the error is of type account.Problems.
func Find(ctx context.Context, db *pg.DB, userID uuid.UUID, secret string) (*Code, error) {
	code := &Code{Hash: pg.HashOf(secret)}
	err := db.NewSelect().Model(code).ExcludeColumn("expires_at").WherePK().Where("user_id = ?", userID).Where(IsGood).Scan(ctx)
	return code, pg.NoRowsMeans(err, account.BadCode())
}

// Add stores a code, with the lifetime of its purpose. The caller must hold the user's lock,
// so that a change that revokes codes happens entirely before or after.
func Add(ctx context.Context, tx *pg.DB, code *Code) error {
	return pg.ErrorOf(tx.NewInsert().Model(code).Value("expires_at", "?", pg.FromNow(code.Purpose.Lifetime())).Exec(ctx))
}

// End revokes the codes that the endings cover. It ignores the endings of other credentials.
func End(ctx context.Context, tx *pg.DB, endings []account.Ending) error {
	for _, ending := range endings {
		purposes := ending.Purposes()
		if purposes == nil {
			continue
		}
		ended := tx.NewDelete().Model((*Code)(nil)).Where("purpose IN (?)", bun.List(purposes))
		if ending.Credential == account.LinksBy {
			ended.Where("maker_id IN (?)", bun.List(ending.UserIDs))
		} else {
			ended.Where("user_id IN (?)", bun.List(ending.UserIDs))
		}
		switch ending.Extent {
		case account.OfTheToken:
			ended.Where("token_id IN (?) OR token_id IS NULL", bun.List(ending.TokenIDs))
		case account.OfItsApps, account.OfAppsThatFollow:
			ended.Where("token_id IN (?)", bun.List(ending.TokenIDs))
		case account.OfMembersOnlyTokens:
			ended.Where("members_only")
		}
		if _, err := ended.Exec(ctx); err != nil {
			return err
		}
	}
	return nil
}

// Purge removes the expired codes.
func Purge(ctx context.Context, db *pg.DB) error {
	return pg.ErrorOf(db.NewDelete().Model((*Code)(nil)).Where("expires_at <= now()").Exec(ctx))
}
