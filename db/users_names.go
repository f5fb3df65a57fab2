package db

import (
	"context"
	"fmt"
	"strings"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

// Hand-written SQL with bound values: these find what was typed at sign-in, which may be a password.

// hasName is the condition that a user, as u, has the name with this key, in any spelling.
func hasName(key string) string {
	return `name_identity(u.name_key) = name_identity(` + key + ` COLLATE "C") AND u.deleted_at IS NULL`
}

// userNamed selects the user whom a name means. Users from before the present rule
// may share a name, and then the closest spelling wins.
func userNamed(key, spelling string) string {
	return fmt.Sprintf("SELECT * FROM users AS u WHERE %s ORDER BY u.user_name = %s DESC, u.name_key = %s DESC, u.name_variant LIMIT 1",
		hasName(key), spelling, key)
}

// lookupName is a name that nobody has checked, made safe to look for. No user has the empty name.
func lookupName(userName string) string {
	if account.CheckName(account.UserName, userName) != nil {
		return ""
	}
	return userName
}

func lookupKey(userName string) string {
	return account.NameKey(lookupName(userName))
}

func lookupEmail(email string) string {
	return account.Fold(strings.TrimSpace(lookupName(email)))
}

// userSigningIn selects the user with the name $1, spelled $2, or else the only one who has the confirmed email $3.
var userSigningIn = `WITH named AS (` + userNamed("$1::text", "$2") + `), confirmed AS (` + usersWithEmail("$3") + ` AND email_confirmed LIMIT 2)
	SELECT * FROM named
	UNION ALL SELECT * FROM confirmed WHERE NOT EXISTS (SELECT FROM named) AND (SELECT count(*) FROM confirmed) = 1`

// UserByName is like User, but a deleted user has no name.
func (s *Store) UserByName(ctx context.Context, who Credentials, userName string) (account.Caller, *account.User, error) {
	var id uuid.UUID
	err := s.NewRaw("SELECT id FROM ("+userNamed("$1::text", "$2")+") AS named").
		Conn(s.bind("find name", lookupKey(userName), lookupName(userName))).Scan(ctx, &id)
	if err := noRowsMeans(err, nil); err != nil {
		return account.Caller{}, nil, err
	}
	return s.User(ctx, who, id)
}

// usersCalled finds the user with the name and, unless nameOnly, all who have it as their email. They come in the order of their ids.
func (s *Store) usersCalled(ctx context.Context, nameOrEmail string, nameOnly bool) ([]*account.User, error) {
	emailKey := lookupEmail(nameOrEmail)
	if nameOnly {
		emailKey = ""
	}
	var rows []userRow
	err := s.NewSelect().TableExpr("(("+userNamed("$1::text", "$2")+") UNION "+usersWithEmail("$3")+") AS u").
		ColumnExpr(userColumns).Order("id").
		Conn(s.bind("find name or email", lookupKey(nameOrEmail), lookupName(nameOrEmail), emailKey)).Scan(ctx, &rows)
	users := make([]*account.User, len(rows))
	for i := range rows {
		users[i] = rows[i].user()
	}
	return users, err
}

// usersWithEmail also compares what the index holds. It asks for that index's order, or a plan made without statistics might take another.
func usersWithEmail(key string) string {
	letters := lettersOf("email_key")
	return fmt.Sprintf("SELECT * FROM (SELECT * FROM users WHERE %s = ANY (ARRAY[%s]) AND deleted_at IS NULL ORDER BY %s OFFSET 0) AS alike"+
		" WHERE email_key = %s", letters, lettersOf(key), letters, key)
}

// NameHolders finds who has each of the name keys, in any spelling.
func (s *Store) NameHolders(ctx context.Context, keys []string) (map[string]uuid.UUID, error) {
	var found []string
	var ids []uuid.UUID
	err := s.NewSelect().ColumnExpr("key, named.id").
		TableExpr("unnest($1::text[]) AS key, LATERAL ("+userNamed("key", "key")+") AS named").
		Conn(s.bind("find names", keys).Replanned()).Scan(ctx, &found, &ids)
	holders := make(map[string]uuid.UUID, len(found))
	for i, key := range found {
		holders[key] = ids[i]
	}
	return holders, err
}
