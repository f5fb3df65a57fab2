package db_test

import (
	"testing"

	. "flsusers/server/apitest"
)

// recordClubsAndOversight adds what format 27 has brought: a club's own roles, deleted roles and clubs, a move, an undo,
// the settings and notices for leaving an app, and the security log with its alerts.
func recordClubsAndOversight(t *testing.T, api *API) {
	board := api.Act("createRole", Vars{"name": "Board", "clubId": OtherClub}, "role { id }").Text("data.result.role.id")
	dropped := api.Act("createRole", Vars{"name": "Dropped"}, "role { id }").Text("data.result.role.id")
	Equal(t, api.Act("deleteRole", Vars{"id": dropped}).Outcome(), "ok")
	closed := api.Act("createClub", Vars{"name": "Closed"}, "club { id }").Text("data.result.club.id")
	Equal(t, api.Act("deleteClub", Vars{"id": closed}).Outcome(), "ok")

	id := api.NewUser("mover", nil)
	Equal(t, api.Update(id, Vars{"clubId": OtherClub, "roleIds": []string{board}}).Outcome(), "ok")
	Equal(t, api.Update(id, Vars{"remarks": "a mistake"}).Outcome(), "ok")
	undo := `mutation($id: UUID!) { result: undoChanges(changes: {userId: $id, version: 3}) { userErrors { code } } }`
	Equal(t, api.GraphQL(undo, Vars{"id": id}).Outcome(), "ok")

	Equal(t, api.Act("setPassword", Vars{"id": id, "newPassword": guardedPassword}).Outcome(), "ok")
	api.SignIn("mover", "wrong")
	api.SignIn("mover", "wrong again")
	member := api.WithToken(api.SignIn("mover", guardedPassword).Text("data.result.token"))
	app := api.NewApp(Vars{"name": "Minutes", "homeUrl": "https://minutes.invalid/", "backchannelLogoutUri": "https://minutes.invalid/out"})
	Equal(t, app.TokensFor(member.Token).Status, 200)

	// Nothing is sent, and nothing grows old enough to be removed.
	api.SQL("UPDATE logout_receivers SET due_at = '9999-01-01' RETURNING 1")
	Equal(t, api.Update(id, Vars{"state": "DISABLED"}).Outcome(), "ok")
	api.SQL("UPDATE logout_notices SET ended_at = '9999-01-01', due_at = '9999-01-01' RETURNING 1")
	api.SQL("UPDATE security_events SET at = at + interval '7000 years' RETURNING 1")
	api.SQL("UPDATE installation SET last_backup_at = '2027-01-01Z' RETURNING 1")
	api.SQL(`INSERT INTO security_alerts (recipient_id, address, kind, at, subject_name)
		VALUES (?, 'alerts@example.org', 'APP_CREATED', '9999-01-01', 'Minutes') RETURNING 1`, Admin)
	api.SQL("INSERT INTO alert_mailboxes VALUES (?, 'alerts@example.org', '9999-01-01') RETURNING 1", Admin)
}

// expectClubsAndOversight finds what recordClubsAndOversight has left.
func expectClubsAndOversight(t *testing.T, api *API) {
	mover := api.GraphQL(`{ userByName(userName: "mover") { id roles { name club { id } } history { nodes { undoneVersion } } } }`, nil)
	Contains(t, mover.Body, `"roles":[{"name":"Board","club":{"id":"`+OtherClub+`"}}]`, `{"undoneVersion":3}`)
	id := mover.Text("data.userByName.id")
	Equal(t, api.SQL("SELECT club_id FROM departures WHERE user_id = ?", id), Club)
	Equal(t, api.SQL("SELECT string_agg(name, ' ') FROM roles WHERE deleted_at IS NOT NULL"), "Dropped")
	Equal(t, api.SQL("SELECT string_agg(name, ' ') FROM clubs WHERE deleted_at IS NOT NULL"), "Closed")

	found := api.GraphQL(`query($id: UUID!) {
		apps { homeUrl backchannelLogoutUri } service { lastBackupAt }
		securityLog(filter: {userId: $id, kinds: ["SIGN_IN_FAILED"]}) { nodes { count cause } } }`, Vars{"id": id})
	Contains(t, found.Body, `{"homeUrl":"https://minutes.invalid/","backchannelLogoutUri":"https://minutes.invalid/out"}`,
		`"lastBackupAt":"2027-01-01T00:00:00Z"`, `[{"count":2,"cause":"WRONG_PASSWORD"}]`)
	Equal(t, api.SQL("SELECT user_id FROM logout_notices WHERE ended_at = '9999-01-01'"), id)
	Equal(t, api.SQL("SELECT subject_name FROM security_alerts JOIN alert_mailboxes USING (address) WHERE address = 'alerts@example.org'"), "Minutes")
}
