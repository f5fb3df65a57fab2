package graph_test

import (
	"testing"

	. "flsusers/server/apitest"
)

func TestADryRunOnARoleChecksAndWritesNothing(t *testing.T) {
	t.Parallel()
	api := Start(t)
	clubAdmin := api.As(ClubAdmin)
	free, needed := newRole(clubAdmin, "Cook", Club), newRole(clubAdmin, "Board", Club)
	theirs := newRole(api.Client, "Theirs", OtherClub)
	api.NewApp(Vars{"name": "Minutes", "clubId": Club, "roleId": needed})
	api.NewApp(Vars{"name": "Not ours", "clubId": OtherClub, "roleId": theirs})
	const allRoles = "SELECT string_agg(r::text, '' ORDER BY id) FROM roles AS r"
	before := api.SQL(allRoles)
	for _, c := range []struct {
		mutation  string
		arguments Vars
		outcome   string
		appNames  []string
	}{
		{"createRole", Vars{"name": "New", "clubId": Club}, "ok", nil},
		{"createRole", Vars{"name": "cook", "clubId": Club}, "TAKEN name", nil},
		{"updateRole", Vars{"id": free, "name": "New"}, "ok", nil},
		{"updateRole", Vars{"id": free, "name": "Board"}, "TAKEN name", nil},
		{"deleteRole", Vars{"id": free}, "ok", nil},
		{"deleteRole", Vars{"id": needed}, "CONFLICT id", []string{"Minutes"}},
		{"deleteRole", Vars{"id": theirs}, "NOT_FOUND id", nil},
	} {
		answer := clubAdmin.Act(c.mutation, edited(c.arguments, Vars{"dryRun": true}), "appNames")
		Equal(t, answer.Outcome(), c.outcome, c.mutation)
		Equal(t, answer.Get("data.result.appNames"), append([]string{}, c.appNames...), c.mutation)
	}
	Equal(t, api.SQL(allRoles), before)
}
