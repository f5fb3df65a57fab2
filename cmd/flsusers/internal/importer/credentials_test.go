package importer_test

import (
	"testing"

	. "flsusers/server/apitest"
)

func update(t *testing.T, api *API, isHardened bool, pairs ...string) {
	t.Helper()
	options := files(t, replacing(pairs...))
	options.Update, options.Rules.Hardened = true, isHardened
	_, found := problems(t, api, options)
	Equal(t, found, "")
}

func TestHardenEndsTheTokensOfAUserWhomAnImportDisables(t *testing.T) {
	t.Parallel()
	api := Start(t)
	update(t, api, false)
	for isHardened, want := range map[bool]string{false: "ok", true: "UNAUTHENTICATED"} {
		session := api.As(president)
		update(t, api, isHardened, `€",1,`, `€",10,`)
		update(t, api, isHardened)
		Equal(t, session.GraphQL(`{ viewer { id } }`, nil).Outcome(), want)
	}
}

func TestAnOldPasswordStaysGoneAfterADeletionAndARestore(t *testing.T) {
	t.Parallel()
	for _, mutations := range [][]string{{"setPassword", "deleteUser", "restoreUser"}, {"deleteUser", "restoreUser"}} {
		api := Start(t)
		update(t, api, false)
		for _, mutation := range mutations {
			arguments := Vars{"id": president}
			if mutation == "setPassword" {
				arguments["newPassword"] = "set on the new server"
			}
			Equal(t, api.Act(mutation, arguments).Outcome(), "ok")
		}
		update(t, api, false)
		Equal(t, api.SQL("SELECT coalesce(password_hash, 'none') FROM users WHERE id = ?", president), "none", mutations)
	}
}
