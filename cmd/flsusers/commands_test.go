//go:build unix

package main_test

import (
	"crypto/x509"
	"encoding/pem"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

// TestCommands runs the built program as its users do.
func TestCommands(t *testing.T) {
	program := Build(t)
	for name, test := range map[string]func(*testing.T, Program){
		"the demo as this user":                 testDemo,
		"the demo as an ordinary user":          testDemoAsOrdinaryUser,
		"data lasts":                            testDataLasts,
		"a club moves in":                       testMovingIn,
		"backup and restore":                    testBackupAndRestore,
		"a backup of nothing":                   testBackupOfTheWrongDatabase,
		"a URL for pg_dump":                     testDumpURL,
		"backups through pipes":                 testBackupThroughPipes,
		"streams that fail":                     testStreamsThatFail,
		"interrupted backups":                   testInterruptedBackups,
		"URLs that only the service reads":      testURLsForBackups,
		"a certificate that the system trusts":  testBackupWithVerifiedTLS,
		"no password on a command line":         testNoPasswordOnACommandLine,
		"a refusal leaves no database":          testRefusalLeavesNoDatabase,
		"where to sign in":                      testWhereToSignIn,
		"compose passes on every setting":       testComposeFile,
		"refusals":                              testRefusals,
		"a hostile environment":                 testEnvironment,
		"a long migration":                      testProbesDuringAMigration,
		"mail settings":                         testMailSettings,
		"mail through a kill":                   testMailThroughAKill,
		"TLS, metrics and traces":               testOperatorsFlags,
		"backups are recorded":                  testBackupsAreRecorded,
		"a backup that cannot record itself":    testABackupThatCannotRecordItself,
		"a backup from before the security log": testABackupFromBeforeTheSecurityLog,
		"commands are recorded":                 testCommandsAreRecorded,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, program)
		})
	}
}

func testDemo(t *testing.T, program Program) {
	temp, prepare := OpenDir(t), program.Prepare
	Equal(t, os.Chmod(temp, 0o777), nil)
	program.Prepare = func(cmd *exec.Cmd) {
		if cmd.Env = append(cmd.Env, "TMPDIR="+temp); prepare != nil {
			prepare(cmd)
		}
	}
	service := program.Serve(t, "--demo")
	curl := regexp.MustCompile(`curl .*`).FindString(service.Output.String())
	output, err := exec.CommandContext(t.Context(), "sh", "-c", curl).Output()
	Equal(t, []any{string(output), err}, []any{`{"data":{"updateUser":{"user":{"remarks":"Hello","version":2},"userErrors":[]}}}`, nil})
	service.Stop()
	left, _ := os.ReadDir(temp)
	Equal(t, len(left), 0, "the database is thrown away")
}

func testDemoAsOrdinaryUser(t *testing.T, program Program) {
	if os.Geteuid() == 0 {
		const nobody = 65534
		program.Prepare = func(cmd *exec.Cmd) {
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		}
	}
	testDemo(t, program)
}

func testDataLasts(t *testing.T, program Program) {
	dir := filepath.Join(OpenDir(t), "new", "with space")
	service := program.Serve(t, "--demo", "--data-dir", dir)
	Contains(t, program.Run(t, "", "serve", "--demo", "--data-dir", dir, "--listen", "127.0.0.1:0"), "1 ", "in use by another flsusers process")
	for _, ending := range []string{"graceful", "killed"} {
		Equal(t, service.Update(Sample, Vars{"remarks": ending}).Outcome(), "ok")
		if ending == "killed" {
			Equal(t, service.Kill(), nil)
			_ = service.Wait()
		} else {
			service.Stop()
		}
		service = program.Serve(t, "--demo", "--data-dir", dir)
		Equal(t, service.User(Sample)["remarks"], ending)
	}
	service.Stop()
	Contains(t, program.Run(t, "", "serve", "--data-dir", dir, "--listen", "127.0.0.1:0"), "1 ", "this is a demo database")
}

