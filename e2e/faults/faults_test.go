//go:build faults

// Package faults runs real processes through crashes, failovers, a pooler and a restore. Run it with `make faults`.
package faults

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/private"
	. "flsusers/server/apitest"
)

func TestNothingIsLostThroughFaults(t *testing.T) {
	program, primary := Build(t), newPrimary(t)
	standby := primary.newSynchronousStandby()
	url := "postgres://fls@" + standby.address() + "," + primary.address() + "/fls?sslmode=disable"
	ports := []string{FreePort(t), FreePort(t)}
	serve := func(i int) *Process {
		return program.Serve(t, "--demo", "--database-url", url, "--listen", "127.0.0.1:"+ports[i], "--drain", "2s", "--log-level", "warn")
	}
	replicas := []*Process{serve(0), serve(1)}
	tr := startTraffic(t, replicas[0].Client, replicas[1].Client)
	tr.awaitService()

	tr.enter("kill -9")
	must(t, replicas[0].Kill())
	_ = replicas[0].Wait()
	tr.await(1, 200, 150)
	replicas[0] = serve(0)
	tr.awaitService()

	tr.enter("graceful stop")
	replicas[1].Stop()
	tr.await(0, 200, 150)
	replicas[1] = serve(1)
	tr.awaitService()

	tr.enter("crash")
	primary.crash()
	tr.await(0, 503, 10)
	Equal(t, []int{replicas[0].Get("/readyz").Status, replicas[0].Get("/healthz").Status}, []int{503, 200})
	primary.start()
	tr.awaitService()

	tr.enter("failover")
	primary.crash()
	tr.await(1, 503, 10)
	run(t, "pg_ctl", "promote", "--pgdata", standby.dir)
	tr.awaitService()

	Equal(t, tr.settle(url), nil)
	outcomes := map[string]map[int]int{}
	for _, w := range tr.writes {
		if outcomes[w.phase] == nil {
			outcomes[w.phase] = map[int]int{}
		}
		outcomes[w.phase][w.status]++
	}
	t.Log("answers by phase and status:", outcomes)
	Equal(t, slices.Collect(maps.Keys(outcomes["graceful stop"])), []int{200})
}

func TestTheCheckerCatchesAPlantedLoss(t *testing.T) {
	url := "postgres://fls@" + newPrimary(t).address() + "/fls?sslmode=disable"
	tr := startTraffic(t, Build(t).Serve(t, "--demo", "--database-url", url).Client)
	tr.awaitService()
	Equal(t, tr.settle(url), nil)

	// The last update vanishes whole, as in a failover to a standby that lagged: row and history still agree.
	_, err := dbtest.Open(t, url).ExecContext(t.Context(), `WITH lost AS (
			DELETE FROM user_history WHERE user_id = ?0 AND version = (SELECT version FROM users WHERE id = ?0) RETURNING fields
		) UPDATE users SET version = version - 1, remarks = fields -> 0 ->> 'before' FROM lost WHERE id = ?0`, tr.users[0])
	must(t, err)
	faults := strings.Join(tr.settle(url), "\n")
	Contains(t, faults, "lost: ", "subscriber: ")
	Lacks(t, faults, "replay: ", "gap: ")
}

