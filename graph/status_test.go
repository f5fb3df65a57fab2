package graph_test

import (
	"testing"

	. "flsusers/server/apitest"
)

func TestTheStatusAndItsFilterAgree(t *testing.T) {
	t.Parallel()
	api := Start(t)
	block := func(name string) {
		for range 5 {
			api.SignIn(name, "wrong")
		}
	}
	// Each user also has what the later statuses are about.
	erased := api.NewUser("is erased", Vars{"accountState": 10})
	deleteUser(api.Client, erased)
	api.Act("eraseUser", Vars{"id": erased})
	deleteUser(api.Client, api.NewUser("is deleted", Vars{"accountState": 2}))
	api.NewUser("is disabled", Vars{"accountState": 7})
	api.NewUser("is locked", Vars{"accountState": 2})
	api.NewUser("is blocked", nil)
	api.NewUser("is without password", Vars{"emailConfirmed": false})
	setPassword(api.Client, api.NewUser("is unconfirmed", Vars{"emailConfirmed": false}), "long enough")
	setPassword(api.Client, api.NewUser("is active", nil), "long enough")
	block("is locked")
	block("is blocked")

	const query = `query($filter: UserFilter) { users(filter: $filter) { totalCount nodes { userName status } } }`
	for status, name := range map[string]string{
		"ERASED": "(erased)", "DELETED": "is deleted", "DISABLED": "is disabled", "LOCKED": "is locked", "BLOCKED": "is blocked",
		"NO_PASSWORD": "is without password", "UNCONFIRMED": "is unconfirmed", "ACTIVE": "is active",
	} {
		found := api.GraphQL(query, Vars{"filter": Vars{"status": status, "userNameContains": name[:3]}})
		Equal(t, found.Get("data.users.nodes.*.userName"), []string{name}, status)
		Equal(t, []any{found.Get("data.users.nodes.0.status"), found.Get("data.users.totalCount")}, []any{status, 1})
	}
	Equal(t, api.GraphQL(query, Vars{"filter": Vars{"status": "DELETED", "deleted": false}}).Get("data.users.totalCount"), 0)
}