func testMovingIn(t *testing.T, program Program) {
	dir := OpenDir(t)
	run := func(input string, args ...string) string {
		return program.Run(t, input, append(args, "--data-dir", dir)...)
	}
	service := program.Serve(t, "--data-dir", dir)
	Contains(t, service.Output.String(), "the database is empty", "flsusers admin create")
	Equal(t, service.GraphQL(`{ viewer { id } }`, nil).Outcome(), "UNAUTHENTICATED")

	create := []string{"admin", "create", "--club", "First Club", "--user-name", "chief", "--email", "chief@example.org"}
	Contains(t, run("short\n", create...), "1 ", "minimum length of 8")
	Contains(t, run("\uFEFFfirst password\r\n", create...), "0 Created")
	Contains(t, run("first password\n", create...), "1 ", "already has this userName")
	chief := service.WithToken(service.SignIn("chief", "first password").Text("data.result.token"))

	exports, _ := filepath.Abs("internal/importer/testdata")
	importAll := []string{"import"}
	for _, table := range []string{"clubs", "users", "roles", "user-roles"} {
		importAll = append(importAll, "--"+table, filepath.Join(exports, table+".csv"))
	}
	Contains(t, run("", importAll...), "0 ", "Storing users: 2 of 2", "Users: 2 new, 0 already here, 1 deleted and skipped")
	Equal(t, chief.Get("/api/v1/users").Get("*.UserName"), []string{"chief", "élève", "präsident"})

	Contains(t, run("second password", "admin", "set-password", "--user-name", "CHIEF"), "0 Set the password")
	Equal(t, chief.Get("/api/v1/users").Status, 401)
	service.Stop()

	Contains(t, run("third password", "admin", "set-password", "--user-name", "élève"), "0 ", "--activate")
	Contains(t, run("third password", "admin", "set-password", "--user-name", "élève", "--activate"), "0 ")
	Contains(t, run("third password", "admin", "set-password", "--user-name", "nobody"), "1 ", "no user named")
	Contains(t, run("", "serve", "--demo", "--listen", "127.0.0.1:0"), "1 ", "holds real data")
	service = program.Serve(t, "--data-dir", dir)
	Equal(t, service.SignIn("chief", "second password").Outcome(), "ok")
	pupil := service.WithToken(service.SignIn("élève", "third password").Text("data.result.token"))

	pupil.TurnOnSecondFactor("third password")
	Contains(t, run("password", "admin", "set-password", "--user-name", "élève", "--harden"), "1 ", "too common")
	Contains(t, run("third password", "admin", "set-password", "--user-name", "élève"), "0 ", "--remove-second-factor")
	Equal(t, service.SignIn("élève", "third password").Outcome(), "SECOND_FACTOR_REQUIRED code")
	Contains(t, run("third password", "admin", "set-password", "--user-name", "élève", "--remove-second-factor"), "0 ")
	Equal(t, service.SignIn("élève", "third password").Outcome(), "ok")
}

func testRefusals(t *testing.T, program Program) {
	Contains(t, program.Run(t, "", "--version"), "0 flsusers ")
	Contains(t, program.Run(t, "", "version"), "0 flsusers ")
	Contains(t, program.Run(t, "", "help"), "0 Usage: flsusers <command>")
	Contains(t, program.Run(t, "", "help", "admin", "create"), "0 Usage: flsusers admin create")
	unmade := filepath.Join(OpenDir(t), "unmade")
	Contains(t, program.Run(t, "", "serve", "--data-dir", unmade, "--cors-origin", "example.org"), "--cors-origin", "is no origin")
	_, err := os.Stat(unmade)
	Equal(t, os.IsNotExist(err), true, "no database is made for a command that is refused")
	Contains(t, program.Run(t, "", "serve", "--help"), "0 ", "$FLSUSERS_CORS_ORIGIN", "$DATABASE_URL")
	Contains(t, program.Run(t, "", "migrate", "--database-url", dbtest.Empty(t)), "0 The database is up to date")
	Contains(t, program.Run(t, "", "serve", "--demo", "--listen", ":0"), "1 ", "only on a loopback address")
	Contains(t, program.Run(t, "", "serve", "--tls-cert", "a"), "--tls-key")
	Contains(t, program.Run(t, "", "migrate", "--database-url", "postgres:///a", "--data-dir", "b"), "1 ", "not both")
}

