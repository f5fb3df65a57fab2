package db

import (
	"context"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

// userColumns are those of userRow.
const userColumns = `u.id, u.club_id, u.user_name, u.friendly_name, u.notification_email, u.person_id, u.remarks, u.role_ids,
	u.account_state, u.last_password_change_on, u.force_password_change_next_logon, u.email_confirmed, u.language_id,
	u.version, u.created_at, u.updated_at, u.deleted_at`

// Viewer returns the caller's own user.
func (s *Store) Viewer(ctx context.Context, who Credentials) (account.Caller, *account.User, error) {
	return s.readUser(ctx, who, s.bind("read viewer", who.tokenHash), "u.id = c.id")
}

// User returns a user, deleted or not, or nil for one who is missing or out of sight.
func (s *Store) User(ctx context.Context, who Credentials, id uuid.UUID) (account.Caller, *account.User, error) {
	return s.readUser(ctx, who, s.bind("read user", who.tokenHash, id), "u.id = $2")
}

// UserByName is like User, but a deleted user has no name.
func (s *Store) UserByName(ctx context.Context, who Credentials, userName string) (account.Caller, *account.User, error) {
	return s.readUser(ctx, who, s.bind("read user by name", who.tokenHash, lookupKey(userName)), "u.name_key = $2 AND u.deleted_at IS NULL")
}

// lookupKey is NameKey for a name that nobody has checked. No user has the empty key.
func lookupKey(userName string) string {
	if account.CheckName(account.UserName, userName) != nil {
		return ""
	}
	return account.NameKey(userName)
}

// readUser checks the token and finds the user in one round trip.
func (s *Store) readUser(ctx context.Context, who Credentials, b *binding, match string) (account.Caller, *account.User, error) {
	var row struct {
		userRow
		callerRow
	}
	query := s.selectCaller().Join("LEFT JOIN users AS u ON " + match)
	if who.tokenHash == nil {
		row.CallerRoleIDs = account.Operator.RoleIDs
		query = s.NewSelect().TableExpr("(SELECT $1::bytea) AS no_token").Join("LEFT JOIN users AS u ON " + match)
	}
	if err := query.ColumnExpr(userColumns).Conn(b).Scan(ctx, &row); err != nil {
		return account.Caller{}, nil, noRowsMeans(err, ErrUnauthenticated)
	}
	caller, user := row.caller(), row.user()
	if user.Version == 0 || !caller.Sees(user) {
		return caller, nil, nil
	}
	return caller, user, nil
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
