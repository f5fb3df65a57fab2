package history

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// The SQL is hand-written because it looks into the JSON of a user's history, and sends JSON, which bun cannot inline safely.

// Erase sets the values of personal fields to null throughout the users' history.
func Erase(ctx context.Context, db *pg.DB, userIDs []uuid.UUID) error {
	if len(userIDs) == 0 {
		return nil
	}
	personal, err := json.Marshal(account.PersonalFields())
	if err != nil {
		return err
	}
	return db.Run(ctx, "erase history", `UPDATE user_history SET fields = (
			SELECT jsonb_agg(
				CASE WHEN $2::jsonb @> (change -> 'field') THEN change || '{"before": null, "after": null}' ELSE change END ORDER BY position)
			FROM jsonb_array_elements(fields) WITH ORDINALITY AS recorded (change, position)
		) WHERE user_id = ANY ($1) AND fields <> '[]'`, userIDs, string(personal))
}
