package security_test

import (
	"strings"
	"testing"

	"flsusers/server"
	. "flsusers/server/apitest"
)

func TestABackupIsOverdueAfterThreeDays(t *testing.T) {
	t.Parallel()
	api := Start(t)
	read := func(c Client) Vars {
		return decode[Vars](t, c.GraphQL(`{ service { lastBackupAt isBackupOverdue } }`, nil), "data.service")
	}
	unknown := Vars{"lastBackupAt": nil, "isBackupOverdue": false}
	Equal(t, read(api.Client), unknown, "there has never been one")
	Contains(t, api.Metrics(), "\nflsusers_last_backup_timestamp_seconds 0\n")

	for age, isOverdue := range map[string]bool{"71 hours": false, "73 hours": true} {
		execute(api, "UPDATE installation SET last_backup_at = now() - ?::interval", age)
		Equal(t, read(api.Client)["isBackupOverdue"], isOverdue, age)
	}
	execute(api, "UPDATE installation SET last_backup_at = to_timestamp(1000000000)")
	Equal(t, read(api.Client), Vars{"lastBackupAt": "2001-09-09T01:46:40Z", "isBackupOverdue": true})
	Contains(t, api.Metrics(), "\nflsusers_last_backup_timestamp_seconds 1e+09\n")
	Equal(t, []Vars{read(api.As(ClubAdmin)), read(api.As(Pilot)), read(api.WithToken(""))}, []Vars{unknown, unknown, unknown})
}

func TestTheStatusShowsFlagsAndWaitingMail(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	mail.URL = strings.Replace(mail.URL, "ecret", "wrong", 1)
	api := Start(t, mail.Use, func(c *server.Config) { c.Rules.Hardened = true })
	const query = `{ service { status { isHardened isStrict waitingMails oldestMailAt } } }`
	api.NewApp(nil) // Its alert is not counted.
	Equal(t, api.GraphQL(query, nil).Get("data.service.status"),
		Vars{"isHardened": true, "isStrict": false, "waitingMails": 0, "oldestMailAt": nil})

	must(api.Client, "inviteUser", Vars{"id": Pilot})
	must(api.Client, "inviteUser", Vars{"id": ClubAdmin})
	queuedAt := api.As(Pilot).GraphQL(`{ viewer { deliveries { at } } }`, nil).Get("data.viewer.deliveries.0.at")
	strict := Serve(t, api.DatabaseURL, func(c *server.Config) { c.Rules.Strict = true })
	Equal(t, strict.GraphQL(query, nil).Get("data.service.status"),
		Vars{"isHardened": false, "isStrict": true, "waitingMails": 2, "oldestMailAt": queuedAt})
}
