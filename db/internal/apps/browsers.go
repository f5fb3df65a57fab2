package apps

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/internal/app"
)

// These statements use subqueries in place of joins. A join that was planned for a few rows goes on reading all tokens as they grow.

// Browser is a user's session here, which may have run out and be known only by the sign-ins at apps that it has left.
type Browser struct {
	SessionID, UserID uuid.UUID
}

// BrowserWithID finds one by its session's id. It is nil if there is none, or if the id is an API token's or an app's.
func BrowserWithID(ctx context.Context, db *pg.DB, id uuid.UUID) (*Browser, error) {
	return findBrowser(ctx, db, "id", id)
}

// BrowserWithHash is like BrowserWithID, and takes the hash of the session's token.
func BrowserWithHash(ctx context.Context, db *pg.DB, hash []byte) (*Browser, error) {
	return findBrowser(ctx, db, "hash", hash)
}

func findBrowser(ctx context.Context, db *pg.DB, column string, value any) (*Browser, error) {
	var found Browser
	err := db.NewRaw(`SELECT id AS session_id, user_id FROM tokens
			WHERE `+column+` = $1 AND app_id IS NULL AND kind IS DISTINCT FROM 'API_TOKEN'
		UNION ALL SELECT session_id, (SELECT user_id FROM tokens WHERE id = s.id) FROM app_sign_ins AS s WHERE session_`+column+` = $1
		LIMIT 1`).Conn(db.Bind("find browser", value)).Scan(ctx, &found)
	if err != nil {
		return nil, pg.NoRowsMeans(err, nil)
	}
	return &found, nil
}

// SignIns lists those at apps that belong to the browser.
func (b *Browser) SignIns(ctx context.Context, db *pg.DB) (found []app.BrowserSignIn, err error) {
	err = db.NewRaw(`SELECT id, scope, (SELECT confirms_account FROM apps WHERE id = own.app_id) AS confirms_account,
			EXISTS (SELECT FROM logout_receivers WHERE app_id = own.app_id) AS takes_notices
		FROM (SELECT id, scope, (SELECT app_id FROM tokens WHERE id = s.id) FROM app_sign_ins AS s WHERE session_id = $1) AS own`).
		Conn(db.Bind("read browser's sign-ins", b.SessionID)).Scan(ctx, &found)
	return found, err
}

// Inherit gives a new session the sign-ins at apps that the same user has made from a former one. It takes the two tokens' hashes.
func Inherit(ctx context.Context, tx *pg.DB, formerHash, newHash []byte) error {
	return tx.Run(ctx, "inherit sign-ins", `UPDATE app_sign_ins
		SET session_id = (SELECT id FROM tokens WHERE hash = $2), session_hash = $2, former_session_hash = $1
		WHERE id = ANY (ARRAY(SELECT id FROM tokens WHERE user_id = (SELECT user_id FROM tokens WHERE hash = $2)))
			AND $1 IN (session_hash, former_session_hash)`, formerHash, newHash)
}
