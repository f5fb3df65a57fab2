// Package proofs records the email address at which each user has proved to receive mail.
// Apps link accounts by that address, so only one user can hold the proof for each address.
package proofs

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// isCurrent is the SQL condition that a proof, aliased p, still counts: its user is not deleted, and still has that address.
const isCurrent = `(SELECT p.address_hash = sha256(convert_to(notification_email, 'UTF8')) AND deleted_at IS NULL FROM users WHERE id = p.user_id)`

// keyHash is the SQL for the hash of a user's folded address. It is the same for all spellings of an address.
const keyHash = "sha256(convert_to(btrim(email_key), 'UTF8'))"

// Add records that the user has proved the current address, unless another user has proved it and still has it.
func Add(ctx context.Context, tx *pg.DB, userID uuid.UUID) error {
	err := tx.Run(ctx, "drop former proofs", `DELETE FROM proved_addresses AS p
		WHERE user_id = ANY (ARRAY[$1::uuid, (SELECT user_id FROM proved_addresses WHERE key_hash = (SELECT `+keyHash+` FROM users WHERE id = $1))])
			AND NOT `+isCurrent, userID)
	if err != nil {
		return err
	}
	return tx.Run(ctx, "add proof", `INSERT INTO proved_addresses
		SELECT id, sha256(convert_to(notification_email, 'UTF8')), `+keyHash+` FROM users WHERE id = $1 ON CONFLICT DO NOTHING`, userID)
}

// Holds reports whether the user has proved this address.
func Holds(ctx context.Context, db *pg.DB, userID uuid.UUID, address string) (isProved bool, err error) {
	err = db.NewRaw("SELECT EXISTS (SELECT FROM proved_addresses WHERE user_id = $1 AND address_hash = $2)").
		Conn(db.Bind("read proof", userID, pg.HashOf(address))).Scan(ctx, &isProved)
	return isProved, err
}

// OfUsers reports for each user whether the current address is proved by that user, by another user, or by nobody.
func OfUsers(ctx context.Context, db *pg.DB, userIDs []uuid.UUID) (map[uuid.UUID]account.AddressProof, error) {
	var rows []struct {
		ID       uuid.UUID
		HolderID uuid.NullUUID
	}
	err := db.NewRaw(`SELECT id, (SELECT user_id FROM proved_addresses AS p WHERE key_hash = `+keyHash+` AND `+isCurrent+`) AS holder_id
		FROM users WHERE id = ANY ($1)`).Conn(db.Bind("read proofs", userIDs)).Scan(ctx, &rows)
	byUser := map[uuid.UUID]account.AddressProof{}
	for _, row := range rows {
		switch {
		case !row.HolderID.Valid:
			byUser[row.ID] = account.NotProved
		case row.HolderID.UUID == row.ID:
			byUser[row.ID] = account.Proved
		default:
			byUser[row.ID] = account.ProvedByAnother
		}
	}
	return byUser, err
}

// Erase removes the proofs of these users.
func Erase(ctx context.Context, tx *pg.DB, userIDs []uuid.UUID) error {
	if len(userIDs) == 0 {
		return nil
	}
	return tx.Run(ctx, "erase proofs", "DELETE FROM proved_addresses WHERE user_id = ANY ($1)", userIDs)
}