func TestBehindPgBouncerAsAnOrdinaryOwner(t *testing.T) {
	program := Build(t)
	url := "postgres://fls@" + newPrimary(t).newPooler() + "/fls?sslmode=disable&default_query_exec_mode=exec"
	first, second := program.Serve(t, "--demo", "--database-url", url), program.Serve(t, "--demo", "--database-url", url)
	tr := startTraffic(t, first.Client, second.Client)
	tr.awaitService()

	exports, _ := filepath.Abs("../../cmd/flsusers/internal/importer/testdata")
	Contains(t, program.Run(t, "", "import", "--database-url", url, "--clubs", exports+"/clubs.csv", "--users", exports+"/users.csv"), "Users: 2 new")
	Contains(t, program.Run(t, "a new secret", "admin", "set-password", "--database-url", url, "--user-name", "pilot"), "0 ")
	pilot := second.WithToken(first.SignIn("pilot", "a new secret").Text("data.result.token"))
	Equal(t, pilot.Do("PUT", "/api/v1/users/changepassword", `{"OldPassword":"a new secret","NewPassword":"another secret"}`).Status, 200)
	whole := first.User(Sample)
	whole["userName"] = "every column"
	Equal(t, first.Update(Pilot, whole).Outcome(), "ok")
	Equal(t, second.User(Pilot), whole)
	Equal(t, first.Do("POST", "/api/v1/users/page", `{"SearchFilter":{"UserName":"PRÄS"},"Sorting":{"ClubName":"asc"}}`).Get("Items.*.UserName"), []string{"präsident"})
	Equal(t, first.Do("DELETE", "/api/v1/users/"+Pilot, "").Status, 200)
	Equal(t, first.GraphQL(`{ viewer { history { nodes { action } } } }`, nil).Get("data.viewer.history.nodes.*.action"), []string{"CREATED"})

	Equal(t, tr.settle(url), nil)
	Equal(t, slices.IndexFunc(tr.writes, func(w write) bool { return w.version == 0 }), -1, "the first update that failed")
	var indexed bool
	must(t, dbtest.Open(t, url).NewRaw("SELECT to_regclass('users_search') IS NOT NULL").Scan(t.Context(), &indexed))
	Equal(t, indexed, true, "an ordinary owner gets the search index")
}

// TestBackupAndRestore follows docs/backup.md: from the private database to another cluster, to a new private one, and as a copy of its directory.
func TestBackupAndRestore(t *testing.T) {
	program, dir := Build(t), OpenDir(t)
	const everything = `{ users { nodes { id version createdAt ` + UserFields + ` history { nodes { at action fields { before after } } } } } }`
	service := program.Serve(t, "--demo", "--data-dir", dir)
	Equal(t, service.Update(Pilot, Vars{"remarks": "kept\r\n🛩"}).Outcome(), "ok")
	want, cursor := service.GraphQL(everything, nil).Body, service.GraphQL(`{ changeCursor }`, nil).Get("data.changeCursor")

	dump := filepath.Join(OpenDir(t), "flsusers.dump")
	Contains(t, program.Run(t, "", "backup", dump, "--data-dir", dir), "0 Saved 5 users")
	service.Stop()

	url := "postgres://fls@" + newPrimary(t).address() + "/fls?sslmode=disable"
	Contains(t, program.Run(t, "", "restore", dump, "--database-url", url), "0 Restored 5 users")
	restored := program.Serve(t, "--demo", "--database-url", url)
	Equal(t, restored.GraphQL(everything, nil).Body, want)
	const subscription = `subscription($after: Cursor) { userChanged(after: $after) { change { version } } }`
	Equal(t, restored.SSE(subscription, Vars{"after": cursor}).Next().Outcome(), "CURSOR_EXPIRED")
	stream := restored.SSE(subscription, nil)
	Equal(t, restored.Update(Pilot, Vars{"roleIds": []string{FirstRole}}).Outcome(), "ok")
	Equal(t, stream.Next().Get("data.userChanged.change.version"), 3)

	fresh := OpenDir(t)
	service = program.Serve(t, "--data-dir", fresh)
	Contains(t, program.Run(t, "", "restore", dump, "--data-dir", fresh), "0 Restored 5 users")
	service.Stop()
	Equal(t, program.Serve(t, "--demo", "--data-dir", fresh).GraphQL(everything, nil).Body, want)

	copied := filepath.Join(OpenDir(t), "copy")
	must(t, exec.CommandContext(t.Context(), "cp", "-a", dir, copied).Run())
	Equal(t, program.Serve(t, "--demo", "--data-dir", copied).GraphQL(everything, nil).Body, want)
}

func TestABackupFromAStandby(t *testing.T) {
	program, primary, dump := Build(t), newPrimary(t), filepath.Join(OpenDir(t), "flsusers.dump")
	service := program.Serve(t, "--demo", "--database-url", "postgres://fls@"+primary.address()+"/fls?sslmode=disable")
	standby := "postgres://fls@" + primary.newSynchronousStandby().address() + "/fls?sslmode=disable"

	output := program.Run(t, "", "backup", dump, "--database-url", standby)
	Equal(t, output[:2], "0 ", output)
	Contains(t, output, "Saved 5 users", "could not be recorded")
	Equal(t, service.GraphQL(`{ service { lastBackupAt } }`, nil).Get("data.service"), Vars{"lastBackupAt": nil})
	Contains(t, program.Run(t, "", "restore", dump, "--data-dir", OpenDir(t)), "0 Restored 5 users")
}

