// Package apps stores the apps that users sign in to, the sign-ins at them, their logout notices, and the keys that sign ID tokens.
package apps

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/catalog"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/securitylog"
	"flsusers/internal/account"
	"flsusers/internal/app"
	"flsusers/internal/refusal"
	"flsusers/internal/security"
	"flsusers/internal/webhook"
)

// The SQL is hand-written, with bound values, because the statements carry hashes of secrets, and arrays of text,
// which bun does not quote safely.

// Table reads and writes the apps and what belongs to them. It does not check the caller's rights.
// Its methods return a refusal as an error of type account.Problems.
type Table struct {
	DB *pg.DB
}

type appRow struct {
	ID            uuid.UUID
	Name          string
	RedirectURIs  []string `bun:"redirect_uris,type:json"`
	SignedOutURIs []string `bun:"signed_out_uris,type:json"`
	SecretHash    []byte
	MayUseAPI     bool `bun:"may_use_api"`
	MayAdminister bool
	ClubID        uuid.NullUUID
	RoleID        uuid.NullUUID
	CreatedAt     time.Time

	MakerID                  uuid.UUID
	MakerName, MakerUserName string

	ConfirmsAccount, NeedsProvedAddress bool
	HomeURL                             string `bun:"home_url"`
	LogoutURI                           string `bun:"logout_uri"`
	Trouble                             refusal.Reason
	TroubleStatus                       *int32
	TroubleSince                        *time.Time
}

func (r appRow) app() *app.App {
	found := &app.App{
		ID: r.ID, Name: r.Name, RedirectURIs: r.RedirectURIs, SignedOutURIs: r.SignedOutURIs, SecretHash: r.SecretHash,
		BackchannelLogoutURI: r.LogoutURI, HomeURL: r.HomeURL, ConfirmsAccount: r.ConfirmsAccount,
		Rights: app.Rights{
			IsPublic: len(r.SecretHash) == 0, MayUseAPI: r.MayUseAPI, MayAdminister: r.MayAdminister,
			NeedsProvedAddress: r.NeedsProvedAddress, ClubID: r.ClubID, RoleID: r.RoleID,
		},
		MakerID: r.MakerID, MakerName: r.MakerName, MakerUserName: r.MakerUserName,
		CreatedAt: r.CreatedAt.UTC(), TroubleSince: pg.InUTC(r.TroubleSince),
	}
	if r.Trouble != "" {
		found.Trouble = &webhook.Failure{Reason: r.Trouble, Status: r.TroubleStatus}
	}
	return found
}

const selectApps = `SELECT id, name, to_json(redirect_uris) AS redirect_uris, to_json(signed_out_uris) AS signed_out_uris, secret_hash,
	may_use_api, may_administer, club_id, role_id, created_at, maker_id,
	(SELECT friendly_name FROM users WHERE id = maker_id) AS maker_name,
	(SELECT user_name FROM users WHERE id = maker_id) AS maker_user_name,
	confirms_account, needs_proved_address, home_url, uri AS logout_uri, trouble, trouble_status, trouble_since
	FROM apps LEFT JOIN logout_receivers ON app_id = id `

func (t Table) read(ctx context.Context, clauses string, values ...any) (found []*app.App, err error) {
	var rows []appRow
	err = t.DB.NewRaw(selectApps+clauses).Conn(t.DB.Bind("read apps", values...)).Scan(ctx, &rows)
	for _, r := range rows {
		found = append(found, r.app())
	}
	return found, err
}

// All lists the apps, oldest first.
func (t Table) All(ctx context.Context) ([]*app.App, error) {
	return t.read(ctx, "ORDER BY created_at, id")
}

// Find returns the app with this id, or nil if there is none.
func (t Table) Find(ctx context.Context, id uuid.UUID) (*app.App, error) {
	return t.find(ctx, id, "")
}

func (t Table) find(ctx context.Context, id uuid.UUID, lock string) (*app.App, error) {
	found, err := t.read(ctx, "WHERE id = $1 "+lock, id)
	if len(found) == 0 {
		return nil, err
	}
	return found[0], nil
}

// Hold is like Find, but also takes a shared lock on the app's row. A concurrent change to the app then waits for this
// transaction, and so sees the sign-in that the transaction creates.
func (t Table) Hold(ctx context.Context, id uuid.UUID) (*app.App, error) {
	return t.find(ctx, id, "FOR SHARE OF apps")
}

