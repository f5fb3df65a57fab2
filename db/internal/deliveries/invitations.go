package deliveries

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// This file says which invitation of a user counts, and when it is open. The filters and a user's own fields both go by it.

// LastInvitationState is about a user, as u. A handed-over link stands in for an invitation.
// One that has expired does not count for a user who needed it no longer.
const LastInvitationState = "(SELECT " + deliveryState + ` FROM deliveries AS d
	WHERE d.user_id = u.id AND d.kind IN ('INVITATION', 'PASSWORD_LINK')
		AND NOT (u.password_hash IS NOT NULL AND u.email_confirmed AND ` + deliveryState + ` = 'EXPIRED' AND (d.kind = 'PASSWORD_LINK'
			OR EXISTS (SELECT FROM deliveries WHERE user_id = u.id AND kind IN ('INVITATION', 'PASSWORD_LINK') AND state = 'USED' OFFSET 0)))
	ORDER BY d.id DESC LIMIT 1)`

// IsOpen is the condition that an invitation in this state is still queued or can still be used. It is never null.
func IsOpen(state string) string {
	return "((" + state + " IN ('QUEUED', 'SENT', 'HANDED_OVER')) IS TRUE)"
}

// LastInvitations returns the last invitation of each of the users who exist.
func LastInvitations(ctx context.Context, db *pg.DB, userIDs []uuid.UUID) (map[uuid.UUID]account.LastInvitation, error) {
	var rows []struct {
		UserID uuid.UUID
		account.LastInvitation
	}
	// The limit keeps it one lookup by key for each user.
	err := db.NewSelect().ColumnExpr("wanted AS user_id, last.state").ColumnExpr(IsOpen("last.state")+" AS is_open").
		TableExpr("unnest("+bind.OpaqueArray("$1", "uuid")+") AS wanted").
		TableExpr("LATERAL (SELECT "+LastInvitationState+" AS state FROM users AS u WHERE u.id = wanted LIMIT 1) AS last").
		Conn(db.Bind("read invitations", userIDs)).Scan(ctx, &rows)
	byUser := make(map[uuid.UUID]account.LastInvitation, len(rows))
	for _, row := range rows {
		byUser[row.UserID] = row.LastInvitation
	}
	return byUser, err
}
