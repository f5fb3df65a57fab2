package db_test

import (
	"crypto/sha512"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"flsusers/db/dbtest"
	"flsusers/db/private"
	"flsusers/internal/password"
	. "flsusers/server/apitest"
)

// At a release with a new migration, run `go test ./db -run Formats -record` and commit the two new files. Never change old ones.
var record = flag.Bool("record", false, "add a dump of today's storage format to testdata")

const everything = `query($deleted: UUID!) {
	clubs { id name } roles { id key name }
	users(orderBy: {field: ROLE_NAMES}) { nodes { ...whole } }
	found: users(search: "STRASSE") { nodes { id } }
	deleted: user(id: $deleted, includeDeleted: true) { ...whole }
}
fragment whole on User {
	id version createdAt updatedAt deletedAt ` + UserFields + `
	history { nodes { version action at door actorId fields { field before after } } }
}`

func TestReleasedFormatsOpenWhole(t *testing.T) {
	t.Parallel()
	if *record {
		recordFormat(t)
	}
	dumps, _ := filepath.Glob("testdata/format-*.sql")
	Equal(t, len(dumps) > 0, true)
	for _, dump := range dumps {
		script, scriptErr := os.ReadFile(dump)
		want, wantErr := os.ReadFile(strings.TrimSuffix(dump, "sql") + "json")
		url := dbtest.Empty(t)
		conn, err := pgx.Connect(t.Context(), url)
		if err := errors.Join(scriptErr, wantErr, err); err != nil {
			t.Fatal(err)
		}
		_, loadErr := conn.Exec(t.Context(), string(script))
		_, migrateErr := dbtest.Open(t, url).Migrate(t.Context())
		if err := errors.Join(loadErr, migrateErr, conn.Close(t.Context())); err != nil {
			t.Fatal(dump, err)
		}

		api := Serve(t, url)
		Equal(t, api.GraphQL(everything, Vars{"deleted": OtherAdmin}).Get(""), Answer{Body: string(want)}.Get(""), dump)
		Equal(t, api.SignIn("präsident", "Grüezi mitenand").Outcome(), "ok", "an imported hash")
		Equal(t, api.SignIn("pilot", "set before the dump").Outcome(), "ok", "an Argon2id hash")
		Equal(t, api.SignIn("blocked", "any").Outcome(), "FORBIDDEN")
		Equal(t, api.Update(Pilot, Vars{"userName": "ÉLÈVE"}).Outcome(), "TAKEN input.userName")
		Equal(t, api.Update(Sample, Vars{"remarks": "after the migration"}, "expectedVersion: 2").Outcome(), "ok")
		format, _ := strconv.Atoi(regexp.MustCompile(`[0-9]+`).FindString(dump))
		if format >= 4 {
			expectAccountsInMidLife(t, api)
		}
		if format >= 10 {
			expectGuardedAccount(t, api)
		}
		if format >= 20 {
			expectProgramsAndApps(t, api)
		}
		if format >= 27 {
			expectClubsAndOversight(t, api)
		}
	}
}

// expectAccountsInMidLife finds what recordAccountsInMidLife has left.
func expectAccountsInMidLife(t *testing.T, api *API) {
	deleted := api.GraphQL(`{ users(filter: {deleted: true}, orderBy: {field: CREATED_AT}) { nodes { canRestore } } }`, nil)
	Equal(t, deleted.Get("data.users.nodes.*.canRestore"), []bool{true, false}, "the second one is erased")
	Equal(t, api.Act("resetPassword", Vars{"id": Pilot, "code": "recorded", "newPassword": "set after the dump"}).Outcome(), "ok")

	mail := StartMailServer(t, "smtp")
	Serve(t, api.DatabaseURL, mail.Use)
	invited := api.GraphQL(`{ userByName(userName: "invited") { id } }`, nil).Text("data.userByName.id")
	Equal(t, api.Act("confirmEmail", Vars{"id": invited, "code": mail.Next().Code}).Outcome(), "ok", "a mail that was queued")
}

