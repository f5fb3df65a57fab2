package apps

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/securitylog"
	"flsusers/internal/app"
	"flsusers/internal/security"
)

// Undo takes back what a thief has done to an app. settle checks the result, as for any change. It needs a transaction.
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
			edited.SecretHash = nil // It then gets a new one.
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

// endStraySignIns ends the sign-ins whose codes went to an address that the app no longer has.
// A thief may hold their tokens, even one who has put the right address back afterwards.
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