// columns and placeholders list an app's stored settings in the same order as valuesOf.
const (
	columns = "id, name, redirect_uris, signed_out_uris, secret_hash, may_use_api, may_administer, club_id, role_id, " +
		"confirms_account, needs_proved_address, home_url"
	placeholders = "$1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, nullif($12, '')"
)

func valuesOf(a *app.App) []any {
	return []any{
		a.ID, a.Name, a.RedirectURIs, append([]string{}, a.SignedOutURIs...), a.SecretHash, a.MayUseAPI, a.MayAdminister, a.ClubID, a.RoleID,
		a.ConfirmsAccount, a.NeedsProvedAddress, a.HomeURL,
	}
}

// Add stores a validated app. It does nothing if an app with that id exists, and refuses if there are already app.Max apps.
func (t Table) Add(ctx context.Context, added *app.App, makerID uuid.UUID) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		if err := tx.Lock(ctx, "apps"); err != nil { // So that concurrent calls cannot exceed app.Max.
			return err
		}
		if stored, err := (Table{tx}).Find(ctx, added.ID); stored != nil || err != nil {
			return err
		}
		count, err := tx.NewSelect().Table("apps").Count(ctx)
		if err != nil {
			return err
		}
		if count >= app.Max {
			return account.RefuseAt(refusal.TooManyApps, "", app.Max)
		}
		insert := "INSERT INTO apps (" + columns + ", maker_id) VALUES (" + placeholders + ", $13)"
		err = tx.Run(ctx, "add app", insert, append(valuesOf(added), makerID)...)
		if err == nil && added.BackchannelLogoutURI != "" {
			err = setReceiver(ctx, tx, added)
		}
		if err != nil {
			return catalog.RefusalIfDeleted(err)
		}
		return securitylog.Record(ctx, tx, security.AppCreated.On(added.ID, added.Name, app.Diff(&app.App{}, added)...))
	})
}

// Change locks the app, lets edit modify it, and stores the result. If the transaction is retried, edit runs again.
// A change to the app's Rights revokes all sign-ins at the app.
func (t Table) Change(ctx context.Context, id uuid.UUID, edit func(*app.App) error) error {
	return t.DB.InLockingTx(ctx, id, func(tx *pg.DB) error {
		// Lock first, in a statement of its own. A locking read that had to wait would see the app's new row,
		// but its old row in logout_receivers.
		if err := tx.Run(ctx, "lock app", "SELECT FROM apps WHERE id = $1 FOR NO KEY UPDATE", id); err != nil {
			return err
		}
		edited, err := Table{tx}.Find(ctx, id)
		if edited == nil {
			return orMissing(err)
		}
		before := *edited
		if err := edit(edited); err != nil {
			return err
		}
		err = tx.Run(ctx, "change app", "UPDATE apps SET ("+columns+") = ("+placeholders+") WHERE id = $1", valuesOf(edited)...)
		if err == nil && edited.BackchannelLogoutURI != before.BackchannelLogoutURI {
			err = setReceiver(ctx, tx, edited)
		}
		if err == nil {
			err = securitylog.Record(ctx, tx, app.EventsOf(&before, edited)...)
		}
		if err != nil || edited.Rights == before.Rights {
			return catalog.RefusalIfDeleted(err)
		}
		return tx.Run(ctx, "end app's sign-ins", "DELETE FROM tokens WHERE app_id = $1", id)
	})
}

// orMissing returns err, or the refusal NoSuchApp if err is nil.
func orMissing(err error) error {
	if err != nil {
		return err
	}
	return account.Refuse(refusal.NoSuchApp, "id")
}

// Delete removes the app and revokes its sign-ins. The app still gets the logout notices for them.
func (t Table) Delete(ctx context.Context, id uuid.UUID) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		deleted, err := Table{tx}.find(ctx, id, "FOR UPDATE OF apps")
		if deleted == nil {
			return orMissing(err)
		}
		if err := tx.Run(ctx, "delete app", "DELETE FROM apps WHERE id = $1", id); err != nil {
			return err
		}
		return securitylog.Record(ctx, tx, security.AppDeleted.On(id, deleted.Name, app.Diff(deleted, &app.App{})...))
	})
}
