// Package securitylog stores and reads the security log and its alerts. Package security says what goes into them.
//
// The SQL is hand-written, with bound values, because the statements look up names as they write,
// and carry JSON, which bun does not quote safely.
package securitylog

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/internal/device"
	"flsusers/internal/security"
	"flsusers/internal/telemetry"
)

const insertEvent = `INSERT INTO security_events AS e
		(kind, actor_id, actor_user_name, user_id, club_id, subject_id, subject_name, cause, fields, hour, device, request_id)
	VALUES ($1, $2::uuid, (SELECT user_name FROM users WHERE id = $2::uuid),
		$3::uuid, coalesce((SELECT club_id FROM users WHERE id = $3::uuid), $4::uuid), $5, $6, $7, nullif($8::jsonb, 'null'),
		CASE WHEN $9 THEN date_trunc('hour', now(), 'UTC') END, nullif($10, ''), nullif($11, ''))`

// incrementHourlyRow follows insertEvent for the kinds that share one row per user and hour.
// If that row exists, it increments the count, and replaces the details with those of the new event.
const incrementHourlyRow = ` ON CONFLICT (hour, user_id, kind) WHERE hour IS NOT NULL DO UPDATE
	SET count = e.count + 1, at = greatest(e.at, excluded.at), (club_id, subject_id, subject_name, cause, device, request_id) =
		(excluded.club_id, excluded.subject_id, excluded.subject_name, excluded.cause, excluded.device, excluded.request_id)`

// Record stores the events, and queues their alerts. Call it in the same transaction as the work that the events record.
func Record(ctx context.Context, db *pg.DB, events ...security.Event) error {
	if len(events) == 0 {
		return nil
	}
	return db.InTx(ctx, func(tx *pg.DB) error {
		for _, event := range events {
			if err := insert(ctx, tx, event); err != nil {
				return err
			}
			// An event without an actor comes from the demo, or from a program that sets itself up, and raises no alert.
			if alert, hasAlert := event.Alert(); hasAlert && tx.ActorID.Valid {
				if err := QueueAlerts(ctx, tx, alert); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func insert(ctx context.Context, tx *pg.DB, e security.Event) error {
	fields, err := json.Marshal(e.Fields)
	if err != nil {
		return err
	}
	actorID := tx.ActorID
	if e.ActorID != nil {
		actorID = uuid.NullUUID{UUID: *e.ActorID, Valid: true}
	}
	statement := insertEvent
	if e.Kind.IsCounted() {
		statement += incrementHourlyRow
	}
	request := telemetry.RequestFrom(ctx)
	return tx.Run(ctx, "record event", statement, string(e.Kind), actorID, e.UserID, e.ClubID, e.SubjectID, e.SubjectName,
		(*string)(e.Cause), string(fields), e.Kind.IsCounted(), device.Describe(request.UserAgent), request.ID)
}

// Erase removes the users' names and devices from the log, and the names of their API tokens. The events themselves stay.
func Erase(ctx context.Context, tx *pg.DB, userIDs []uuid.UUID) error {
	if len(userIDs) == 0 {
		return nil
	}
	err := tx.Run(ctx, "erase own events", `UPDATE security_events SET actor_user_name = NULL, device = NULL
		WHERE actor_id = ANY ($1) AND actor_user_name IS NOT NULL`, userIDs)
	if err != nil {
		return err
	}
	// If an event has an actor, its device is the actor's and not the erased user's, so it is kept.
	return tx.Run(ctx, "erase events", `UPDATE security_events
		SET device = CASE WHEN actor_id IS NOT NULL THEN device END, subject_name = CASE WHEN kind NOT IN ($2, $3) THEN subject_name END
		WHERE user_id = ANY ($1) AND (actor_id IS NULL AND device IS NOT NULL OR kind IN ($2, $3) AND subject_name IS NOT NULL)`,
		userIDs, string(security.APITokenCreated), string(security.APITokenRevoked))
}

// Purge removes the events and the alerts that are too old.
func Purge(ctx context.Context, db *pg.DB) error {
	err := db.Run(ctx, "purge events", "DELETE FROM security_events WHERE kind = ANY ($1) AND at < now() - make_interval(secs => $2)",
		namesOf(security.Kinds), security.Retention.Seconds())
	if err != nil {
		return err
	}
	if err := eraseForOldReplicas(ctx, db); err != nil {
		return err
	}
	return purgeAlerts(ctx, db)
}

// eraseForOldReplicas calls Erase for the users who were erased in the last week.
// The last release has no security log, so its replicas leave the names in the log when they erase a user.
func eraseForOldReplicas(ctx context.Context, db *pg.DB) error {
	var ids []uuid.UUID
	err := db.NewSelect().Table("users").Column("id").
		Where("deleted_at IS NOT NULL AND erased_at > now() - interval '7 days'").Scan(ctx, &ids)
	if err != nil {
		return err
	}
	return Erase(ctx, db, ids)
}

func namesOf(kinds []security.Kind) []string {
	names := make([]string, len(kinds))
	for i, kind := range kinds {
		names[i] = string(kind)
	}
	return names
}
