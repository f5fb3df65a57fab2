package db_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"flsusers/db/dbtest"
	"flsusers/db/private"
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
		if dump != "testdata/format-1.sql" {
			expectAccountsInMidLife(t, api)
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
	api.SQL("UPDATE codes SET hash = sha256('recorded'), expires_at = 'infinity' RETURNING 1")
	invited := api.NewUser("invited", Vars{"emailConfirmed": false})
	api.SQL("INSERT INTO mail_queue (user_id, kind, address, link) SELECT id, 'INVITATION', notification_email, '' FROM users " +
		"WHERE id = '" + invited + "' RETURNING 1")
}

// recordFormat fills a database in every way, with every kind of row.
func recordFormat(t *testing.T) {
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
	recordAccountsInMidLife(t, api)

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
