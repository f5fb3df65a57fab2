//go:build unix

package main_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/jackc/pgx/v5"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

// eventsByOperator returns the kinds of the newest events, none of which may name an actor, a device or a request.
func eventsByOperator(api *API, count int) any {
	api.T.Helper()
	const query = `query($count: Int) { securityLog(first: $count) { nodes { kind actorId actorUserName device requestId } } }`
	answer := api.GraphQL(query, Vars{"count": count})
	for _, field := range []string{"actorId", "actorUserName", "device", "requestId"} {
		Equal(api.T, answer.Get("data.securityLog.nodes.*."+field), make([]any, count), field)
	}
	return answer.Get("data.securityLog.nodes.*.kind")
}

func lastBackupAt(api *API) string {
	return api.GraphQL(`{ service { lastBackupAt } }`, nil).Text("data.service.lastBackupAt")
}

func testBackupsAreRecorded(t *testing.T, program Program) {
	api, dir := Start(t), t.TempDir()
	file := filepath.Join(dir, "flsusers.dump")
	fail := func() {
		nowhere := filepath.Join(dir, "missing", "x.dump")
		Contains(t, program.Run(t, "", "backup", nowhere, "--database-url", api.DatabaseURL), "1 flsusers: ")
	}
	fail()
	Equal(t, lastBackupAt(api), "")
	Contains(t, program.Run(t, "", "backup", file, "--database-url", api.DatabaseURL), "0 Saved 5 users")
	succeededAt := lastBackupAt(api)
	fail()
	Equal(t, []any{succeededAt != "", lastBackupAt(api)}, []any{true, succeededAt})
	Equal(t, eventsByOperator(api, 3), []string{"BACKUP_FAILED", "BACKUP_MADE", "BACKUP_FAILED"})
	Lacks(t, api.Metrics(), "\nflsusers_last_backup_timestamp_seconds 0\n")

	target := dbtest.Empty(t)
	Contains(t, program.Run(t, "", "migrate", "--database-url", target), "0 ")
	Contains(t, program.Run(t, "", "backup", file, "--database-url", target), "this database has no users")
	Contains(t, program.Run(t, "", "restore", file, "--database-url", target), "0 Restored 5 users")
	Equal(t, eventsByOperator(Serve(t, target), 2), []string{"BACKUP_RESTORED", "BACKUP_FAILED"})
}

func testABackupThatCannotRecordItself(t *testing.T, program Program) {
	api, file := Start(t), filepath.Join(t.TempDir(), "flsusers.dump")
	name := api.SQL("SELECT current_database()")
	_, err := api.Store.ExecContext(t.Context(), "ALTER DATABASE "+name+" SET default_transaction_read_only = on")
	Equal(t, err, nil)
	output := program.Run(t, "", "backup", file, "--database-url", api.DatabaseURL)
	Equal(t, output[:2], "0 ", output)
	Contains(t, output, "Saved 5 users", "could not be recorded")
	Equal(t, lastBackupAt(api), "")
	Contains(t, program.Run(t, "", "restore", file, "--database-url", dbtest.Empty(t)), "0 Restored 5 users")
}

func testABackupFromBeforeTheSecurityLog(t *testing.T, program Program) {
	url, file := dbtest.Empty(t), filepath.Join(t.TempDir(), "flsusers.dump")
	script, scriptErr := os.ReadFile("../../db/testdata/format-20.sql")
	conn, err := pgx.Connect(t.Context(), url)
	if err := errors.Join(scriptErr, err); err != nil {
		t.Fatal(err)
	}
	_, err = conn.Exec(t.Context(), string(script))
	Equal(t, errors.Join(err, conn.Close(t.Context())), nil)

	saved := program.Run(t, "", "backup", file, "--database-url", url)
	restored := program.Run(t, "", "restore", file, "--database-url", dbtest.Empty(t))
	Contains(t, saved+restored, "0 Saved", "0 Restored")
	Lacks(t, saved+restored, "security log")
}

func testCommandsAreRecorded(t *testing.T, program Program) {
	api, mail := Start(t), StartMailServer(t, "smtp")
	Equal(t, api.Update(Admin, Vars{"locale": "en"}).Outcome(), "ok")
	run := func(args ...string) {
		output := program.Run(t, "gliders need no engine", append(args, "--database-url", api.DatabaseURL)...)
		Equal(t, output[:2], "0 ", args, output)
	}
	club := api.Act("createClub", Vars{"name": "Closed"}, "club { id }").Text("data.result.club.id")
	Equal(t, api.Act("deleteClub", Vars{"id": club}).Outcome(), "ok")
	users := writeCSV(t, []string{"UserId", "ClubId", "Username", "FriendlyName", "NotificationEmail"},
		[]string{Nothing, club, "anna", "Anna", "anna@example.org"})
	run("import", "--update", "--clubs", writeCSV(t, []string{"ClubId", "Clubname"}, []string{club, "Closed"}), "--users", users)
	run("admin", "create", "--club", "New", "--user-name", "chief", "--email", "chief@example.org")
	run("admin", "set-password", "--user-name", "chief")
	run("admin", "replace-key")
	Equal(t, eventsByOperator(api, 5),
		[]string{"SIGNING_KEY_REPLACED", "SET_PASSWORD_RUN", "ADMIN_CREATE_RUN", "CLUB_CREATED", "CLUB_RESTORED"})
	about := api.GraphQL(`{ securityLog(filter: {kinds: ["SET_PASSWORD_RUN", "ADMIN_CREATE_RUN"]}) { nodes { userFriendlyName } } }`, nil)
	Equal(t, about.Get("data.securityLog.nodes.*.userFriendlyName"), []string{"chief", "chief"})

	Serve(t, api.DatabaseURL, mail.Use)
	Contains(t, mail.NextAlert().Text,
		"“chief” became a system administrator (on the command line)",
		"Password of the system administrator “chief” changed (on the command line)")
}
