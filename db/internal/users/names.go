package users

import (
	"context"
	"fmt"
	"strings"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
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

// SigningIn returns the row that a name or an address means, with its password. It is nil for nobody.
// The name's hash is the same for all spellings that mean one user, or that mean nobody and are one name.
func SigningIn(ctx context.Context, db *pg.DB, userName string) (_ *TableRow, nameHash []byte, err error) {
	var row TableRow
	err = db.NewSelect().TableExpr("("+userSigningIn+") AS u").
		ColumnExpr(Columns).Column("name_key", "password_hash", "password_version").
		Conn(db.Bind("find password", lookupKey(userName), lookupName(userName), lookupEmail(userName))).Scan(ctx, &row)
	if err != nil {
		return nil, pg.HashOf(account.NameIdentity(lookupName(userName))), pg.NoRowsMeans(err, nil)
	}
	return &row, pg.HashOf(row.NameKey), nil
}

// Named is the zero id if nobody has the name.
func Named(ctx context.Context, db *pg.DB, userName string) (id uuid.UUID, err error) {
	err = db.NewRaw("SELECT id FROM ("+userNamed("$1::text", "$2")+") AS named").
		Conn(db.Bind("find name", lookupKey(userName), lookupName(userName))).Scan(ctx, &id)
	return id, pg.NoRowsMeans(err, nil)
}

// Called finds the user with the name and, unless nameOnly, those who have it as their email. It leaves out their remarks.
// Of very many who share the address, it takes those who can sign in and have waited longest for a mail about a lost password.
func Called(ctx context.Context, db *pg.DB, nameOrEmail string, nameOnly bool) ([]*account.User, error) {
	const most = 50
	emailKey := lookupEmail(nameOrEmail)
	if nameOnly {
		emailKey = ""
	}
	ids := "SELECT id FROM (" + userNamed("$1::text", "$2") + ") AS named UNION SELECT id FROM (" + usersWithEmail("$3") + ") AS sharing"
	var rows []Row
	err := db.NewSelect().TableExpr("("+ids+") AS called, LATERAL (SELECT * FROM users WHERE id = called.id LIMIT 1) AS u").
		ColumnExpr(Select("", "remarks")).
		OrderExpr(hasName("$1::text")+" DESC, u.email_confirmed AND u.account_state = active_state() DESC").
		OrderExpr("(SELECT times[1] FROM reset_requests WHERE user_id = u.id) NULLS FIRST, u.id").Limit(most).
		Conn(db.Bind("find name or email", lookupKey(nameOrEmail), lookupName(nameOrEmail), emailKey)).Scan(ctx, &rows)
	users := make([]*account.User, len(rows))
	for i := range rows {
		users[i] = rows[i].User()
	}
	return users, err
}

// SharingEmail selects the ids of all who have the folded address $1.
var SharingEmail = "SELECT id FROM (" + usersWithEmail("$1::text") + ") AS sharing"

// LettersOf is the expression that the indexes on text hold.
func LettersOf(key string) string {
	return "left(plain_key(" + key + `), 200)`
}

// usersWithEmail also compares what the index holds. It asks for that index's order, or a plan made without statistics might take another.
func usersWithEmail(key string) string {
	letters := LettersOf("email_key")
	return fmt.Sprintf("SELECT * FROM (SELECT * FROM users WHERE %s = ANY (ARRAY[%s]) AND deleted_at IS NULL ORDER BY %s OFFSET 0) AS alike"+
		" WHERE email_key = %s", letters, LettersOf(key), letters, key)
}

// NameHolders finds who has each of the name keys, in any spelling.
func NameHolders(ctx context.Context, db *pg.DB, keys []string) (map[string]uuid.UUID, error) {
	var found []string
	var ids []uuid.UUID
	err := db.NewSelect().ColumnExpr("key, named.id").
		TableExpr("unnest($1::text[]) AS key, LATERAL ("+userNamed("key", "key")+") AS named").
		Conn(db.Bind("find names", keys).Replanned()).Scan(ctx, &found, &ids)
	holders := make(map[string]uuid.UUID, len(found))
	for i, key := range found {
		holders[key] = ids[i]
	}
	return holders, err
}
