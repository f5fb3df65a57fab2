// Package retries keeps the keys of writes that a caller may send again. It keeps no answer.
package retries

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
)

// Hand-written SQL with bound values: a script may send a key with each of its writes.

// Key is one write's. Its JSON form goes into the shared statement of package users.
type Key struct {
	Hash        []byte `json:"hash"`
	RequestHash []byte `json:"request_hash"`
	MeaningHash []byte `json:"meaning_hash,omitempty"`
}

// ErrTaken means that a write under this key has committed.
var ErrTaken = errors.New("the key has been used")

// Constraint is what refuses a key that is stored a second time.
const Constraint = "retry_keys_pkey"

// AddFromChanged stores the key of each row of changed, which has an id and a Key as JSON.
const AddFromChanged = `INSERT INTO retry_keys (hash, request_hash, meaning_hash, ids)
	SELECT decode(retry_key ->> 'hash', 'base64'), decode(retry_key ->> 'request_hash', 'base64'),
		decode(retry_key ->> 'meaning_hash', 'base64'), ARRAY[id] FROM changed`

// Add stores the key, if there is one, with the ids of what its write is about. It waits for a transaction that is storing the same one.
func Add(ctx context.Context, tx *pg.DB, key *Key, ids []uuid.UUID) error {
	if key == nil {
		return nil
	}
	var isAdded bool
	err := tx.NewRaw(`INSERT INTO retry_keys AS k (hash, request_hash, meaning_hash, ids) VALUES ($1, $2, $3, $4)
		ON CONFLICT (hash) DO UPDATE
		SET request_hash = excluded.request_hash, meaning_hash = excluded.meaning_hash, ids = excluded.ids, expires_at = excluded.expires_at
		WHERE k.expires_at <= now() RETURNING true`).
		Conn(tx.Bind("add key", key.Hash, key.RequestHash, key.MeaningHash, ids)).Scan(ctx, &isAdded)
	return pg.NoRowsMeans(err, ErrTaken)
}

// Use is what is known of the write that has a key.
type Use struct {
	IsSameRequest bool
	IDs           pg.IDList `bun:"ids"`
}

// Find is nil if no write has the key.
func Find(ctx context.Context, db *pg.DB, key *Key) (*Use, error) {
	const find = `SELECT (request_hash = $2 OR meaning_hash = $3) IS TRUE AS is_same_request, ids
		FROM retry_keys WHERE hash = $1 AND (expires_at > now()) IS TRUE`
	found, err := pg.ScanAll[Use](ctx, db.Bind("find key", key.Hash, key.RequestHash, key.MeaningHash), find)
	if len(found) == 0 {
		return nil, err
	}
	return found[0], nil
}

// Remove forgets one key.
func Remove(ctx context.Context, db *pg.DB, key *Key) error {
	return db.Run(ctx, "remove key", "DELETE FROM retry_keys WHERE hash = $1", key.Hash)
}

// Purge removes the expired ones. It goes in steps, so that a long backlog shrinks even if time runs out.
func Purge(ctx context.Context, db *pg.DB) error {
	const step = 10_000
	for {
		result, err := db.ExecContext(ctx, `DELETE FROM retry_keys WHERE hash = ANY (ARRAY(
			SELECT hash FROM retry_keys WHERE expires_at <= now() LIMIT ? FOR UPDATE SKIP LOCKED))`, step)
		if err != nil {
			return err
		}
		if removed, err := result.RowsAffected(); removed < step {
			return err
		}
	}
}
