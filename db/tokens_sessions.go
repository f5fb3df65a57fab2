package db

import (
	"context"
	"crypto/rand"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

// CreateAPIToken returns the secret of a new token for the caller, who is the user.
func (s *Store) CreateAPIToken(ctx context.Context, who Credentials, userID uuid.UUID, name string, readOnly bool, expiresAt time.Time) (string, error) {
	prefix := fullTokenPrefix
	if readOnly {
		prefix = ReadOnlyPrefix
	}
	secret := prefix + rand.Text() + rand.Text()
	hash := Bearer(secret, who.door).tokenHash
	row := &tokenRow{Hash: hash, UserID: userID, ExpiresAt: expiresAt, Kind: account.APIToken, Name: &name, ReadOnly: readOnly}
	// Under the lock, whatever ends the user's tokens comes wholly before or after.
	return secret, s.withUserLocked(ctx, userID, func(tx *Store) error {
		if _, err := tx.Caller(ctx, who); err != nil {
			return err
		}
		count, err := tx.NewSelect().Model(row).Where("user_id = ?user_id AND kind = ?kind AND expires_at > now()").Count(ctx)
		if err != nil {
			return err
		}
		if count >= account.MaxAPITokens {
			return account.TooManyAPITokens()
		}
		return errorOf(tx.NewInsert().Model(row).Exec(ctx))
	})
}

const signInsShown = 100

// Sessions returns each user's API tokens and then the sign-ins, newest first. It checks nobody's rights.
func (s *Store) Sessions(ctx context.Context, who Credentials, userIDs []uuid.UUID) (map[uuid.UUID][]*account.Session, error) {
	const order = "kind NULLS LAST, created_at DESC"
	last := s.NewSelect().TableExpr("tokens").ColumnExpr("*").Where("user_id = wanted AND expires_at > now()").
		OrderExpr(order).Limit(account.MaxAPITokens + signInsShown)
	var rows []struct {
		UserID uuid.UUID
		account.Session
	}
	err := s.NewSelect().TableExpr("unnest($1::uuid[]) AS wanted, LATERAL (?) AS t", last).
		Column("user_id", "id", "name", "read_only", "created_at").ColumnExpr("coalesce(kind, 'SIGN_IN') AS kind").
		ColumnExpr("CASE WHEN isfinite(expires_at) THEN expires_at END AS expires_at").ColumnExpr("hash = $2 AS is_current").
		OrderExpr(order).Conn(s.bind("read sessions", userIDs, who.tokenHash)).Scan(ctx, &rows)
	byUser := map[uuid.UUID][]*account.Session{}
	for _, row := range rows {
		row.CreatedAt, row.ExpiresAt = row.CreatedAt.UTC(), inUTC(row.ExpiresAt)
		byUser[row.UserID] = append(byUser[row.UserID], &row.Session)
	}
	return byUser, err
}

// EndSession returns the session's user. A refusal is an error of type account.Problems.
func (s *Store) EndSession(ctx context.Context, who Credentials, id uuid.UUID) (account.Caller, *account.User, error) {
	row := &tokenRow{}
	if err := s.NewSelect().Model(row).Column("user_id", "kind").Where("id = ?", id).Scan(ctx); noRowsMeans(err, nil) != nil {
		return account.Caller{}, nil, err
	}
	caller, user, err := s.User(ctx, who, row.UserID)
	if err != nil {
		return caller, nil, err
	}
	if user == nil || !caller.CanUpdate(user) {
		return caller, nil, account.NoSuchSession()
	}
	return caller, user, s.inTx(ctx, func(tx *Store) error {
		if _, err := tx.NewDelete().Model(row).Where("id = ?", id).Exec(ctx); err != nil || row.Kind != account.APIToken {
			return err
		}
		return tx.voidLinks(ctx, []uuid.UUID{user.ID}) // The token may have leaked, and made some.
	})
}
