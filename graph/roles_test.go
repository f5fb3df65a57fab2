package graph_test

import (
	"fmt"
	"slices"
	"testing"

	. "flsusers/server/apitest"
)

func TestSingleRolesAreAddedAndRemoved(t *testing.T) {
	t.Parallel()
	api := Start(t)
	added := api.Update(Sample, Vars{"addRoleIds": []string{ClubAdministrator, SecondRole, ClubAdministrator}, "removeRoleIds": []string{FirstRole, Nothing}})
	Equal(t, added.Get("data.result.user.roleIds"), []string{SecondRole, ClubAdministrator})
	Equal(t, api.Update(Sample, Vars{"addRoleIds": SecondRole, "removeRoleIds": nil}).Get("data.result.user.version"), 2, "nothing is new")

	executor := api.NewUser("executor", Vars{"roleIds": WorkflowExecutor})
	before := api.Snapshot()
	for _, c := range []struct {
		caller, id string
		input      Vars
		want       string
	}{
		{Admin, Pilot, Vars{"roleIds": nil, "addRoleIds": []string{}}, "INVALID input.roleIds"},
		{Admin, Pilot, Vars{"addRoleIds": FirstRole, "removeRoleIds": FirstRole}, "INVALID input.removeRoleIds"},
		{Admin, Pilot, Vars{"addRoleIds": Nothing}, "NOT_FOUND input.addRoleIds"},
		{Admin, Pilot, Vars{"removeRoleIds": slices.Repeat([]string{Nothing}, 1001)}, "TOO_LONG input.removeRoleIds"},
		{Admin, Admin, Vars{"addRoleIds": FirstRole, "removeRoleIds": SystemAdministrator}, "FORBIDDEN input.removeRoleIds"},
		{ClubAdmin, Pilot, Vars{"addRoleIds": WorkflowExecutor}, "FORBIDDEN input.addRoleIds"},
		{ClubAdmin, executor, Vars{"removeRoleIds": WorkflowExecutor}, "FORBIDDEN input.removeRoleIds"},
		{Pilot, Pilot, Vars{"addRoleIds": Nothing}, "FORBIDDEN input.addRoleIds"},
	} {
		Equal(t, api.As(c.caller).Update(c.id, c.input).Outcome(), c.want)
	}
	Equal(t, api.Snapshot(), before)
}

func TestWritersOfDifferentRolesAllKeepTheirs(t *testing.T) {
	t.Parallel()
	api := Start(t)
	roles := []string{FirstRole, SecondRole, ClubAdministrator, WorkflowExecutor}
	for round := range 5 {
		id := api.NewUser(fmt.Sprint("user", round), nil)
		Equal(t, together(4, func(i int) string { return api.Update(id, Vars{"addRoleIds": roles[i]}).Outcome() }), map[string]int{"ok": 4})
		Equal(t, len(api.User(id)["roleIds"].([]any)), 4)
	}
}
