package users

import (
	"context"
	"fmt"
	"strings"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// The SQL is hand-written, with bound values: it looks up names typed at sign-in, which may be passwords and must not be logged.

// hasName returns the SQL condition that the user u is not deleted and has the name with this key, in any spelling.
func hasName(key string) string {
	return `name_identity(u.name_key) = name_identity(` + key + ` COLLATE "C") AND u.deleted_at IS NULL`
}

// userNamed returns the SQL that selects the user with a name. Users who predate the current uniqueness rule may share a name,
// and then the closest spelling wins.
func userNamed(key, spelling string) string {
	return fmt.Sprintf("SELECT * FROM users AS u WHERE %s ORDER BY u.user_name = %s DESC, u.name_key = %s DESC, u.name_variant LIMIT 1",
		hasName(key), spelling, key)
}

// lookupName makes unvalidated input safe to search for. It turns an invalid name into "", which matches no user.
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

// userSigningIn selects the user whose name has the key $1 and the spelling $2.
// If there is none, it selects the user with the confirmed email $3, provided that there is only one.
var userSigningIn = `WITH named AS (` + userNamed("$1::text", "$2") + `), confirmed AS (` + usersWithEmail("$3") + ` AND email_confirmed LIMIT 2)
	SELECT * FROM named
	UNION ALL SELECT * FROM confirmed WHERE NOT EXISTS (SELECT FROM named) AND (SELECT count(*) FROM confirmed) = 1`

// FindForSignIn returns the user with this name or confirmed address, including the password hash, or nil if there is none.
// nameHash is the key under which wrong passwords are counted. It is the same for every input that finds the same user, and for
// all spellings of an unknown name.
func FindForSignIn(ctx context.Context, db *pg.DB, userName string) (_ *TableRow, nameHash []byte, err error) {
	var row TableRow
	err = db.NewSelect().TableExpr("("+userSigningIn+") AS u").
		ColumnExpr(Columns).Column("name_key", "password_hash", "password_version").
		Conn(db.Bind("find password", lookupKey(userName), lookupName(userName), lookupEmail(userName))).Scan(ctx, &row)
	if err != nil {
		return nil, pg.HashOf(account.NameIdentity(lookupName(userName))), pg.NoRowsMeans(err, nil)
	}
	return &row, pg.HashOf(row.NameKey), nil
}

// Named returns the id of the user with this name, or the zero id if there is none.
func Named(ctx context.Context, db *pg.DB, userName string) (id uuid.UUID, err error) {
	err = db.NewRaw("SELECT id FROM ("+userNamed("$1::text", "$2")+") AS named").
		Conn(db.Bind("find name", lookupKey(userName), lookupName(userName))).Scan(ctx, &id)
	return id, pg.NoRowsMeans(err, nil)
}

// ByNameOrEmail returns the user with this name and, unless nameOnly is set, the users who have it as their email, without their remarks.
// If very many share the address, it prefers users who can sign in and have waited longest for a lost-password mail.
func ByNameOrEmail(ctx context.Context, db *pg.DB, nameOrEmail string, nameOnly bool) ([]*account.User, error) {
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

// SharingEmail selects the ids of the users who have the folded address $1 and are not deleted.
var SharingEmail = "SELECT id FROM (" + usersWithEmail("$1::text") + ") AS sharing"

// IndexedPrefix returns the SQL expression by which a key column is indexed: its first 200 characters, without accents.
func IndexedPrefix(key string) string {
	return "left(plain_key(" + key + `), 200)`
}

// usersWithEmail returns the SQL that selects the users who have this folded address and are not deleted.
// To use the index, it first compares the indexed expression, IndexedPrefix. It also orders by that expression, because a plan made
// without statistics might otherwise choose another index.
func usersWithEmail(key string) string {
	letters := IndexedPrefix("email_key")
	return fmt.Sprintf("SELECT * FROM (SELECT * FROM users WHERE %s = ANY (ARRAY[%s]) AND deleted_at IS NULL ORDER BY %s OFFSET 0) AS alike"+
		" WHERE email_key = %s", letters, IndexedPrefix(key), letters, key)
}

// NameHolders maps each name key to the id of the user who has that name, in any spelling. It leaves out names that are free.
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