// Two new clusters hand out the same transaction ids, so those alone cannot tell a restore.
func TestADumpOfANewInstallationRestoredIntoANewCluster(t *testing.T) {
	program, dump := Build(t), filepath.Join(filepath.Dir(newPlace(t).dir), "flsusers.dump")
	urlOf := func(c *cluster) string { return "postgres://fls@" + c.address() + "/fls?sslmode=disable" }
	first, second := newPrimary(t), newPrimary(t)
	service := program.Serve(t, "--demo", "--database-url", urlOf(first))
	cursor := service.GraphQL(`{ changeCursor }`, nil).Get("data.changeCursor")
	Equal(t, service.Act("deleteUser", Vars{"id": Pilot}).Outcome(), "ok")
	Equal(t, service.Act("eraseUser", Vars{"id": Pilot}).Outcome(), "ok")
	run(t, "pg_dump", "--format=custom", "--file="+dump, urlOf(first))
	installed := func(c *cluster) string { return run(t, "psql", "-Atc", "SELECT xmin FROM installation", urlOf(c)) }
	for run(t, "psql", "-Atc", "SELECT txid_snapshot_xmax(txid_current_snapshot()) < "+installed(first), urlOf(second)) == "t" {
		second.sql("SELECT txid_current()")
	}
	run(t, "pg_restore", "--no-owner", "--no-comments", "--single-transaction", "--dbname="+urlOf(second), dump)
	Equal(t, installed(second), installed(first), "the case that this test is about")

	restored := program.Serve(t, "--demo", "--database-url", urlOf(second))
	const subscription = `subscription($after: Cursor) { userChanged(after: $after) { change { userId version } } }`
	stream := restored.SSE(subscription, nil)
	for version := 2; version < 12; version++ {
		Equal(t, restored.Update(Sample, Vars{"remarks": strings.Repeat("x", version)}).Outcome(), "ok")
		Equal(t, stream.Next().Get("data.userChanged.change"), Vars{"userId": Sample, "version": version})
	}
	Equal(t, restored.SSE(subscription, Vars{"after": cursor}).Next().Outcome(), "CURSOR_EXPIRED")
}

// TestTheDocumentedBackupRunsAsTyped runs it as an ordinary user, on the private database and behind PgBouncer.
func TestTheDocumentedBackupRunsAsTyped(t *testing.T) {
	manual, err := os.ReadFile("../../docs/backup.md")
	must(t, err)
	line := regexp.MustCompile(`(?m)^flsusers backup [^#\n]*`).Find(manual)
	bin, err := private.Binaries(t.Context())
	must(t, err)
	program, home := Build(t), OpenDir(t)
	must(t, os.Chmod(home, 0o777))
	pooled := "postgres://fls@" + newPrimary(t).newPooler() + "/fls?sslmode=disable&default_query_exec_mode=exec"
	for _, url := range []string{"", pooled} {
		shell := unprivileged(t, "sh", "-c", string(line)+` && pg_restore --list flsusers.dump && psql -c '' "$(flsusers dump-url)"`)
		shell.Dir = home
		shell.Env = []string{"HOME=" + home, "DATABASE_URL=" + url, "PATH=" + filepath.Dir(program.Path) + ":" + bin + ":" + os.Getenv("PATH")}
		program.Prepare = func(cmd *exec.Cmd) { cmd.Env, cmd.SysProcAttr = shell.Env, shell.SysProcAttr }
		Contains(t, program.Run(t, "long enough", "admin", "create", "--club", "Club", "--user-name", "chief", "--email", "a@example.org"), "0 ")
		service := program.Serve(t)
		output, err := shell.CombinedOutput()
		Equal(t, err, nil, string(output))
		Contains(t, string(output), "TABLE DATA public users")
		for range 8 {
			Equal(t, service.GraphQL(`{ viewer { id } }`, nil).Outcome(), "UNAUTHENTICATED", "the dump has left no setting in the pool")
		}
		service.Stop()
	}
}