func testOperatorsFlags(t *testing.T, program Program) {
	var traces Log
	collector := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { _, _ = io.Copy(&traces, r.Body) }))
	defer collector.Close()
	program.Prepare = func(cmd *exec.Cmd) { cmd.Env = append(cmd.Env, "OTEL_EXPORTER_OTLP_ENDPOINT="+collector.URL) }

	// httptest has a certificate for 127.0.0.1, and a client that trusts it.
	donor := httptest.NewUnstartedServer(nil)
	donor.EnableHTTP2 = true
	donor.StartTLS()
	defer donor.Close()
	key, err := x509.MarshalPKCS8PrivateKey(donor.TLS.Certificates[0].PrivateKey)
	file := filepath.Join(t.TempDir(), "tls.pem")
	Equal(t, errors.Join(err, os.WriteFile(file, append(
		pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: donor.Certificate().Raw}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...), 0o600)), nil)

	service := program.Serve(t, "--demo", "--database-url", dbtest.Empty(t), "--log-format", "json",
		"--tls-cert", file, "--tls-key", file, "--metrics-listen", "127.0.0.1:0")
	metrics := NewClient(t, regexp.MustCompile(`Metrics +(\S+)`).FindStringSubmatch(service.Output.String())[1], "")
	service.HTTP = donor.Client()
	Contains(t, service.URL, "https://")
	stream := service.SSE(`subscription { userChanged { change { door } } }`, nil)
	Equal(t, service.Do("DELETE", "/api/v1/users/"+Pilot, "").Status, 200)
	Equal(t, stream.Next().Get("data.userChanged.change.door"), "REST")
	stream.Close()
	Equal(t, NewClient(t, service.URL, "").Get("/healthz").Status, 0, "this client does not trust the certificate")
	Eventually(t, "both have ended", func() bool {
		return strings.Contains(metrics.Get("").Body, `operation="userChanged"`) && strings.Contains(service.Output.String(), "TLS handshake")
	})
	Contains(t, metrics.Get("").Body, `flsusers_request_duration_seconds_count{door="rest",operation="deleteUser"} 1`)
	Lacks(t, metrics.Get("").Body, `flsusers_request_duration_seconds_count{door="graphql",operation="userChanged"}`)
	Lacks(t, regexp.MustCompile(`.*TLS handshake.*`).FindString(service.Output.String()), "127.0.0.1")
	service.Stop()
	Contains(t, service.Output.String(), `"msg":"request"`)
	Contains(t, traces.String(), "DELETE /api/v1/users/{userId}", "graphql deleteUser", "sql write user")
}

func testEnvironment(t *testing.T, program Program) {
	collector := httptest.NewServer(http.NotFoundHandler())
	defer collector.Close()
	for _, variables := range [][]string{
		{"PGCHANNELBINDING=require", "PGSERVICE=x", "PGOPTIONS=-c search_path=none", "OTEL_TRACES_EXPORTER=None"},
		{"PGTARGETSESSIONATTRS=standby", "OTEL_RESOURCE_ATTRIBUTES=a=b,", "OTEL_EXPORTER_OTLP_ENDPOINT=" + collector.URL},
	} {
		program.Prepare = func(cmd *exec.Cmd) { cmd.Env = append(cmd.Env, variables...) }
		service := program.Serve(t, "--demo", "--listen", "0")
		Contains(t, service.URL, "http://127.0.0.1:")
		Equal(t, service.Update(Pilot, Vars{"remarks": "x"}).Outcome(), "ok", variables)
		service.Stop()
	}
}

func testProbesDuringAMigration(t *testing.T, program Program) {
	url := dbtest.Empty(t)
	otherMigration, err := dbtest.Open(t, url).BeginTx(t.Context(), nil)
	Equal(t, err, nil)
	_, err = otherMigration.ExecContext(t.Context(), "SELECT pg_advisory_xact_lock(hashtext('flsusers migrations'))")
	Equal(t, err, nil)
	address := "127.0.0.1:" + FreePort(t)
	go func() {
		early := NewClient(t, "http://"+address, "")
		Eventually(t, "it is alive", func() bool { return early.Get("/healthz").Status == 200 })
		Equal(t, early.Get("/readyz").Status, 503)
		Equal(t, otherMigration.Rollback(), nil)
	}()
	Equal(t, program.Serve(t, "--database-url", url, "--listen", address).Get("/readyz").Status, 200)
}
