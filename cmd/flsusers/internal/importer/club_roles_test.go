package importer_test

import (
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

func newRole(api *API, name, clubID string) string {
	return api.Act("createRole", Vars{"name": name, "clubId": clubID}, "role { id }").Text("data.result.role.id")
}

func granting(user, role string) func(name, text string) string {
	return func(name, text string) string {
		if name != "user-roles.csv" {
			return text
		}
		return "UserId,RoleId\n" + user + "," + role
	}
}

func TestAnImportKeepsAClubsRolesInThatClub(t *testing.T) {
	t.Parallel()
	api := Start(t)
	foreign := newRole(api, "Board", Club)
	_, reported := problems(t, api, files(t, granting(president, foreign)))
	Equal(t, reported, "users.csv:2: column ClubId: the files grant this user a role that belongs to another club")

	options := files(t, replacing())
	problems(t, api, options)
	options.Update = true
	own := newRole(api, "Board", oldClub)
	api.Update(president, Vars{"addRoleIds": own})
	problems(t, api, options)
	Equal(t, api.User(president)["roleIds"], []string{winchRole, ClubAdministrator, own})

	for _, grants := range []string{options.UserRoles, ""} {
		api.Update(president, Vars{"clubId": Club, "addRoleIds": foreign})
		options.UserRoles = grants
		_, reported = problems(t, api, options) // It moves the user back.
		Equal(t, []any{reported, api.User(president)["roleIds"]}, []any{"", []string{winchRole, ClubAdministrator}})
	}
}

func TestAnImportLeavesADeletedRoleOut(t *testing.T) {
	t.Parallel()
	api := Start(t)
	role := newRole(api, "Board", Club)
	api.Act("deleteRole", Vars{"id": role})
	report, reported := problems(t, api, files(t, granting(president, role)))
	Equal(t, []any{reported, api.User(president)["roleIds"]}, []any{"", []string{}})
	Contains(t, strings.Join(report.Notes, "\n"), `the role "Board" was deleted here`)
}

func TestAnImportBringsADeletedClubBackOnlyIfItNeedsIt(t *testing.T) {
	t.Parallel()
	api := Start(t)
	isListed := func() bool { return strings.Contains(api.GraphQL(`{ clubs { id } }`, nil).Body, oldClub) }
	problems(t, api, files(t, replacing()))
	members := api.GraphQL(`{ users(filter: {clubId: "`+oldClub+`"}) { nodes { id } } }`, nil).Get("data.users.nodes.*.id")
	api.Act("deleteUsers", Vars{"ids": members})
	api.Act("eraseUsers", Vars{"ids": members})
	Equal(t, api.Act("deleteClub", Vars{"id": oldClub}).Outcome(), "ok")

	options := files(t, replacing())
	options.Update = true
	_, reported := problems(t, api, options)
	Equal(t, []any{reported, isListed()}, []any{"", false})

	options = files(t, replacing(strings.ToUpper(president), Nothing, president, Nothing))
	for _, isDryRun := range []bool{true, false} {
		options.DryRun = isDryRun
		report, reported := problems(t, api, options)
		Contains(t, strings.Join(report.Notes, "\n"), "It comes back")
		Equal(t, []any{reported, isListed()}, []any{"", !isDryRun})
	}
	Equal(t, api.User(Nothing)["clubId"], oldClub)
}
