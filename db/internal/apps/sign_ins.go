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

// mostKept bounds a user's sign-ins at one app, the unused codes there, and a sign-in's access tokens. The oldest make room.
// Codes count apart, since any site can send a browser to fetch one.
const mostKept = "20"

// Begin stores a sign-in that lasts only as long as its code, until that is used.
func (t Table) Begin(
	ctx context.Context, at *app.App, from *app.Session, binding app.Binding, usedSecondFactor bool,
) (code string, err error) {
	code = token.Random()
	return code, t.DB.Run(ctx, "begin app's sign-in", `WITH own AS (SELECT * FROM tokens WHERE id = $1), dropped AS (
			DELETE FROM tokens WHERE id = ANY (ARRAY(
				SELECT id FROM tokens WHERE user_id = (SELECT user_id FROM own) AND (app_id = $2) IS TRUE AND last_used_at IS NULL
				ORDER BY created_at DESC OFFSET `+mostKept+`))
		), begun AS (
			INSERT INTO tokens (hash, user_id, kind, device, app_id, members_only, expires_at)
			SELECT $3, user_id, 'SIGN_IN', device, $2, $4, now() + make_interval(secs => $5) FROM own RETURNING id
		)
		INSERT INTO app_sign_ins
			(id, code_hash, redirect_uri, scope, nonce, challenge, auth_time, used_second_factor, session_id, session_hash)
		SELECT begun.id, $6, $7, $8, $9, $10, own.created_at, $11, own.id, own.hash FROM begun, own`,
		from.ID, at.ID, tokens.HashOfLimited(rand.Text()), at.MayUseAPI && !at.MayAdminister, app.CodeLifetime.Seconds(),
		pg.HashOf(code), binding.RedirectURI, binding.Scope, binding.Nonce, binding.Challenge, usedSecondFactor)
}

// SessionOf takes the hash of a user's own token. It is nil if there is none.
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

// WithCode finds a sign-in that has not run out, and locks it. It is nil if there is none, and so are the two below.
func (t Table) WithCode(ctx context.Context, code string) (*app.SignIn, error) {
	return find(ctx, t.DB, "(SELECT id FROM app_sign_ins WHERE code_hash = $1)", pg.HashOf(code), locked)
}

// WithRefreshToken goes only by the token's family.
func (t Table) WithRefreshToken(ctx context.Context, refreshToken string) (*app.SignIn, error) {
	return find(ctx, t.DB, "(SELECT id FROM tokens WHERE hash = $1)", tokens.HashOfLimited(app.FamilyOf(refreshToken)), locked)
}

// WithAccessToken takes no lock.
func (t Table) WithAccessToken(ctx context.Context, accessToken string) (*app.SignIn, error) {
	hash := tokens.HashOfLimited(accessToken)
	return find(ctx, t.DB, "(SELECT parent_id FROM tokens WHERE hash = $1 AND expires_at > now())", hash, "")
}

// locked names both tables, so that a use which has waited for another reads the chain as that has left it.
const locked = "FOR UPDATE OF t, s"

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

// Open gives a sign-in whose code has come its whole lifetime, and the family of its refresh tokens.
func (t Table) Open(ctx context.Context, grant *app.Grant) error {
	return t.DB.Run(ctx, "open app's sign-in", `WITH dropped AS (
			DELETE FROM tokens WHERE id = ANY (ARRAY(
				SELECT id FROM tokens WHERE user_id = $4 AND (app_id = $5 AND parent_id IS NULL) IS TRUE AND last_used_at IS NOT NULL
				ORDER BY last_used_at DESC OFFSET `+mostKept+`))
		)
		UPDATE tokens SET hash = $2, expires_at = now() + make_interval(secs => $3) WHERE id = $1`,
		grant.SignIn.ID, tokens.HashOfLimited(app.FamilyOf(grant.RefreshToken)), app.SignInLifetime.Seconds(), grant.SignIn.UserID, grant.SignIn.AppID)
}

// Keep stores a grant's chain and its access token.
func (t Table) Keep(ctx context.Context, grant *app.Grant) error {
	chain, err := json.Marshal(grant.SignIn.Chain)
	if err != nil {
		return err
	}
	return t.DB.Run(ctx, "keep app's tokens", `WITH chained AS (UPDATE app_sign_ins SET chain = $2 WHERE id = $1), dropped AS (
			DELETE FROM tokens WHERE id = ANY (ARRAY(SELECT id FROM tokens WHERE parent_id = $1 ORDER BY created_at DESC OFFSET `+mostKept+`))
		), used AS (UPDATE tokens SET last_used_at = now() WHERE id = $1 RETURNING *)
		INSERT INTO tokens (hash, user_id, kind, app_id, parent_id, last_used_at, expires_at)
		SELECT $3, user_id, kind, app_id, id, now(), least(expires_at, now() + make_interval(secs => $4)) FROM used`,
		grant.SignIn.ID, string(chain), tokens.HashOfLimited(grant.AccessToken), app.AccessLifetime.Seconds())
}

// EndExpired removes the sign-ins that have run out, and so has their apps told.
func (t Table) EndExpired(ctx context.Context) error {
	return t.DB.Run(ctx, "end expired sign-ins", `DELETE FROM tokens WHERE id = ANY (ARRAY(
		SELECT id FROM tokens WHERE app_id IS NOT NULL AND parent_id IS NULL AND expires_at <= now() FOR UPDATE SKIP LOCKED))`)
}
