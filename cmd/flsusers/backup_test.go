//go:build unix

package main_test

import (
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"syscall"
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

// testInterruptedBackups stops backups while their pg_dump waits for a table.
func testInterruptedBackups(t *testing.T, program Program) {
	dir, blocked, free := t.TempDir(), dbtest.Demo(t), dbtest.Demo(t)
	store := dbtest.Open(t, blocked)
	holder, err := store.BeginTx(t.Context(), nil)
	Equal(t, err, nil)
	_, err = holder.ExecContext(t.Context(), "LOCK webhooks")
	Equal(t, err, nil)
	started := 0
	start := func(name string) *exec.Cmd {
		backup := exec.CommandContext(t.Context(), program.Path, "backup", filepath.Join(dir, name), "--database-url", blocked)
		backup.Env = []string{"PATH=" + os.Getenv("PATH")}
		Equal(t, backup.Start(), nil)
		started++
		Eventually(t, "pg_dump waits", func() bool {
			var waiting int
			const query = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
			return store.NewRaw(query).Scan(t.Context(), &waiting) == nil && waiting == started
		})
		return backup
	}
	count := func(pattern string) int {
		matches, _ := filepath.Glob(filepath.Join(dir, pattern))
		return len(matches)
	}

	hangUps := make(chan os.Signal, 1)
	signal.Notify(hangUps, syscall.SIGHUP) // If the tests run under nohup, the backup would otherwise ignore it too.
	hungUp := start("Mon.dump")
	signal.Stop(hangUps)
	Equal(t, hungUp.Process.Signal(syscall.SIGHUP), nil)
	_ = hungUp.Wait()
	Equal(t, []int{hungUp.ProcessState.ExitCode(), count("*")}, []int{1, 0}, "after SIGHUP")

	running, killed := start("Tue.dump"), start("Wed.dump")
	Equal(t, killed.Process.Kill(), nil)
	_ = killed.Wait()
	Equal(t, count(".Wed.dump.*"), 1, "the case that this test is about")
	Equal(t, os.WriteFile(filepath.Join(dir, ".notes.unfinished-1"), []byte("no backup"), 0o600), nil)
	Contains(t, program.Run(t, "", "backup", filepath.Join(dir, "Thu.dump"), "--database-url", free), "Saved 5 users")
	Equal(t, []int{count(".Wed.dump.*"), count(".Tue.dump.*"), count(".notes.*")}, []int{0, 1, 1}, "only the abandoned draft is removed")

	Equal(t, holder.Rollback(), nil)
	Equal(t, running.Wait(), nil)
	Contains(t, program.Run(t, "", "restore", filepath.Join(dir, "Tue.dump"), "--database-url", dbtest.Empty(t)), "0 Restored 5 users")
}
