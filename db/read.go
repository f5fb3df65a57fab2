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

// Hand-written SQL: this is the one prepared statement with which concurrent requests check their tokens and read their users.

// Caller checks the token, and reads its user's rights as they are now.
func (s *Store) Caller(ctx context.Context, who Credentials) (account.Caller, error) {
	caller, _, err := s.User(ctx, who, uuid.Nil)
	return caller, err
}

// Viewer returns the caller's own user.
func (s *Store) Viewer(ctx context.Context, who Credentials) (account.Caller, *account.User, error) {
	who.HeedsForcedChange, who.Policy.SecondFactor = false, ""
	found, err := s.readUser(ctx, who, userLookup{})
	return found.Caller, found.User, err
}

// User returns a user, deleted or not, or nil for one who is missing or whom the caller may not see.
func (s *Store) User(ctx context.Context, who Credentials, id uuid.UUID) (account.Caller, *account.User, error) {
	found, err := s.readByID(ctx, who, id, extras{})
	return found.Caller, found.User, err
}

func (s *Store) readByID(ctx context.Context, who Credentials, id uuid.UUID, wanted extras) (Reading, error) {
	if who.tokenHash == nil {
		found, err := s.UsersByID(ctx, []uuid.UUID{id})
		return Reading{Caller: account.Operator, User: found[id]}, err
	}
	return s.readUser(ctx, who, userLookup{id: pgtype.UUID{Bytes: id, Valid: true}, extras: wanted})
}

// UserByName is like User, but a deleted user has no name.
func (s *Store) UserByName(ctx context.Context, who Credentials, userName string) (account.Caller, *account.User, error) {
	id, err := users.Named(ctx, s.db, userName)
	if err != nil {
		return account.Caller{}, nil, err
	}
	return s.User(ctx, who, id)
}

// UsersByID returns those of the users who exist, deleted or not, whoever asks.
func (s *Store) UsersByID(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*account.User, error) {
	return users.ByID(ctx, s.db, ids)
}

// Reading is a user as a caller has read it.
type Reading struct {
	Caller account.Caller
	User   *account.User
	// Catalog has the user's club and roles.
	Catalog account.Catalog

	// ownCopyIsBehind is only read with extras.copyAge. See history.OwnCopyIsBehind.
	ownCopyIsBehind bool
}

// UserWithCatalog is User for a bearer who also wants the club and the roles. It spares their round trip.
func (s *Store) UserWithCatalog(ctx context.Context, who Credentials, id uuid.UUID) (Reading, error) {
	return s.readUser(ctx, who, userLookup{id: pgtype.UUID{Bytes: id, Valid: true}, extras: extras{catalog: true}})
}

// userLookup without an id finds the token's own user.
type userLookup struct {
	tokenHash []byte
	id        pgtype.UUID
	extras
}

// extras are columns that only some lookups need. A statement has them if one of its lookups does.
type extras struct {
	catalog, copyAge bool
}

type callerAndUser struct {
	users.Row
	tokens.CallerRow

	ClubName      string
	ClubIsDeleted bool
	Roles         []heldRole `bun:"type:json"`

	OwnCopyIsBehind bool
}

// heldRole needs no more about its club, which can only be the user's.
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

func (s *Store) readUser(ctx context.Context, who Credentials, lookup userLookup) (found Reading, err error) {
	lookup.tokenHash = who.tokenHash
	row, err := s.shared.users.Do(ctx, s.db, lookup)
	if err != nil {
		return found, err
	}
	if row == nil {
		return found, ErrUnauthenticated
	}
	if who.needsRecord(&row.CallerRow) {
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
	{}:                             selectAsked(users.Columns),
	{catalog: true}:                selectAsked(users.Columns, catalogColumns) + joinClub,
	{copyAge: true}:                selectAsked(users.Columns, copyAgeColumn),
	{catalog: true, copyAge: true}: selectAsked(users.Columns, catalogColumns, copyAgeColumn) + joinClub,
}

func selectAsked(columns ...string) string {
	return "SELECT " + tokens.CallerColumns + ", " + strings.Join(columns, ", ") + `
		FROM unnest(` + bind.OpaqueArray("$1", "bytea") + ", " + bind.OpaqueArray("$2", "uuid") + `)
			WITH ORDINALITY AS asked (hash, id, position)
		` + tokens.JoinCaller + `
		LEFT JOIN LATERAL (SELECT * FROM users WHERE id = coalesce(asked.id, c.id) LIMIT 1) AS u ON true`
}

// readUsers checks the tokens and finds the users in one round trip. A bad token gets no row.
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
