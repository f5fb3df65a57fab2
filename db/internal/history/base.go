package history

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// The SQL is hand-written because it looks into the history's JSON, so that only one value of each field leaves the database.

// readLimit bounds how much history one merge reads. Bytes are counted as stored, which PostgreSQL knows without decompressing.
type readLimit struct{ versions, bytes int32 }

var (
	// batchedLimit is small enough that a lookup does not delay the other requests in its batch.
	batchedLimit = readLimit{versions: 50, bytes: 16 << 10}
	// unbatchedLimit is for a lookup that exceeds batchedLimit, and so runs alone.
	unbatchedLimit = readLimit{versions: 1000, bytes: 1 << 20}
)

// Bases reads the values that users had at earlier versions, as the base for a three-way merge.
type Bases struct {
	statement *pg.Shared[baseLookup, account.Base]
}

// NewBases returns a Bases that batches concurrent lookups on the pool.
func NewBases(db *pg.DB) Bases {
	return Bases{pg.Share(db, "read base", readBases)}
}

// baseLookup asks for a user's values at the version base. It covers the history after base, up to and including present.
type baseLookup struct {
	userID                  uuid.UUID
	base, present, maxBytes int32
}

// Read returns the values that the user had at a version, for the fields that have changed since. It returns nil if the user
// never had that version, or if it is too far back. For the present version it returns an empty base without a query.
func (b Bases) Read(ctx context.Context, db *pg.DB, user *account.User, version int32) (base account.Base, err error) {
	if version == user.Version {
		return account.Base{}, nil
	}
	if version < 1 || version > user.Version || user.Version-version > unbatchedLimit.versions {
		return nil, nil
	}
	if user.Version-version <= batchedLimit.versions {
		base, err = b.statement.Do(ctx, db, baseLookup{user.ID, version, user.Version, batchedLimit.bytes})
	}
	if base == nil && err == nil {
		err = db.WithLongReadSlot(ctx, func() (err error) {
			base, err = b.statement.Alone(ctx, db, baseLookup{user.ID, version, user.Version, unbatchedLimit.bytes})
			return err
		})
	}
	if err != nil {
		return nil, err
	}
	remarks, _ := base[account.Remarks].(string)
	return base, pg.Charge(ctx, len(remarks))
}

const entriesSinceBase = "h.user_id = wanted.id AND h.version > wanted.base AND h.version <= wanted.present"

// basesStatement selects the oldest "before" value of each field, or null if entries are missing or exceed max_bytes.
// It aggregates from newest to oldest, because a JSON object keeps the last of several equal keys.
var basesStatement = `SELECT CASE WHEN size.entries = wanted.present - wanted.base AND size.bytes <= wanted.max_bytes THEN (
		SELECT coalesce(jsonb_object_agg(change ->> 'field', change -> 'before' ORDER BY h.version DESC), '{}')
		FROM user_history AS h, jsonb_array_elements(h.fields) AS change WHERE ` + entriesSinceBase + `
	) END AS base
	FROM unnest(` + bind.OpaqueArray("$1", "uuid") + ", " + bind.OpaqueArray("$2", "int") + ", " +
	bind.OpaqueArray("$3", "int") + ", " + bind.OpaqueArray("$4", "int") + `)
		WITH ORDINALITY AS wanted (id, base, present, max_bytes, position),
	LATERAL (
		SELECT count(*) AS entries, sum(pg_column_size(h.fields)) AS bytes FROM user_history AS h WHERE ` + entriesSinceBase + `
	) AS size
	ORDER BY wanted.position`

func readBases(ctx context.Context, db *pg.DB, lookups []baseLookup) ([]account.Base, error) {
	var ids []uuid.UUID
	var bases, presents, maxBytes []int32
	for _, lookup := range lookups {
		ids = append(ids, lookup.userID)
		bases = append(bases, lookup.base)
		presents = append(presents, lookup.present)
		maxBytes = append(maxBytes, lookup.maxBytes)
	}
	type row struct {
		Base account.Base `bun:"type:jsonb"`
	}
	rows, err := pg.ScanAll[row](ctx, db.Bind("read base", ids, bases, presents, maxBytes), basesStatement)
	found := make([]account.Base, len(lookups))
	for i, r := range rows {
		found[i] = r.Base
	}
	return found, err
}