func recordAccountsInMidLife(t *testing.T, api *API) {
	erased := api.NewUser("erased", nil)
	Equal(t, api.Act("deleteUser", Vars{"id": erased}).Outcome(), "ok")
	Equal(t, api.Act("eraseUser", Vars{"id": erased}).Outcome(), "ok")
	Equal(t, api.Act("createPasswordLink", Vars{"id": Pilot}).Outcome(), "ok")
	api.SQL("UPDATE codes SET hash = sha256('recorded'), expires_at = 'infinity' WHERE purpose = 'HANDED_OVER' RETURNING 1")
	invited := api.NewUser("invited", Vars{"emailConfirmed": false})
	api.SQL("INSERT INTO deliveries (user_id, kind, state, address) VALUES (?, 'INVITATION', 'QUEUED', 'user@example.org') RETURNING 1", invited)
}

const (
	guardedPassword = "gliders need no engine"
	guardedSecret   = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP"
)

// expectGuardedAccount finds what recordGuardedAccount has left.
func expectGuardedAccount(t *testing.T, api *API) {
	script := api.WithToken("fls_read_recorded")
	viewer := script.GraphQL(`{ viewer { locale hasSecondFactor lastSignInAt pendingAddress sessions { name readOnly } deliveries { kind state } } }`, nil)
	Contains(t, viewer.Body, `"locale":"fr","hasSecondFactor":true,"lastSignInAt":"20`, `"pendingAddress":"new@example.org"`,
		`{"name":"nightly","readOnly":true}`, `{"kind":"ADDRESS_REQUEST","state":"SENT"}`, `{"kind":"SECOND_FACTOR_ON","state":"SENT"}`)
	Contains(t, api.SignIn("guarded", guardedPassword).Outcome(), "SECOND_FACTOR_REQUIRED")
	code := SecondFactor{Secret: guardedSecret}.NextCode()
	Equal(t, api.Act("signIn", Vars{"userName": "guarded", "password": guardedPassword, "code": code}).Outcome(), "ok")
}

func recordGuardedAccount(t *testing.T, api *API) {
	id := api.NewUser("guarded", Vars{"locale": "fr"})
	Equal(t, api.Act("setPassword", Vars{"id": id, "newPassword": guardedPassword}).Outcome(), "ok")
	mailing := Serve(t, api.DatabaseURL, StartMailServer(t, "smtp").Use)
	defer mailing.Server.Close()
	guarded := mailing.WithToken(api.SignIn("guarded", guardedPassword).Text("data.result.token"))
	guarded.TurnOnSecondFactor(guardedPassword)
	guarded.NewAPIToken(guardedPassword, true)
	Equal(t, guarded.Act("requestAddressChange", Vars{"newAddress": "new@example.org", "password": guardedPassword}).Outcome(), "ok")
	Eventually(t, "the mails are sent", func() bool { return api.SQL("SELECT count(*) FROM deliveries WHERE state = 'QUEUED'") == "0" })

	// The secrets become known ones, and nothing expires.
	hash := sha512.Sum512_256([]byte("fls_read_recorded"))
	api.SQL("UPDATE tokens SET hash = ?, expires_at = '9999-01-01' WHERE kind = 'API_TOKEN' RETURNING 1", hash[:])
	api.SQL("UPDATE second_factors SET secret = ?, last_step = 0 RETURNING 1", guardedSecret)
	api.SQL("UPDATE codes SET expires_at = '9999-01-01' RETURNING 1")
	api.SQL("UPDATE deliveries SET expires_at = '9999-01-01' WHERE expires_at IS NOT NULL RETURNING 1")
}

func createWithRetryKey(api *API) Answer {
	const body = `{"query": "mutation { result: createUser(input: {userName: \"once\", friendlyName: \"Once\", notificationEmail: \"once@example.org\"}) { userErrors { code } } }"}`
	return api.Do("POST", "/graphql", body, "Content-Type", "application/json", "Idempotency-Key", "recorded")
}

