package tokens

import (
	"context"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// Session is a token and its user.
type Session struct {
	UserID uuid.UUID
	account.Session
}

// storedKind is the SQL for a token's kind. A token without one, as the first releases stored it, is a sign-in.
const storedKind = "coalesce(kind, 'SIGN_IN')"

const sessionColumns = "user_id, id, name, read_only, members_only, device, created_at, last_used_at, " + storedKind + " AS kind, " +
	"(SELECT name FROM apps WHERE id = app_id) AS app_name, " +
	"CASE WHEN isfinite(expires_at) THEN least(expires_at, " + latestExpiry + ") END AS expires_at"

// latestExpiry caps an expiry. A time late in the year 9999 in another time zone would otherwise read as the year 10000 in UTC.
const latestExpiry = "'9999-12-31 23:59:59Z'"

// sessionOf returns the SQL for the id of the session that a token's hash belongs to. An app's access token belongs to its sign-in.
func sessionOf(hash string) string {
	return "(SELECT coalesce(parent_id, id) FROM tokens WHERE hash = " + hash + ")"
}

const signInsShown = 100

// OfUsers lists each user's unexpired API tokens and then sign-ins, each newest first.
// A long list is cut short, but the session with currentHash is never left out.
func OfUsers(ctx context.Context, db *pg.DB, userIDs []uuid.UUID, currentHash []byte) (map[uuid.UUID][]*account.Session, error) {
	const order = "kind NULLS LAST, created_at DESC"
	last := db.NewSelect().TableExpr("tokens").ColumnExpr("*, count(*) OVER () AS total").
		ColumnExpr("(id = " + sessionOf("$2") + ") IS TRUE AS is_current").Where("user_id = wanted AND expires_at > now() AND parent_id IS NULL").
		OrderExpr("is_current DESC, " + order).Limit(account.MaxAPITokens + signInsShown)
	var rows []Session
	err := db.NewSelect().TableExpr("unnest($1::uuid[]) AS wanted, LATERAL (?) AS t", last).
		ColumnExpr(sessionColumns).ColumnExpr("is_current, total").
		ColumnExpr("(SELECT session_id FROM app_sign_ins AS s WHERE s.id = t.id) AS browser_session_id").
		OrderExpr(order).Conn(db.Bind("read sessions", userIDs, currentHash)).Scan(ctx, &rows)
	byUser := map[uuid.UUID][]*account.Session{}
	for _, row := range rows {
		row.CreatedAt, row.ExpiresAt, row.LastUsedAt = row.CreatedAt.UTC(), pg.InUTC(row.ExpiresAt), pg.InUTC(row.LastUsedAt)
		byUser[row.UserID] = append(byUser[row.UserID], &row.Session)
	}
	return byUser, err
}

// WithID returns the session with this id, or nil if there is none. It may return a session that has expired.
func WithID(ctx context.Context, db *pg.DB, id uuid.UUID) (*Session, error) {
	return find(ctx, db.NewSelect().Where("id = ? AND parent_id IS NULL", id))
}

// WithHash is like WithID, but finds the session by the hash of a token.
func WithHash(ctx context.Context, db *pg.DB, hash []byte) (*Session, error) {
	return find(ctx, db.NewSelect().Where("id = "+sessionOf("?"), hash))
}

// Hold is like WithHash, but also locks the session against deletion. Whoever revokes the token then waits for this
// transaction, and so sees what the transaction has created.
func Hold(ctx context.Context, tx *pg.DB, hash []byte) (*Session, error) {
	return find(ctx, tx.NewSelect().Where("id = "+sessionOf("?"), hash).For("KEY SHARE"))
}

func find(ctx context.Context, q *bun.SelectQuery) (*Session, error) {
	var found Session
	if err := q.Model((*tokenRow)(nil)).ColumnExpr(sessionColumns).Scan(ctx, &found); err != nil {
		return nil, pg.NoRowsMeans(err, nil)
	}
	return &found, nil
}
