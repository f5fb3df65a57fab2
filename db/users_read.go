package db

import (
	"context"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgtype"

	"flsusers/db/internal/bind"
	"flsusers/internal/account"
)

// Hand-written SQL: this is the one prepared statement with which concurrent requests check their tokens and read their users.

// Viewer returns the caller's own user.
func (s *Store) Viewer(ctx context.Context, who Credentials) (account.Caller, *account.User, error) {
	who.HeedsForcedChange = false
	return s.readUser(ctx, who, pgtype.UUID{})
}

// User returns a user, deleted or not, or nil for one who is missing or out of sight.
func (s *Store) User(ctx context.Context, who Credentials, id uuid.UUID) (account.Caller, *account.User, error) {
	if who.tokenHash == nil {
		users, err := s.UsersByID(ctx, []uuid.UUID{id})
		return account.Operator, users[id], err
	}
	return s.readUser(ctx, who, pgtype.UUID{Bytes: id, Valid: true})
}

// userLookup without an id finds the token's own user.
type userLookup struct {
	tokenHash []byte
	id        pgtype.UUID
}

type callerAndUser struct {
	userRow
	callerRow
}

func (s *Store) readUser(ctx context.Context, who Credentials, id pgtype.UUID) (account.Caller, *account.User, error) {
	row, err := s.shared.users.do(ctx, s, userLookup{who.tokenHash, id})
	if err != nil {
		return account.Caller{}, nil, err
	}
	if row == nil {
		return account.Caller{}, nil, ErrUnauthenticated
	}
	caller, err := row.caller(who)
	user := row.user()
	if err != nil || !row.exists() || !caller.Sees(user) {
		return caller, nil, err
	}
	return caller, user, allowanceOf(ctx).charge(user.TextSize())
}

// readUsers checks the tokens and finds the users in one round trip. A bad token gets no row.
func (s *Store) readUsers(ctx context.Context, lookups []userLookup) ([]*callerAndUser, error) {
	hashes := make([][]byte, len(lookups))
	ids := make([]pgtype.UUID, len(lookups))
	for i, lookup := range lookups {
		hashes[i], ids[i] = lookup.tokenHash, lookup.id
	}
	var rows []callerAndUser
	err := s.NewSelect().
		ColumnExpr(callerColumns+", "+userColumns).
		TableExpr("unnest("+bind.OpaqueArray("$1", "bytea")+", "+bind.OpaqueArray("$2", "uuid")+")"+
			" WITH ORDINALITY AS asked (hash, id, position)").
		Join(joinCaller).
		Join("LEFT JOIN LATERAL (SELECT * FROM users WHERE id = coalesce(asked.id, c.id) LIMIT 1) AS u ON true").
		Conn(s.bind("read user", hashes, ids)).Scan(ctx, &rows)
	found := make([]*callerAndUser, len(lookups))
	for i := range rows {
		found[rows[i].Position-1] = &rows[i]
	}
	return found, err
}

// UsersByID returns those of the users who exist, deleted or not, whoever asks.
func (s *Store) UsersByID(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*account.User, error) {
	var rows []userRow
	err := s.NewSelect().Model(&rows).ColumnExpr(userColumns).Where("u.id = ANY ($1)").Conn(s.bind("read users", ids)).Scan(ctx)
	return byID(rows), err
}

// visibleUsers is UsersByID for a caller. Remarks count against the context's allowance.
func (s *Store) visibleUsers(ctx context.Context, caller account.Caller, ids []uuid.UUID) (map[uuid.UUID]*account.User, error) {
	b := s.bind("read users", ids)
	q := s.NewSelect().Model((*userRow)(nil)).ColumnExpr(userColumns).Where("u.id = ANY ($1)")
	keepVisible(q, b, caller)
	rows, err := scanWithin(ctx, allowanceOf(ctx), q.Conn(b), (*userRow).textSize)
	return byID(rows), err
}

func byID(rows []userRow) map[uuid.UUID]*account.User {
	users := make(map[uuid.UUID]*account.User, len(rows))
	for i := range rows {
		users[rows[i].ID] = rows[i].user()
	}
	return users
}
