package apps

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/internal/app"
)

// These statements use subqueries instead of joins. A join that was planned while the tokens table was small
// would keep scanning the whole table as it grows.

// Browser is a user's browser session with this service. The session may have expired, and is then known only
// through the sign-ins at apps that were made from it.
type Browser struct {
	// SessionID is zero if the browser's token has been replaced by a newer one.
	SessionID, UserID uuid.UUID
	// hash is the hash of the browser's token, or nil if the browser was found by an id.
	hash []byte
}

const (
	// selectSession selects from the users' own sessions, which excludes API tokens and apps' tokens. Append a condition.
	selectSession = "SELECT id AS session_id, user_id FROM tokens WHERE app_id IS NULL AND kind IS DISTINCT FROM 'API_TOKEN' AND "
	// userOfSignIn ends a select list with the user of a sign-in at an app, and adds the FROM clause.
	userOfSignIn = "(SELECT user_id FROM tokens WHERE id = s.id) FROM app_sign_ins AS s"
)

// BrowserWithID finds a browser by the id of its session, or of one of its sign-ins at apps. It returns nil if there is none.
func BrowserWithID(ctx context.Context, db *pg.DB, id uuid.UUID) (*Browser, error) {
	return findBrowser(ctx, db, &Browser{}, id, selectSession+`id = $1
		UNION ALL SELECT session_id, `+userOfSignIn+` WHERE session_id = $1
		UNION ALL SELECT session_id, `+userOfSignIn+` WHERE id = $1`)
}

// BrowserWithHash finds a browser by the hash of its token. It returns nil if there is none.
func BrowserWithHash(ctx context.Context, db *pg.DB, hash []byte) (*Browser, error) {
	return findBrowser(ctx, db, &Browser{hash: hash}, hash, selectSession+`hash = $1
		UNION ALL SELECT session_id, `+userOfSignIn+` WHERE session_hash = $1
		UNION ALL SELECT NULL, `+userOfSignIn+` WHERE former_session_hash = $1`)
}

func findBrowser(ctx context.Context, db *pg.DB, found *Browser, key any, candidates string) (*Browser, error) {
	err := db.NewRaw(candidates+" LIMIT 1").Conn(db.Bind("find browser", key)).Scan(ctx, &found.SessionID, &found.UserID)
	if err != nil {
		return nil, pg.NoRowsMeans(err, nil)
	}
	return found, nil
}

// SignIns lists the sign-ins at apps that belong to the browser.
func (b *Browser) SignIns(ctx context.Context, db *pg.DB) (found []app.BrowserSignIn, err error) {
	const signIns = "SELECT id, scope, (SELECT app_id FROM tokens WHERE id = s.id) FROM app_sign_ins AS s"
	err = db.NewRaw(`SELECT id, scope, (SELECT confirms_account FROM apps WHERE id = own.app_id) AS confirms_account,
			EXISTS (SELECT FROM logout_receivers WHERE app_id = own.app_id) AS takes_notices
		FROM (`+signIns+` WHERE session_id = $1 UNION ALL `+signIns+` WHERE former_session_hash = $2) AS own`).
		Conn(db.Bind("read browser's sign-ins", b.SessionID, b.hash)).Scan(ctx, &found)
	return found, err
}

// Inherit moves the sign-ins at apps from a user's former session to the same user's new session.
// The sessions are identified by the hashes of their tokens.
func Inherit(ctx context.Context, tx *pg.DB, formerHash, newHash []byte) error {
	return tx.Run(ctx, "inherit sign-ins", `UPDATE app_sign_ins
		SET session_id = (SELECT id FROM tokens WHERE hash = $2), session_hash = $2, former_session_hash = $1
		WHERE id = ANY (ARRAY(SELECT id FROM tokens WHERE user_id = (SELECT user_id FROM tokens WHERE hash = $2)))
			AND $1 IN (session_hash, former_session_hash)`, formerHash, newHash)
}
