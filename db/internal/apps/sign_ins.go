package apps

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/tokens"
	"flsusers/internal/app"
	"flsusers/internal/token"
)

// maxKept is how many earlier rows are kept when a new one is added; older rows are deleted. It applies separately to a user's
// sign-ins at one app, the user's unused authorization codes for that app, a sign-in's access tokens, and a session's questions.
// Codes are counted apart from sign-ins, since any site can send a browser to fetch a code.
const maxKept = "20"

// Begin stores a new sign-in at an app, and returns its authorization code. The sign-in expires with the code,
// unless the app redeems the code first; see Open.
func (t Table) Begin(
	ctx context.Context, at *app.App, from *app.Session, binding app.Binding, usedSecondFactor bool,
) (code string, err error) {
	code = token.Random()
	return code, t.DB.Run(ctx, "begin app's sign-in", `WITH own AS (SELECT * FROM tokens WHERE id = $1), dropped AS (
			DELETE FROM tokens WHERE id = ANY (ARRAY(
				SELECT id FROM tokens WHERE user_id = (SELECT user_id FROM own) AND (app_id = $2) IS TRUE AND last_used_at IS NULL
				ORDER BY created_at DESC OFFSET `+maxKept+`))
		), begun AS (
			INSERT INTO tokens (hash, user_id, kind, device, app_id, members_only, expires_at)
			SELECT $3, user_id, 'SIGN_IN', device, $2, $4, now() + make_interval(secs => $5) FROM own RETURNING id
		)
		INSERT INTO app_sign_ins
			(id, code_hash, redirect_uri, scope, nonce, challenge, auth_time, used_second_factor, session_id, session_hash)
		SELECT begun.id, $6, $7, $8, $9, $10, own.created_at, $11, own.id, own.hash FROM begun, own`,
		from.ID, at.ID, tokens.HashOfRestrictedToken(rand.Text()), at.MayUseAPI && !at.MayAdminister, app.CodeLifetime.Seconds(),
		pg.HashOf(code), binding.RedirectURI, binding.Scope, binding.Nonce, binding.Challenge, usedSecondFactor)
}

// SessionOf returns the session whose token has this hash, or nil if there is none. The token is the user's own, not an app's.
func SessionOf(ctx context.Context, db *pg.DB, hash []byte) (*app.Session, error) {
	var session app.Session
	err := db.NewRaw("SELECT id, user_id, created_at AS auth_time, now() AS now FROM tokens WHERE hash = $1").
		Conn(db.Bind("read session", hash)).Scan(ctx, &session)
	if err != nil {
		return nil, pg.NoRowsMeans(err, nil)
	}
	return &session, nil
}

type signInRow struct {
	ID, AppID, UserID       uuid.UUID
	RedirectURI             string `bun:"redirect_uri"`
	Scope, Nonce, Challenge string
	AuthTime, Now           time.Time
	UsedSecondFactor        bool
	Chain                   app.Chain `bun:"type:jsonb"`
	IdleSeconds             int
}

// WithCode finds and locks the unexpired sign-in with this authorization code. It returns nil if there is none.
func (t Table) WithCode(ctx context.Context, code string) (*app.SignIn, error) {
	return find(ctx, t.DB, "(SELECT id FROM app_sign_ins WHERE code_hash = $1)", pg.HashOf(code), lockSignIn)
}

// WithRefreshToken finds and locks the unexpired sign-in that a refresh token belongs to. It returns nil if there is none.
// It compares only the token's family, so the caller must still check the token against the sign-in's Chain.
func (t Table) WithRefreshToken(ctx context.Context, refreshToken string) (*app.SignIn, error) {
	return find(ctx, t.DB, "(SELECT id FROM tokens WHERE hash = $1)", tokens.HashOfRestrictedToken(app.FamilyOf(refreshToken)), lockSignIn)
}

// WithAccessToken finds the sign-in of an unexpired access token, without locking it. It returns nil if there is none.
func (t Table) WithAccessToken(ctx context.Context, accessToken string) (*app.SignIn, error) {
	hash := tokens.HashOfRestrictedToken(accessToken)
	return find(ctx, t.DB, "(SELECT parent_id FROM tokens WHERE hash = $1 AND expires_at > now())", hash, "")
}

