package history

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// Hand-written SQL: it looks into the history's JSON, so that only one value of each field leaves the database.

// reach bounds how much history one merge reads. Bytes are counted as stored, which PostgreSQL knows without unpacking them.
type reach struct{ versions, bytes int32 }

var (
	// near is so little that it does not hold up the other requests in a shared statement.
	near = reach{versions: 50, bytes: 16 << 10}
	far  = reach{versions: 1000, bytes: 1 << 20}
)

// Bases reads what users were like at earlier versions.
type Bases struct {
	statement *pg.Shared[baseLookup, account.Base]
}

// NewBases has concurrent requests share a statement on the pool.
func NewBases(db *pg.DB) Bases {
	return Bases{pg.Share(db, "read base", readBases)}
}

// baseLookup is about the user's versions after base, up to and including present.
type baseLookup struct {
	userID                  uuid.UUID
	base, present, maxBytes int32
}

// Read returns the base at one of the user's versions. It is nil if the user never had that version, or if it is too far back.
// For the present version it reads nothing.
func (b Bases) Read(ctx context.Context, db *pg.DB, user *account.User, version int32) (base account.Base, err error) {
	if version == user.Version {
		return account.Base{}, nil
	}
	if version < 1 || version > user.Version || user.Version-version > far.versions {
		return nil, nil
	}
	if user.Version-version <= near.versions {
		base, err = b.statement.Do(ctx, db, baseLookup{user.ID, version, user.Version, near.bytes})
	}
	if base == nil && err == nil {
		err = db.Reading(ctx, func() (err error) {
			base, err = b.statement.Alone(ctx, db, baseLookup{user.ID, version, user.Version, far.bytes})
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

// basesStatement keeps the oldest "before" of each field, since of equal keys an object keeps the last.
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