// expectProgramsAndApps finds what recordProgramsAndApps has left.
func expectProgramsAndApps(t *testing.T, api *API) {
	found := api.GraphQL(`{ users(search: "nr-007") { nodes { remarks memberNumber roles { name isCustom } } } webhooks { url isPaused } }`, nil)
	Contains(t, found.Body, `"memberNumber":"NR-007","roles":[{"name":"Tow pilot","isCustom":true}]`, `[{"url":"https://hook.invalid/","isPaused":false}]`)
	Equal(t, createWithRetryKey(api).Header.Get("Idempotent-Replayed"), "true")

	secrets := strings.Fields(found.Text("data.users.nodes.0.remarks"))
	app := App{Client: NewClient(t, api.URL, ""), ID: secrets[0], Secret: secrets[1]}
	tokens := app.Post("/oidc/token", "grant_type", "refresh_token", "refresh_token", secrets[2])
	Contains(t, app.UserInfo(tokens).Body, `"preferred_username":"numbered"`, `"email_verified":true`)
	Contains(t, app.Get("/oidc/keys").Body, secrets[3])
	Contains(t, api.WithToken(secrets[4]).GraphQL(`{ viewer { sessions { membersOnly } } }`, nil).Body, `"membersOnly":true`)

	sessions := api.GraphQL(`{ userByName(userName: "numbered") { sessions { id kind appName browserSessionId } } }`, nil)
	var browserID, atAppsBrowserID any
	for _, session := range sessions.Get("data.userByName.sessions").([]any) {
		if session := session.(Vars); session["appName"] != nil {
			atAppsBrowserID = session["browserSessionId"]
		} else if session["kind"] == "SIGN_IN" {
			browserID = session["id"]
		}
	}
	Equal(t, atAppsBrowserID, browserID, "the sign-in at the app belongs to the session that has made it")
	Equal(t, api.Act("endSession", Vars{"id": browserID, "withApps": true}).Outcome(), "ok")
	Equal(t, app.UserInfo(tokens).Status, 401)
}

func recordProgramsAndApps(t *testing.T, api *API) {
	role := api.Act("createRole", Vars{"name": "Tow pilot"}, "role { id }").Text("data.result.role.id")
	id := api.NewUser("numbered", Vars{"memberNumber": "NR-007", "roleIds": []string{role}})
	Equal(t, api.Act("setPassword", Vars{"id": id, "newPassword": guardedPassword}).Outcome(), "ok")
	api.SQL(`INSERT INTO proved_addresses SELECT id, sha256(convert_to(notification_email, 'UTF8')), sha256(convert_to(email_key, 'UTF8'))
		FROM users WHERE id = ? RETURNING 1`, id)
	member := api.WithToken(api.SignIn("numbered", guardedPassword).Text("data.result.token"))
	script := member.Act("createApiToken", Vars{"name": "sync", "password": guardedPassword, "membersOnly": true}, "token")
	app := api.NewApp(nil)
	secrets := []string{
		app.ID, app.Secret, app.TokensFor(member.Token).Text("refresh_token"), app.Get("/oidc/keys").Text("keys.0.kid"), script.Text("data.result.token"),
	}
	Equal(t, api.Update(id, Vars{"remarks": strings.Join(secrets, " ")}).Outcome(), "ok", "the dump has only their hashes otherwise")
	Equal(t, createWithRetryKey(api).Outcome(), "ok")
	Equal(t, api.Act("createWebhook", Vars{"url": "https://hook.invalid/"}).Outcome(), "ok")

	// Nothing expires, and nothing is sent.
	api.SQL("UPDATE tokens SET expires_at = '9999-01-01' WHERE user_id = ? RETURNING 1", id)
	api.SQL("UPDATE retry_keys SET expires_at = '9999-01-01' RETURNING 1")
	api.SQL("UPDATE webhooks SET due_at = '9999-01-01' RETURNING 1")
}

