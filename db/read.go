package db

import (
	"cmp"
	"context"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

// userColumns are those of userRow.
const userColumns = `u.id, u.club_id, u.user_name, u.friendly_name, u.notification_email, u.person_id, u.remarks, u.role_ids,
	u.account_state, u.last_password_change_on, u.force_password_change_next_logon, u.email_confirmed, u.language_id,
	u.version, u.created_at, u.updated_at, u.deleted_at`

// Viewer returns the caller's own user.
func (s *Store) Viewer(ctx context.Context, who Credentials) (account.Caller, *account.User, error) {
	return s.readUser(ctx, userLookup{tokenHash: who.tokenHash})
}

// User returns a user, deleted or not, or nil for one who is missing or out of sight.
func (s *Store) User(ctx context.Context, who Credentials, id uuid.UUID) (account.Caller, *account.User, error) {
	if who.tokenHash == nil {
		users, err := s.UsersByID(ctx, []uuid.UUID{id})
		return account.Operator, users[id], err
	}
	return s.readUser(ctx, userLookup{who.tokenHash, pgtype.UUID{Bytes: id, Valid: true}})
}

// UserByName is like User, but a deleted user has no name.
func (s *Store) UserByName(ctx context.Context, who Credentials, userName string) (account.Caller, *account.User, error) {
	key := lookupKey(userName)
	holders, err := s.NameHolders(ctx, []string{key})
	if err != nil {
		return account.Caller{}, nil, err
	}
	return s.User(ctx, who, holders[key])
}

// lookupKey is NameKey for a name that nobody has checked. No user has the empty key.
func lookupKey(userName string) string {
	if account.CheckName(account.UserName, userName) != nil {
		return ""
	}
	return account.NameKey(userName)
}

// userLookup without an id finds the token's own user.
type userLookup struct {
	tokenHash []byte
	id        pgtype.UUID
}

type callerAndUser struct {
	userRow
	Position      int
	CallerID      uuid.UUID
	CallerClubID  uuid.UUID
	CallerRoleIDs []uuid.UUID `bun:"caller_role_ids,array"`
}

func (s *Store) readUser(ctx context.Context, lookup userLookup) (account.Caller, *account.User, error) {
	row, err := s.batchers.users.do(ctx, s, lookup)
	if row == nil {
		return account.Caller{}, nil, cmp.Or(err, ErrUnauthenticated)
	}
	caller, user := account.Caller{ID: row.CallerID, ClubID: row.CallerClubID, RoleIDs: row.CallerRoleIDs}, row.user()
	if user.Version == 0 || !caller.Sees(user) {
		return caller, nil, nil
	}
	return caller, user, nil
}

// readUsers checks the tokens and finds the users in one round trip. A bad token gets no row.
func readUsers(ctx context.Context, s *Store, lookups []userLookup) ([]*callerAndUser, error) {
	hashes, ids := make([][]byte, len(lookups)), make([]pgtype.UUID, len(lookups))
	for i, lookup := range lookups {
		hashes[i], ids[i] = lookup.tokenHash, lookup.id
	}
	var rows []callerAndUser
	err := s.NewSelect().
		ColumnExpr("asked.position, c.id AS caller_id, c.club_id AS caller_club_id, c.role_ids AS caller_role_ids, "+userColumns).
		TableExpr("unnest("+onePlan("$1", "bytea")+", "+onePlan("$2", "uuid")+") WITH ORDINALITY AS asked (hash, id, position)").
		// LIMIT keeps these as lookups by key, whatever the tables' statistics say.
		Join(`JOIN LATERAL (
			SELECT c.* FROM tokens AS t JOIN users AS c ON c.id = t.user_id
			WHERE t.hash = asked.hash AND t.expires_at > now() AND c.account_state = 1 AND c.deleted_at IS NULL LIMIT 1
		) AS c ON true`).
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
	err := s.NewSelect().Model(&rows).Where("u.id = ANY ($1)").Conn(s.bind("read users", ids)).Scan(ctx)
	users := make(map[uuid.UUID]*account.User, len(rows))
	for i := range rows {
		users[rows[i].ID] = rows[i].user()
	}
	return users, err
}
