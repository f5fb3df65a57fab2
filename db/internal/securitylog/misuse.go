package securitylog

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
	"flsusers/internal/security"
)

// This file looks through the history and the log for the traces of a misused account.

// Tampering reads what has happened to a user's address and second factor since a time.
func Tampering(ctx context.Context, db *pg.DB, userID uuid.UUID, since time.Time) (found account.Tampering, err error) {
	err = db.NewRaw(`WITH entries AS (SELECT * FROM user_history WHERE user_id = $1 AND at >= $2), changed AS (
			SELECT version, change ->> 'field' AS field, change ->> 'before' AS before
			FROM entries, jsonb_array_elements(fields) AS change
			WHERE action <> 'CREATED' AND change ->> 'field' IN ('notificationEmail', 'emailConfirmed', 'hasSecondFactor')
		) SELECT
			(SELECT before FROM changed WHERE field = 'notificationEmail' ORDER BY version LIMIT 1) AS former_address,
			(SELECT before::boolean FROM changed WHERE field = 'emailConfirmed' ORDER BY version LIMIT 1) AS was_confirmed,
			EXISTS (SELECT FROM entries WHERE action = 'CREATED' AND actor_id IS NOT NULL) AS is_planted,
			EXISTS (SELECT FROM changed WHERE field = 'hasSecondFactor' AND before = 'false') AS has_new_factor`).
		Conn(db.Bind("read tampering", userID, since)).Scan(ctx, &found)
	return found, err
}

// HasNewRecoveryCodes reports whether the user has made any since a time.
func HasNewRecoveryCodes(ctx context.Context, db *pg.DB, userID uuid.UUID, since time.Time) (hasAny bool, err error) {
	err = db.NewRaw("SELECT EXISTS (SELECT FROM security_events WHERE user_id = $1 AND kind = $2 AND at >= $3)").
		Conn(db.Bind("find new codes", userID, string(security.RecoveryCodesCreated), since)).Scan(ctx, &hasAny)
	return hasAny, err
}

// isThiefs is about an entry of the history or the log. It is the twin of security.Misuse.Includes.
const isThiefs = "(actor_id = $1 AND at >= $2 AND at < coalesce($3::timestamptz, 'infinity'))"

// exposures lists what the thief has done, each with its user, its time and its exposure.
const exposures = `WITH own AS (SELECT * FROM user_history WHERE ` + isThiefs + `)
	SELECT user_id, at, CASE action
		WHEN 'CREATED' THEN '` + security.Created + `'
		WHEN 'PASSWORD_CHANGED' THEN '` + security.GivenPassword + `' END AS exposure
	FROM own
	UNION ALL SELECT user_id, at, CASE
		WHEN change ->> 'field' = 'notificationEmail' THEN '` + security.GivenAddress + `'
		WHEN change @> '{"field": "hasSecondFactor", "after": false}' THEN '` + security.LostFactor + `'
		WHEN change ->> 'field' = 'roleIds' AND EXISTS (
			SELECT FROM unnest(leading_roles()) AS role WHERE change -> 'after' @> to_jsonb(role) AND NOT change -> 'before' @> to_jsonb(role)
		) THEN '` + security.Promoted + `' END
	FROM own, jsonb_array_elements(fields) AS change WHERE action NOT IN ('CREATED', 'ERASED')
	UNION ALL SELECT user_id, at, '` + security.GivenLink + `' FROM security_events WHERE kind = $4 AND ` + isThiefs

// Exposed lists the users whom a thief has exposed, as far as the caller sees them.
// The order keeps a thief from hiding an administrator behind many harmless accounts.
func Exposed(ctx context.Context, db *pg.DB, caller account.Caller, misuse security.Misuse, limit int64) (found []security.Exposed, err error) {
	err = db.Scanning(ctx, func(tx *pg.DB) error {
		b := tx.Bind("read exposed users", misuse.ActorID, misuse.Since, misuse.Until,
			string(security.LinkHandedOver), string(security.AccountReclaimed)).Replanned()
		q := tx.NewSelect().TableExpr(`(
				SELECT user_id, max(at) AS last_at, json_agg(DISTINCT exposure) AS exposures FROM (` + exposures + `) AS every
				WHERE exposure IS NOT NULL AND user_id <> $1 GROUP BY user_id
			) AS x`).Join("JOIN users AS u ON u.id = x.user_id").
			ColumnExpr(`x.user_id, x.exposures, EXISTS (
				SELECT FROM security_events WHERE user_id = x.user_id AND kind = $5 AND at >= x.last_at AND NOT ` + isThiefs + `
			) AS is_reclaimed`).
			OrderExpr("u.role_ids && leading_roles() DESC, is_reclaimed, u.deleted_at IS NOT NULL, x.last_at, u.id").Limit(limit)
		users.KeepVisible(q, b, caller)
		return q.Conn(b).Scan(ctx, &found)
	})
	return found, err
}

// OfApp returns the changes of an app's settings and secret since a time, oldest first.
func OfApp(ctx context.Context, db *pg.DB, appID uuid.UUID, since time.Time) ([]*security.Entry, error) {
	kinds := namesOf([]security.Kind{security.AppUpdated, security.AppSecretRenewed})
	q := db.NewSelect().TableExpr("security_events").ColumnExpr("kind, at, actor_id, fields").
		Where("kind = ANY ($1) AND at >= $2 AND subject_id = $3").Order("id")
	return pg.ScanWithin(ctx, q.Conn(db.Bind("read app's events", kinds, since, appID)), (*security.Entry).TextSize)
}
