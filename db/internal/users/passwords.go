package users

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// PasswordHash returns the user's password hash, or "" if the user has no password.
func PasswordHash(ctx context.Context, db *pg.DB, id uuid.UUID) (hash string, err error) {
	err = db.NewSelect().TableExpr("users").ColumnExpr("coalesce(password_hash, '')").Where("id = ?", id).Scan(ctx, &hash)
	return hash, err
}

// RecordSignIn stores the time of a sign-in and the password hash to keep, and returns that time. It fails with sql.ErrNoRows if
// the user has been deleted, or the password or the second factor has changed, since the user was read.
// Because it writes the user's row, a sign-in and a concurrent change of password run one after the other.
func RecordSignIn(ctx context.Context, tx *pg.DB, user *account.User, passwordVersion int32, hash string) (at time.Time, err error) {
	// IS TRUE hides the condition from the planner, so that it uses the primary key and not a partial index on undeleted users.
	err = tx.NewRaw(`UPDATE users SET password_hash = $3, last_sign_in_at = now()
		WHERE id = $1 AND password_version = $2 AND has_second_factor = $4 AND (deleted_at IS NULL) IS TRUE
		RETURNING last_sign_in_at`).
		Conn(tx.Bind("keep password", user.ID, passwordVersion, hash, user.HasSecondFactor)).Scan(ctx, &at)
	return at.UTC(), err
}

// ImportedPasswords returns the password hashes of the users whose password only an import has touched. The hash is "" for a
// user without a password. It leaves out users whose password was set or removed in this service.
func ImportedPasswords(ctx context.Context, db *pg.DB, ids []uuid.UUID) (map[uuid.UUID]string, error) {
	var found []uuid.UUID
	var hashes []string
	err := db.NewSelect().TableExpr("users AS u").ColumnExpr("u.id, coalesce(u.password_hash, '')").
		Join("JOIN user_history AS h ON h.user_id = u.id AND h.version = u.password_version").
		Where("u.id = ANY ($1) AND (u.password_hash IS NULL OR h.door = 'IMPORT')").
		Where(`NOT EXISTS (SELECT FROM user_history WHERE user_id = u.id AND version >= u.password_version
			AND door <> 'IMPORT' AND action IN ('PASSWORD_CHANGED', 'DELETED') OFFSET 0)`).
		Conn(db.Bind("read imported passwords", ids)).Scan(ctx, &found, &hashes)
	passwords := make(map[uuid.UUID]string, len(found))
	for i, id := range found {
		passwords[id] = hashes[i]
	}
	return passwords, err
}
