package members_test

import (
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestAMembersPageSaysWhyTheyCannotSignIn(t *testing.T) {
	t.Parallel()
	api := Start(t)
	browser := Open(api, ClubAdmin)
	page := func() string { return Words(browser.Get("/users/" + Pilot)) }
	Lacks(t, page(), `id="refusal"`)

	api.SignIn("pilot", "wrong")
	Contains(t, page(), "Sign-in failed. The password was wrong.")
	api.Update(Pilot, Vars{"emailConfirmed": false})
	api.SignIn("pilot", demo.Password)
	Contains(t, page(), "Sign-in refused. The email address was not confirmed.")

	api.Update(Pilot, Vars{"emailConfirmed": true})
	token := api.SignIn("pilot", demo.Password).Text("data.result.token")
	Lacks(t, page(), `id="refusal"`)
	api.NewApp(Vars{"name": "Wiki", "clubId": Club, "roleId": FirstRole}).Authorize(token)
	Contains(t, page(), "Refused by “Wiki”. The member lacked the role that the app requires.")

	api.Act("reclaimAccount", Vars{"id": Pilot, "since": "2020-01-01T00:00:00Z", "password": demo.Password})
	Contains(t, page(), "The member needs a password link.")
	api.Act("setPassword", Vars{"id": Pilot, "newPassword": "thermals over the ridge"})
	Lacks(t, page(), "The member needs a password link.")
}

func TestDownloadsAreRecordedAndHoldTheMembersEvents(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.SQL("INSERT INTO security_events (kind, user_id) SELECT 'SIGNED_IN', ? FROM generate_series(1, 600) RETURNING 1", Pilot)
	Open(api, ClubAdmin).Get("/users.csv")
	file := Open(api, Pilot).Get("/users/" + Pilot + "/data.json")

	Equal(t, len(file.Get("securityEvents").([]any)), 601)
	Equal(t, file.Get("securityEvents.0.kind"), "DATA_DOWNLOADED")
	recorded := api.GraphQL(`{ securityLog(first: 2) { nodes { kind actorUserName userId } } }`, nil)
	Equal(t, recorded.Get("data.securityLog.nodes"), []Vars{
		{"kind": "DATA_DOWNLOADED", "actorUserName": "pilot", "userId": Pilot},
		{"kind": "MEMBERS_DOWNLOADED", "actorUserName": "clubadmin", "userId": ClubAdmin},
	})
}
