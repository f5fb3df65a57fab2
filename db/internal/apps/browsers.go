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
	// SessionID is zero if the browser's token has been replaced by a newer one.
	SessionID, UserID uuid.UUID
	// hash is that of the browser's token, or nil if it was found by an id.
	hash []byte
}

const (
	ofSession = "SELECT id AS session_id, user_id FROM tokens WHERE app_id IS NULL AND kind IS DISTINCT FROM 'API_TOKEN' AND "
	holder    = "(SELECT user_id FROM tokens WHERE id = s.id) FROM app_sign_ins AS s"
)

// BrowserWithID finds one by the id of its session, or of one of its sign-ins at apps. It returns nil if there is none.
func BrowserWithID(ctx context.Context, db *pg.DB, id uuid.UUID) (*Browser, error) {
	return findBrowser(ctx, db, &Browser{}, id, ofSession+`id = $1
		UNION ALL SELECT session_id, `+holder+` WHERE session_id = $1
		UNION ALL SELECT session_id, `+holder+` WHERE id = $1`)
}

// BrowserWithHash finds one by the hash of its token. It returns nil if there is none.
func BrowserWithHash(ctx context.Context, db *pg.DB, hash []byte) (*Browser, error) {
	return findBrowser(ctx, db, &Browser{hash: hash}, hash, ofSession+`hash = $1
		UNION ALL SELECT session_id, `+holder+` WHERE session_hash = $1
		UNION ALL SELECT NULL, `+holder+` WHERE former_session_hash = $1`)
}

func findBrowser(ctx context.Context, db *pg.DB, found *Browser, key any, candidates string) (*Browser, error) {
	err := db.NewRaw(candidates+" LIMIT 1").Conn(db.Bind("find browser", key)).Scan(ctx, &found.SessionID, &found.UserID)
	if err != nil {
		return nil, pg.NoRowsMeans(err, nil)
	}
	return found, nil
}

// SignIns lists those at apps that belong to the browser.
func (b *Browser) SignIns(ctx context.Context, db *pg.DB) (found []app.BrowserSignIn, err error) {
	const signIns = "SELECT id, scope, (SELECT app_id FROM tokens WHERE id = s.id) FROM app_sign_ins AS s"
	err = db.NewRaw(`SELECT id, scope, (SELECT confirms_account FROM apps WHERE id = own.app_id) AS confirms_account,
			EXISTS (SELECT FROM logout_receivers WHERE app_id = own.app_id) AS takes_notices
		FROM (`+signIns+` WHERE session_id = $1 UNION ALL `+signIns+` WHERE former_session_hash = $2) AS own`).
		Conn(db.Bind("read browser's sign-ins", b.SessionID, b.hash)).Scan(ctx, &found)
	return found, err
}

// Inherit gives a new session the sign-ins at apps that the same user has made from a former one. It takes the two tokens' hashes.
func Inherit(ctx context.Context, tx *pg.DB, formerHash, newHash []byte) error {
	return tx.Run(ctx, "inherit sign-ins", `UPDATE app_sign_ins
		SET session_id = (SELECT id FROM tokens WHERE hash = $2), session_hash = $2, former_session_hash = $1
		WHERE id = ANY (ARRAY(SELECT id FROM tokens WHERE user_id = (SELECT user_id FROM tokens WHERE hash = $2)))
			AND $1 IN (session_hash, former_session_hash)`, formerHash, newHash)
}
