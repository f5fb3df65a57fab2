package apps

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/securitylog"
	"flsusers/internal/app"
	"flsusers/internal/security"
)

// Undo reverts the changes that a thief has made to an app. It must run in a transaction.
// settle validates the result, as for any other change, and returns a new secret if the app needs one.
func (t Table) Undo(
	ctx context.Context, id uuid.UUID, misuse security.Misuse, settle func(*app.App) (secret string, err error),
) (undone app.Undone, err error) {
	var events []*security.Entry
	var restored *app.App
	err = t.Change(ctx, id, func(edited *app.App) (err error) {
		if events, err = securitylog.OfApp(ctx, t.DB, id, misuse.Since); err != nil {
			return err
		}
		before := *edited
		knowsSecret, err := edited.Undo(misuse, events)
		if err != nil {
			return err
		}
		if knowsSecret {
			edited.SecretHash = nil // settle then creates a new secret.
		}
		undone.Secret, err = settle(edited)
		undone.Fields, restored = app.Diff(&before, edited), edited
		return err
	})
	if err == nil && slices.ContainsFunc(events, misuse.Includes) {
		undone.EndedSignIns, err = t.endStraySignIns(ctx, restored)
	}
	return undone, err
}

// endStraySignIns revokes the sign-ins whose codes went to a redirect URI that the app no longer has.
// A thief may hold their tokens, even if the thief has since put the right URI back.
func (t Table) endStraySignIns(ctx context.Context, of *app.App) (count int32, err error) {
	const ofApp = "FROM app_sign_ins WHERE id = ANY (ARRAY(SELECT id FROM tokens WHERE app_id = $1 AND parent_id IS NULL))"
	var used []string
	if err := t.DB.NewRaw("SELECT DISTINCT redirect_uri "+ofApp).Conn(t.DB.Bind("read used addresses", of.ID)).Scan(ctx, &used); err != nil {
		return 0, err
	}
	stray := slices.DeleteFunc(used, func(uri string) bool { return app.IsAmong(uri, of.RedirectURIs) })
	err = t.DB.NewRaw(`WITH ended AS (
			DELETE FROM tokens WHERE id = ANY (ARRAY(SELECT id `+ofApp+` AND redirect_uri = ANY ($2))) RETURNING id)
		SELECT count(*) FROM ended`).Conn(t.DB.Bind("end stray sign-ins", of.ID, stray)).Scan(ctx, &count)
	return count, err
}
