//go:build unix

package db_test

import (
	"path/filepath"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/internal/oidc/logouttest"
	. "flsusers/server/apitest"
)

func TestLogoutNoticesSurviveABackup(t *testing.T) {
	t.Parallel()
	api, file := Start(t), filepath.Join(t.TempDir(), "flsusers.dump")
	app, browser := logouttest.NewApp(api.Client, nil), api.As(ClubAdmin)
	waiting, live := logouttest.SignInOf(app.TokensFor(api.As(Pilot).Token)), logouttest.SignInOf(app.TokensFor(browser.Token))
	api.SQL("UPDATE logout_receivers SET due_at = 'infinity' RETURNING 1") // As if the app had asked us to wait.
	Equal(t, api.Update(Pilot, Vars{"accountState": 10}).Outcome(), "ok")
	Equal(t, backupSiteAt(t, api.DatabaseURL).backUp(file), "5 <nil>")

	target := backupSiteAt(t, dbtest.Empty(t))
	Equal(t, target.restore(file), "5 <nil>")
	Equal(t, target.ask("SELECT string_agg(sign_in_id::text, ' ') FROM logout_notices"), waiting)
	restored := Serve(t, target.URL)
	// A sign-in that has come through the backup still ends with its browser, and is reported.
	Equal(t, restored.WithToken(browser.Token).GraphQL(`mutation { signOut(atApps: true) { signedOut } }`, nil).Outcome(), "ok")
	target.run("UPDATE logout_receivers SET due_at = now()")
	app.Await(waiting, live)
}
