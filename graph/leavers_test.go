package graph_test

import (
	"testing"

	. "flsusers/server/apitest"
)

func TestOnlyActiveMembersCountTowardsHalfOfTheClub(t *testing.T) {
	t.Parallel()
	api := Start(t)
	active := listed("m", 4)
	Equal(t, syncList(api.Client, active, "").Outcome(), "ok")
	for name, state := range map[string]int{"disabled1": 10, "disabled2": 10, "locked1": 2, "locked2": 2} {
		api.NewUser(name, Vars{"memberNumber": name, "accountState": state})
	}
	for _, name := range []string{"deleted1", "deleted2"} {
		Equal(t, api.Act("deleteUser", Vars{"id": api.NewUser(name, Vars{"memberNumber": name})}).Outcome(), "ok")
	}

	refused := syncList(api.Client, active[:1], "leavers: DISABLE")
	Equal(t, synced(refused), "[TOO_MANY_LEAVERS] [[leavers]] <nil>")
	Equal(t, refused.Get("data.result.userErrors.0.limit"), 2)
	Equal(t, synced(syncList(api.Client, active[:2], "leavers: DISABLE")), "+[] ~[] =2 -[m2 m3] kept[]")
}
