package db

import (
	"context"
	"strings"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgtype"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/history"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/tokens"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

// The SQL is hand-written so that concurrent requests can check their tokens and read their users with one prepared statement.

// Caller checks the token, and reads its user's rights as they are now.
func (s *Store) Caller(ctx context.Context, who Credentials) (account.Caller, error) {
	caller, _, err := s.User(ctx, who, uuid.Nil)
	return caller, err
}

// Viewer returns the caller's own user. It also works for a caller who must first choose a new password or set up a second factor.
func (s *Store) Viewer(ctx context.Context, who Credentials) (account.Caller, *account.User, error) {
	who.HeedsForcedChange, who.Policy.SecondFactor = false, ""
	found, err := s.readUser(ctx, who, userLookup{})
	return found.Caller, found.User, err
}

// User checks the token, and returns the user with this id, even a deleted one.
// The user is nil if it does not exist or the caller may not see it.
func (s *Store) User(ctx context.Context, who Credentials, id uuid.UUID) (account.Caller, *account.User, error) {
	found, err := s.readByID(ctx, who, id, extras{})
	return found.Caller, found.User, err
}

// readByID reads the caller and a user. A call from the command line (account.Operator) has no token, and wanted is then ignored.
func (s *Store) readByID(ctx context.Context, who Credentials, id uuid.UUID, wanted extras) (Reading, error) {
	if who.tokenHash == nil {
		found, err := s.UsersByID(ctx, []uuid.UUID{id})
		return Reading{Caller: account.Operator, User: found[id]}, err
	}
	return s.readUser(ctx, who, userLookup{id: pgtype.UUID{Bytes: id, Valid: true}, extras: wanted})
}

// UserByName is like User, but finds the user by name. It does not find deleted users.
func (s *Store) UserByName(ctx context.Context, who Credentials, userName string) (account.Caller, *account.User, error) {
	id, err := users.Named(ctx, s.db, userName)
	if err != nil {
		return account.Caller{}, nil, err
	}
	return s.User(ctx, who, id)
}

// UsersByID returns the users with these ids, including deleted users. It leaves out unknown ids, and checks nobody's rights.
func (s *Store) UsersByID(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*account.User, error) {
	return users.ByID(ctx, s.db, ids)
}

// Reading is the result of reading a user: the authenticated caller, and the user, which is nil unless the caller may see it.
type Reading struct {
	Caller account.Caller
	User   *account.User
	// Catalog has the user's club and roles. Only UserWithCatalog fills it in.
	Catalog account.Catalog

	// ownCopyIsBehind is for the old web client, which reads its own user once, at sign-in, and later sends that copy back. It is set
	// if the user is the caller, and that copy may be outdated. It is only read with extras.copyAge. See history.OwnCopyIsBehind.
	ownCopyIsBehind bool
}

// UserWithCatalog is like User, and reads the user's club and roles in the same round trip.
// It needs a bearer token, and so does not work for the operator.
func (s *Store) UserWithCatalog(ctx context.Context, who Credentials, id uuid.UUID) (Reading, error) {
	return s.readUser(ctx, who, userLookup{id: pgtype.UUID{Bytes: id, Valid: true}, extras: extras{catalog: true}})
}

// userLookup asks to check a token and to read a user. Without an id, it reads the token's own user.
type userLookup struct {
	tokenHash []byte
	id        pgtype.UUID
	extras
}

// extras selects optional columns that only some lookups need. A batch reads them if any of its lookups asks for them.
type extras struct {
	catalog, copyAge bool
}

// callerAndUser is the result row of one userLookup.
type callerAndUser struct {
	users.Row
	tokens.CallerRow

	ClubName      string
	ClubIsDeleted bool
	Roles         []heldRole `bun:"type:json"`

	OwnCopyIsBehind bool
}

// heldRole is a role of the user. IsOwn marks a role that belongs to one club. That is always the user's club, which we have read
// already.
type heldRole struct {
	account.Role
	IsOwn bool `json:"is_own"`
}

func (r *callerAndUser) catalog() account.Catalog {
	club := &account.Club{ID: r.ClubID, Name: r.ClubName, IsDeleted: r.ClubIsDeleted}
	catalog := account.Catalog{Clubs: map[uuid.UUID]*account.Club{club.ID: club}, Roles: map[uuid.UUID]*account.Role{}}
	for i := range r.Roles {
		role := &r.Roles[i]
		if role.IsOwn {
			role.Club = club
		}
		catalog.Roles[role.ID] = &role.Role
	}
	return catalog
}

// readUser runs a lookup in a batch, records the use of the token, and hides a user whom the caller may not see. The size of the
// result counts against the request's limit on bytes read (pg.Allowance).
func (s *Store) readUser(ctx context.Context, who Credentials, lookup userLookup) (found Reading, err error) {
	lookup.tokenHash = who.tokenHash
	row, err := s.shared.users.Do(ctx, s.db, lookup)
	if err != nil {
		return found, err
	}
	if row == nil {
		return found, ErrUnauthenticated
	}
	if who.shouldRecordUse(&row.CallerRow) {
		tokens.RecordUse(ctx, s.db, who.tokenHash)
	}
	found.Caller, err = who.caller(&row.CallerRow)
	if err != nil || !row.Exists() {
		return found, err
	}
	user := row.User()
	if !found.Caller.Sees(user) {
		return found, nil
	}
	found.User = user
	found.ownCopyIsBehind = row.OwnCopyIsBehind
	size := user.TextSize()
	if lookup.catalog {
		found.Catalog = row.catalog()
		size += found.Catalog.TextSize(user)
	}
	return found, pg.Charge(ctx, size)
}

const catalogColumns = `club.name AS club_name, club.deleted_at IS NOT NULL AS club_is_deleted,
	(SELECT json_agg(role) FROM (SELECT id, key, name, club_id IS NOT NULL AS is_own FROM roles WHERE id = ANY (u.role_ids)) AS role) AS roles`

const joinClub = " LEFT JOIN LATERAL (SELECT * FROM clubs WHERE id = u.club_id LIMIT 1) AS club ON true"

const copyAgeColumn = history.OwnCopyIsBehind + " AS own_copy_is_behind"

var readStatements = map[extras]string{
	{}:                             buildReadStatement(users.Columns),
	{catalog: true}:                buildReadStatement(users.Columns, catalogColumns) + joinClub,
	{copyAge: true}:                buildReadStatement(users.Columns, copyAgeColumn),
	{catalog: true, copyAge: true}: buildReadStatement(users.Columns, catalogColumns, copyAgeColumn) + joinClub,
}

// buildReadStatement returns the SQL that selects the caller and these columns for each token hash in $1 and user id in $2.
func buildReadStatement(columns ...string) string {
	return "SELECT " + tokens.CallerColumns + ", " + strings.Join(columns, ", ") + `
		FROM unnest(` + bind.OpaqueArray("$1", "bytea") + ", " + bind.OpaqueArray("$2", "uuid") + `)
			WITH ORDINALITY AS asked (hash, id, position)
		` + tokens.JoinCaller + `
		LEFT JOIN LATERAL (SELECT * FROM users WHERE id = coalesce(asked.id, c.id) LIMIT 1) AS u ON true`
}

// readUsers checks the tokens and finds the users in one round trip. The result is nil for a lookup with an invalid token.
func readUsers(ctx context.Context, db *pg.DB, lookups []userLookup) ([]*callerAndUser, error) {
	var wanted extras
	hashes := make([][]byte, len(lookups))
	ids := make([]pgtype.UUID, len(lookups))
	for i, lookup := range lookups {
		hashes[i], ids[i] = lookup.tokenHash, lookup.id
		wanted.catalog = wanted.catalog || lookup.catalog
		wanted.copyAge = wanted.copyAge || lookup.copyAge
	}
	rows, err := pg.ScanAll[callerAndUser](ctx, db.Bind("read user", hashes, ids), readStatements[wanted])
	found := make([]*callerAndUser, len(lookups))
	for _, row := range rows {
		found[row.Position-1] = row
	}
	return found, err
}
