//go:build upgrade

package upgrade

import (
	"net/url"
	"os/exec"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// TestTheReleaseKeepsItsRulesOnTheNewSchema fails if a migration drops a trigger or a table on which the release relies.
func TestTheReleaseKeepsItsRulesOnTheNewSchema(t *testing.T) {
	database, mail := dbtest.Empty(t), StartMailServer(t, "smtp")
	release := BuildFrom(t, checkOut(t, lastRelease))
	release.Prepare = func(cmd *exec.Cmd) { cmd.Env = append(cmd.Env, "SSL_CERT_FILE="+mail.CertificateFile) }
	process := release.Serve(t, "--demo", "--database-url", database, "--request-timeout", "1m", "--log-level", "warn",
		"--smtp-url", mail.URL, "--mail-from", "fls@example.org")
	defer process.Stop()
	_, err := dbtest.Open(t, database).Migrate(t.Context())
	Equal(t, err, nil)
	old, current := process.Client, Serve(t, database)

	invited := old.NewUser("invited", Vars{"emailConfirmed": false})
	Equal(t, old.Act("inviteUser", Vars{"id": invited}).Outcome(), "ok")
	Equal(t, current.Act("confirmEmail", Vars{"id": invited, "code": mail.Next().Code}).Outcome(), "ok")

	expectEndedLinksToStayEnded(old, current.Client)
	expectAMoveToDropTheNumber(old)
	expectAnErasureToLeaveNothing(old, current)
}

// expectEndedLinksToStayEnded takes each change back, so that a link which is only refused for the moment would work again.
func expectEndedLinksToStayEnded(old, current Client) {
	made := current.Act("createApiToken", Vars{"name": "sync", "password": demo.Password, "membersOnly": true}, "token")
	script := current.WithToken(made.Text("data.result.token"))
	for name, c := range map[string]struct {
		maker        Client
		change, back Vars
	}{
		"a club administrator": {script, Vars{"addRoleIds": ClubAdministrator}, Vars{"removeRoleIds": ClubAdministrator}},
		"a promotion":          {current, Vars{"addRoleIds": WorkflowExecutor}, Vars{"removeRoleIds": WorkflowExecutor}},
		"a move":               {current, Vars{"clubId": OtherClub}, Vars{"clubId": Club}},
		"a lock":               {current, Vars{"accountState": 2}, Vars{"accountState": 1}},
		"no confirmation":      {current, Vars{"emailConfirmed": false}, Vars{"emailConfirmed": true}},
		"a new address":        {current, Vars{"notificationEmail": "new@example.org"}, Vars{"notificationEmail": "user@example.org"}},
	} {
		id := old.NewUser(name, nil)
		link, _ := url.Parse(c.maker.Act("createPasswordLink", Vars{"id": id}, "link").Text("data.result.link"))
		use := Vars{"id": id, "code": link.Query().Get("code")}
		Equal(old.T, old.Act("confirmEmail", use).Outcome(), "ok", name)
		Equal(old.T, old.Update(id, c.change).Outcome(), "ok", name)
		Equal(old.T, old.Update(id, c.back).Outcome(), "ok", name)
		Equal(old.T, current.Act("confirmEmail", use).Outcome(), "INVALID code", name)
	}
}

func expectAMoveToDropTheNumber(old Client) {
	id := old.NewUser("numbered", Vars{"memberNumber": "7"})
	Equal(old.T, old.Update(id, Vars{"clubId": OtherClub}).Outcome(), "ok")
	found := old.GraphQL(`{ users(search: "numbered") { nodes { memberNumber } } }`, nil)
	Equal(old.T, found.Get("data.users.nodes"), []Vars{{"memberNumber": nil}})
}

func expectAnErasureToLeaveNothing(old Client, current *API) {
	rowsIn := func(table string) string {
		return current.SQL("SELECT count(*) FROM "+table+" WHERE user_id = ?", Pilot)
	}
	Equal(old.T, old.Act("createPasswordLink", Vars{"id": Pilot}).Outcome(), "ok")
	Equal(old.T, current.As(Pilot).Act("beginSecondFactor", Vars{"password": demo.Password}).Outcome(), "ok")
	Equal(old.T, []string{rowsIn("deliveries"), rowsIn("second_factors")}, []string{"1", "1"})
	Equal(old.T, old.Act("deleteUser", Vars{"id": Pilot}).Outcome(), "ok")
	Equal(old.T, old.Act("eraseUser", Vars{"id": Pilot}).Outcome(), "ok")
	Equal(old.T, []string{rowsIn("deliveries"), rowsIn("second_factors")}, []string{"0", "0"})
}
