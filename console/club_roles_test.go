package console_test

import (
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

func TestPagesOfferOnlyAMembersRolesAndStillNameDeletedOnes(t *testing.T) {
	t.Parallel()
	api := Start(t)
	newRole := func(name, clubID string) string {
		return api.Act("createRole", Vars{"name": name, "clubId": clubID}, "role { id }").Text("data.result.role.id")
	}
	former := api.Act("createClub", Vars{"name": "Closed Club"}, "club { id }").Text("data.result.club.id")
	mistyped, foreign, left := newRole("Baord", Club), newRole("Cook", OtherClub), newRole("Treasurer", former)
	newRole("Board", Club)
	api.Update(Pilot, Vars{"clubId": former, "roleIds": left})
	api.Update(Pilot, Vars{"clubId": Club, "roleIds": mistyped})
	api.Update(Pilot, Vars{"roleIds": nil})
	Equal(t, api.Act("deleteRole", Vars{"id": mistyped}).Outcome(), "ok")
	Equal(t, api.Act("deleteClub", Vars{"id": former}).Outcome(), "ok")

	for _, path := range []string{"/users/" + Pilot, "/activity"} {
		page := open(api, Admin).get(path).Body
		Contains(t, page, "Baord (Demo Gliding Club)", "Treasurer (Closed Club)")
		Lacks(t, page, foreign, mistyped, former)
		page = open(api, ClubAdmin).get(path).Body
		Contains(t, page, "Baord", "a role of another club")
		Lacks(t, page, "Treasurer", "Closed Club", "Baord (")
	}
	Contains(t, open(api, Admin).get("/users/"+Pilot).Body, "Board (Demo Gliding Club)")

	api.Act("createRole", Vars{"name": "Board"})
	for _, viewer := range []string{Admin, ClubAdmin} {
		list := open(api, viewer).get("/users").Body
		Equal(t, []int{strings.Count(list, ">Board<"), strings.Count(list, ">Board (Demo Gliding Club)<")}, []int{2, 2}, "to filter, and to give")
	}
}