// recordFormat fills a database in every way, with every kind of row.
func recordFormat(t *testing.T) {
	password.RestoreCostForTests() // The dump must hold what a real service stores.
	api := Start(t)
	exports, _ := filepath.Abs("../cmd/flsusers/internal/importer/testdata")
	importAll := []string{"import", "--database-url", api.DatabaseURL}
	for _, table := range []string{"clubs", "users", "roles", "user-roles"} {
		importAll = append(importAll, "--"+table, filepath.Join(exports, table+".csv"))
	}
	Contains(t, Build(t).Run(t, "", importAll...), "Users: 2 new")
	api.NewUser("Ärger", Vars{"friendlyName": "Straße 🛩", "clubId": OtherClub})
	api.Update(Sample, Vars{"remarks": "two\r\nlines\x1b", "personId": nil, "lastPasswordChangeOn": "0001-01-01T00:00:00.0000001-05:30"})
	api.GraphQL(`mutation($id: UUID!) { setPassword(id: $id, newPassword: "set before the dump") { __typename } }`, Vars{"id": Pilot})
	api.Do("DELETE", "/api/v1/users/"+OtherAdmin, "")
	api.SignIn("blocked", "wrong")
	api.SQL("UPDATE password_attempts SET attempts = 5, last_at = 'infinity' RETURNING 1")
	recordGuardedAccount(t, api)
	recordAccountsInMidLife(t, api)
	recordProgramsAndApps(t, api)
	recordClubsAndOversight(t, api)

	bin, binErr := private.Binaries(t.Context())
	script, dumpErr := exec.CommandContext(t.Context(), filepath.Join(bin, "pg_dump"), "--inserts", "--no-owner", "--no-comments", api.DatabaseURL).Output()
	script = regexp.MustCompile(`(?m)^(--.*|\\.*|SET transaction_timeout.*|)\n`).ReplaceAll(script, nil)
	answer, jsonErr := json.MarshalIndent(api.GraphQL(everything, Vars{"deleted": OtherAdmin}).Get(""), "", " ")
	name := "testdata/format-" + api.SQL("SELECT max(version) FROM schema_migrations")
	if _, err := os.Stat(name + ".sql"); err == nil {
		t.Fatal("this format is recorded already")
	}
	if err := errors.Join(binErr, dumpErr, jsonErr, os.WriteFile(name+".sql", script, 0o644), os.WriteFile(name+".json", answer, 0o644)); err != nil {
		t.Fatal(err)
	}
}

func TestAMigrationDoesNotDeadlockWithARunningReplica(t *testing.T) {
	t.Parallel()
	for _, order := range [][2]string{{"tokens", "users"}, {"users", "tokens"}, {"users", "codes"}} {
		url := dbtest.Empty(t)
		script, scriptErr := os.ReadFile("testdata/format-4.sql")
		replica, err := pgx.Connect(t.Context(), url)
		if err := errors.Join(scriptErr, err); err != nil {
			t.Fatal(err)
		}
		_, loadErr := replica.Exec(t.Context(), string(script))
		_, firstErr := replica.Exec(t.Context(), "BEGIN; SELECT FROM public."+order[0])

		store, migrated := dbtest.Open(t, url), make(chan error, 1)
		go func() {
			_, err := store.Migrate(t.Context())
			migrated <- err
		}()
		Eventually(t, "the migration waits", func() (waits bool) {
			const query = "SELECT EXISTS (SELECT FROM pg_locks WHERE pg_backend_pid() = ANY (pg_blocking_pids(pid)))"
			return replica.QueryRow(t.Context(), query).Scan(&waits) == nil && waits
		})
		_, secondErr := replica.Exec(t.Context(), "SELECT FROM public."+order[1]+"; COMMIT")
		Equal(t, fmt.Sprint(errors.Join(loadErr, firstErr, secondErr, replica.Close(t.Context()), <-migrated)), "<nil>", order)
	}
}
