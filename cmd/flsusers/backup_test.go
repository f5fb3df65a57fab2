//go:build unix

package main_test

import (
	"os"
	"path/filepath"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

// testBackupAndRestore goes from a running private database to a URL, from there to a new private one, and from that, stopped, to another URL.
func testBackupAndRestore(t *testing.T, program Program) {
	const password = "gliders need no engine"
	first, second, file := OpenDir(t), filepath.Join(OpenDir(t), "new"), filepath.Join(t.TempDir(), "club backup.dump")
	created := program.Run(t, password, "admin", "create", "--data-dir", first, "--club", "Club", "--user-name", "chief", "--email", "chief@example.org")
	Contains(t, created[:2], "0 ")
	service := program.Serve(t, "--data-dir", first)
	chief := service.WithToken(service.SignIn("chief", password).Text("data.result.token"))
	factor := chief.TurnOnSecondFactor(password)
	app := chief.NewApp(nil)
	beforeTheBackup := app.TokensFor(chief.Token)
	Equal(t, chief.Update(chief.GraphQL(`{ viewer { id } }`, nil).Text("data.viewer.id"), Vars{"remarks": "kept\r\n\\.\n🛩"}).Outcome(), "ok")
	const everything = `{ users { nodes { id version ` + UserFields + ` history { nodes { at action fields { before after } } } } } }`
	want, keys := chief.GraphQL(everything, nil).Body, app.Get("/oidc/keys").Body

	Contains(t, program.Run(t, "", "backup", file, "--data-dir", first), "0 Saved 1 user")
	service.Stop()
	info, err := os.Stat(file)
	Equal(t, err, nil)
	Equal(t, info.Mode().String(), "-rw-------")
	between, last := dbtest.Empty(t), dbtest.Empty(t)
	for _, step := range [][]string{
		{"restore", "--database-url", between}, {"backup", "--database-url", between},
		{"restore", "--data-dir", second}, {"backup", "--data-dir", second}, {"restore", "--database-url", last},
	} {
		output := program.Run(t, "", append(step, file)...)
		Equal(t, output[:2], "0 ", step, output)
	}
	Contains(t, program.Run(t, "", "restore", file, "--data-dir", second), "1 flsusers: this database has users")

	restored := program.Serve(t, "--database-url", last)
	Equal(t, restored.WithToken(chief.Token).GraphQL(everything, nil).Body, want)
	Contains(t, restored.SignIn("chief", password).Outcome(), "SECOND_FACTOR_REQUIRED")
	signedIn := restored.Act("signIn", Vars{"userName": "chief", "password": password, "code": factor.NextCode()}, "token")
	Equal(t, signedIn.Outcome(), "ok")
	app.URL = restored.URL
	Equal(t, app.UserInfo(app.TokensFor(signedIn.Text("data.result.token"))).Text("preferred_username"), "chief")
	Equal(t, app.Refresh(beforeTheBackup).Status, 200)
	Contains(t, keys, `"kid"`)
	Equal(t, app.Get("/oidc/keys").Body, keys)
}

func testBackupOfTheWrongDatabase(t *testing.T, program Program) {
	dir := t.TempDir()
	file := filepath.Join(dir, "flsusers.dump")
	Contains(t, program.Run(t, "", "backup", file, "--data-dir", filepath.Join(dir, "mistyped")), "1 flsusers: there is no database in")
	Contains(t, program.Run(t, "", "backup", file, "--database-url", dbtest.Empty(t)), "1 flsusers: this database has no users")
	Contains(t, program.Run(t, "", "restore", file, "--data-dir", filepath.Join(dir, "new")), "no such file")
	left, _ := os.ReadDir(dir)
	Equal(t, len(left), 0)
}

func testDumpURL(t *testing.T, program Program) {
	const url = "postgres://fls:why?pool_a=b@db/fls?TimeZone=UTC&connect_timeout=5&statement_timeout=9&pool_max_conns=4"
	Equal(t, program.Run(t, "", "dump-url", "--database-url", url), "0 postgres://fls:why?pool_a=b@db/fls?connect_timeout=5\n")
}
