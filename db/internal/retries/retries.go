// Package retries stores retry keys (idempotency keys), which keep a write that a caller sends again from happening twice.
// With each key it stores the ids of what was written, but not the response.
package retries

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
)

// The SQL is hand-written, with bound values, because it must be fast: a script may send a key with each of its writes.

// Key identifies one write, and has the hashes that tell whether a retry is the same request.
// Package users passes it to its shared update statement as JSON.
type Key struct {
	Hash        []byte `json:"hash"`
	RequestHash []byte `json:"request_hash"`
	MeaningHash []byte `json:"meaning_hash,omitempty"`
}

// ErrTaken means that a write under this key has committed.
var ErrTaken = errors.New("the key has been used")

// Constraint names the constraint that is violated when a key is inserted a second time.
const Constraint = "retry_keys_pkey"

// AddFromChanged is SQL that stores a key for each row of a CTE named changed.
// That CTE must have the columns id and retry_key, which is a Key as JSON.
const AddFromChanged = `INSERT INTO retry_keys (hash, request_hash, meaning_hash, ids)
	SELECT decode(retry_key ->> 'hash', 'base64'), decode(retry_key ->> 'request_hash', 'base64'),
		decode(retry_key ->> 'meaning_hash', 'base64'), ARRAY[id] FROM changed`

// Add stores the key with the ids of what its write changes. It does nothing for a nil key.
// If another transaction is storing the same key, Add waits for it. It returns ErrTaken if the key exists and has not expired.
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

// Use describes the earlier write that stored a key: whether it was the same request, and the ids that it stored.
type Use struct {
	IsSameRequest bool
	IDs           pg.IDList `bun:"ids"`
}

// Find returns the earlier use of the key, or nil if the key is unknown or has expired.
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

// Purge deletes the expired keys. It works in batches, so that a long backlog shrinks even if time runs out.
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