// lockSignIn locks a sign-in's rows in both tables, so that a request which has waited for the lock
// reads the chain of refresh tokens as the previous request left it.
const lockSignIn = "FOR UPDATE OF t, s"

// find reads the unexpired sign-in whose id the SQL expression id selects. In that expression, $1 is the hash.
func find(ctx context.Context, db *pg.DB, id string, hash []byte, lock string) (*app.SignIn, error) {
	var r signInRow
	err := db.NewRaw(`SELECT t.id, t.app_id, t.user_id, s.redirect_uri, s.scope, s.nonce, s.challenge, s.auth_time, s.used_second_factor, s.chain,
			now() AS now, `+tokens.IdleSeconds+` AS idle_seconds
		FROM tokens AS t JOIN app_sign_ins AS s USING (id) WHERE t.id = `+id+` AND t.expires_at > now() `+lock).
		Conn(db.Bind("read app's sign-in", hash)).Scan(ctx, &r)
	if err != nil {
		return nil, pg.NoRowsMeans(err, nil)
	}
	return &app.SignIn{
		ID: r.ID, AppID: r.AppID, UserID: r.UserID, AuthTime: r.AuthTime, UsedSecondFactor: r.UsedSecondFactor, Chain: r.Chain,
		Binding: app.Binding{RedirectURI: r.RedirectURI, Scope: r.Scope, Nonce: r.Nonce, Challenge: r.Challenge},
		Idle:    time.Duration(r.IdleSeconds) * time.Second, Now: r.Now,
	}, nil
}

// Open activates a sign-in whose code the app has redeemed. It extends the sign-in to its full lifetime,
// and stores the hash of its refresh tokens' family. The user's least recently used sign-ins at the app beyond maxKept are deleted.
func (t Table) Open(ctx context.Context, grant *app.Grant) error {
	return t.DB.Run(ctx, "open app's sign-in", `WITH dropped AS (
			DELETE FROM tokens WHERE id = ANY (ARRAY(
				SELECT id FROM tokens WHERE user_id = $4 AND (app_id = $5 AND parent_id IS NULL) IS TRUE AND last_used_at IS NOT NULL
				ORDER BY last_used_at DESC OFFSET `+maxKept+`))
		)
		UPDATE tokens SET hash = $2, expires_at = now() + make_interval(secs => $3) WHERE id = $1`,
		grant.SignIn.ID, tokens.HashOfRestrictedToken(app.FamilyOf(grant.RefreshToken)), app.SignInLifetime.Seconds(),
		grant.SignIn.UserID, grant.SignIn.AppID)
}

// Keep stores a grant's chain of refresh tokens and its new access token, and marks the sign-in as used.
func (t Table) Keep(ctx context.Context, grant *app.Grant) error {
	chain, err := json.Marshal(grant.SignIn.Chain)
	if err != nil {
		return err
	}
	return t.DB.Run(ctx, "keep app's tokens", `WITH chained AS (UPDATE app_sign_ins SET chain = $2 WHERE id = $1), dropped AS (
			DELETE FROM tokens WHERE id = ANY (ARRAY(SELECT id FROM tokens WHERE parent_id = $1 ORDER BY created_at DESC OFFSET `+maxKept+`))
		), used AS (UPDATE tokens SET last_used_at = now() WHERE id = $1 RETURNING *)
		INSERT INTO tokens (hash, user_id, kind, app_id, parent_id, last_used_at, expires_at)
		SELECT $3, user_id, kind, app_id, id, now(), least(expires_at, now() + make_interval(secs => $4)) FROM used`,
		grant.SignIn.ID, string(chain), tokens.HashOfRestrictedToken(grant.AccessToken), app.AccessLifetime.Seconds())
}

// EndExpired deletes the expired sign-ins, which makes the trigger queue logout notices for their apps.
func (t Table) EndExpired(ctx context.Context) error {
	return t.DB.Run(ctx, "end expired sign-ins", `DELETE FROM tokens WHERE id = ANY (ARRAY(
		SELECT id FROM tokens WHERE app_id IS NOT NULL AND parent_id IS NULL AND expires_at <= now() FOR UPDATE SKIP LOCKED))`)
}
