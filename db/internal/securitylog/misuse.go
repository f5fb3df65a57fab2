package securitylog

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
	"flsusers/internal/security"
)

// This file has the queries that are needed to reclaim an account, or to undo a thief's changes to an app.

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

// HasNewRecoveryCodes reports whether the user has created recovery codes since the given time.
func HasNewRecoveryCodes(ctx context.Context, db *pg.DB, userID uuid.UUID, since time.Time) (hasAny bool, err error) {
	err = db.NewRaw("SELECT EXISTS (SELECT FROM security_events WHERE user_id = $1 AND kind = $2 AND at >= $3)").
		Conn(db.Bind("find new codes", userID, string(security.RecoveryCodesCreated), since)).Scan(ctx, &hasAny)
	return hasAny, err
}

// OfApp returns the changes of an app's settings and secret since a time, oldest first.
func OfApp(ctx context.Context, db *pg.DB, appID uuid.UUID, since time.Time) ([]*security.Entry, error) {
	kinds := namesOf([]security.Kind{security.AppUpdated, security.AppSecretRenewed})
	q := db.NewSelect().TableExpr("security_events").ColumnExpr("kind, at, actor_id, fields").
		Where("kind = ANY ($1) AND at >= $2 AND subject_id = $3").Order("id")
	return pg.ScanWithinAllowance(ctx, q.Conn(db.Bind("read app's events", kinds, since, appID)), (*security.Entry).TextSize)
}
