package deliveries

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// This file defines which of a user's invitations counts as the last, and when it is open.
// The list's filters and the fields of a user both use these definitions.

// LastInvitationState is the SQL for the state of the last invitation of a user, aliased u. A handed-over link counts as
// an invitation. An expired invitation is skipped if the user no longer needed it: the user has a password and a confirmed
// address, and either it was a handed-over link, or the user has used another invitation or link.
const LastInvitationState = "(SELECT " + deliveryState + ` FROM deliveries AS d
	WHERE d.user_id = u.id AND d.kind IN ('INVITATION', 'PASSWORD_LINK')
		AND NOT (u.password_hash IS NOT NULL AND u.email_confirmed AND ` + deliveryState + ` = 'EXPIRED' AND (d.kind = 'PASSWORD_LINK'
			OR EXISTS (SELECT FROM deliveries WHERE user_id = u.id AND kind IN ('INVITATION', 'PASSWORD_LINK') AND state = 'USED' OFFSET 0)))
	ORDER BY d.id DESC LIMIT 1)`

// IsOpen returns the SQL condition that an invitation in this state is still queued or can still be used. It is never null.
func IsOpen(state string) string {
	return "((" + state + " IN ('QUEUED', 'SENT', 'HANDED_OVER')) IS TRUE)"
}

// LastInvitations returns the last invitation of each of the users who exist.
func LastInvitations(ctx context.Context, db *pg.DB, userIDs []uuid.UUID) (map[uuid.UUID]account.LastInvitation, error) {
	var rows []struct {
		UserID uuid.UUID
		account.LastInvitation
	}
	// LIMIT 1 makes the planner look up each user by primary key.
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
