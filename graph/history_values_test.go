package graph_test

import (
	"testing"

	. "flsusers/server/apitest"
)

// lastChangeOf returns the fields of a user's newest entry, each with its value before and after.
func lastChangeOf(c Client, id string) Vars {
	const query = `query($id: UUID!) { user(id: $id) { history(first: 1) { nodes { fields { field before after } } } } }`
	values := Vars{}
	for _, change := range c.GraphQL(query, Vars{"id": id}).Get("data.user.history.nodes.0.fields").([]any) {
		values[change.(Vars)["field"].(string)] = []any{change.(Vars)["before"], change.(Vars)["after"]}
	}
	return values
}

func TestTheHistoryHasTheValuesOfACreationAndWhatAMoveDrops(t *testing.T) {
	t.Parallel()
	api := Start(t)
	roles := []string{newRole(api.Client, "Board", Club), FirstRole}
	id := api.NewUser("anna", Vars{"memberNumber": "7", "roleIds": roles})
	created := lastChangeOf(api.Client, id)
	Equal(t, []any{created["userName"], created["memberNumber"], created["roleIds"]}, [][]any{{nil, "anna"}, {nil, "7"}, {nil, roles}})

	dryRun := api.GraphQL(`mutation($id: UUID!, $club: UUID) {
		updateUser(id: $id, input: {clubId: $club}, dryRun: true) { user { memberNumber roleIds } } }`, Vars{"id": id, "club": OtherClub})
	Equal(t, dryRun.Get("data.updateUser.user"), Vars{"memberNumber": nil, "roleIds": roles[1:]})
	api.Update(id, Vars{"clubId": OtherClub})
	Equal(t, lastChangeOf(api.Client, id), Vars{
		"clubId": []any{Club, OtherClub}, "memberNumber": []any{"7", nil}, "roleIds": []any{roles, roles[1:]},
	})
}

func TestTheHistoryHasTheNumberThatARestoreDrops(t *testing.T) {
	t.Parallel()
	api := Start(t)
	var ids []string
	for _, name := range []string{"first", "second", "third"} {
		ids = append(ids, api.NewUser(name, Vars{"memberNumber": "7", "roleIds": FirstRole}))
		deleteUser(api.Client, ids[len(ids)-1])
	}
	want := []Vars{{"memberNumber": "7", "roleIds": []string{FirstRole}}, {"memberNumber": nil, "roleIds": []string{FirstRole}}}
	for _, dryRun := range []bool{true, false} {
		restored := api.Act("restoreUsers", Vars{"ids": ids[:2], "dryRun": dryRun}, "users { memberNumber roleIds }")
		Equal(t, restored.Get("data.result.users"), want, dryRun)
	}
	api.Act("restoreUser", Vars{"id": ids[2]})
	dropped := Vars{"memberNumber": []any{"7", nil}}
	for i, want := range []Vars{{}, dropped, dropped} {
		Equal(t, lastChangeOf(api.Client, ids[i]), want, i)
	}
}
