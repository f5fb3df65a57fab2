package members_test

import (
	"fmt"
	"net/url"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

func TestUndoLeavesAColleaguesChangeAndSaysSo(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	for _, input := range []Vars{{"accountState": 10}, {"accountState": 1}, {"accountState": 10}, {"addRoleIds": FirstRole}, {"addRoleIds": SecondRole}} {
		api.Update(Pilot, input)
	}
	Contains(t, undo(admin, Pilot, 2), "replaced by a later one")
	Contains(t, undo(admin, Pilot, 5), "The change was undone.")
	Equal(t, []any{api.User(Pilot)["accountState"], api.User(Pilot)["roleIds"]}, []any{10, []string{SecondRole}})

	ids := []string{api.NewUser("stays", nil), api.NewUser("locked", nil), api.NewUser("deleted", nil)}
	list := admin.Follow(admin.Post("/users/many", url.Values{"do": {"disable"}, "id": ids}))
	api.Update(ids[1], Vars{"accountState": 2})
	api.Act("deleteUser", Vars{"id": ids[2]})
	Contains(t, admin.Follow(admin.Post("/users/undo", HiddenIn(list))).Body, "1 change was undone. 2 were left out",
		"locked</bdi></a>: Not undone, because of a later change: State.", "deleted</bdi></a>: Not undone, because this member has been deleted")
	Equal(t, []any{api.User(ids[0])["accountState"], api.User(ids[1])["accountState"]}, []any{1, 2})
}

func undo(b Browser, id string, version int) string {
	return b.Follow(b.Post("/users/"+id+"/undo", url.Values{"change": {fmt.Sprint(version)}})).Body
}

func TestTwoChangesOfAFieldAreUndoneInTurn(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, id := Open(api, ClubAdmin), api.NewUser("anna", Vars{"remarks": "a"})
	api.Update(id, Vars{"remarks": "b"})
	api.Update(id, Vars{"remarks": "c"})
	Contains(t, undo(admin, id, 3), "The change was undone.", "Change undone")
	Contains(t, undo(admin, id, 2), "The change was undone.")
	Contains(t, undo(admin, id, 2), "There was nothing left to undo.")
	Equal(t, api.User(id)["remarks"], "a")
}

func TestAnUndoNamesTheFieldsThatItHasSkipped(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, id := Open(api, ClubAdmin), api.NewUser("anna", nil)
	api.Update(id, Vars{"remarks": "mine", "friendlyName": "Mine"})
	api.Update(id, Vars{"remarks": "theirs"})
	Contains(t, undo(admin, id, 2), "undone only in part. Not undone, because of a later change: Remarks.")
	Equal(t, []any{api.User(id)["friendlyName"], api.User(id)["remarks"]}, []any{"anna", "theirs"})
}

func TestUndoStandsOnlyBesideItsOwnAction(t *testing.T) {
	t.Parallel()
	api := Start(t, StartMailServer(t, "smtp").Use)
	admin := Open(api, ClubAdmin)
	do := func(action, name string) string {
		return admin.Follow(admin.Post("/users/many", url.Values{"do": {action}, "id": {api.NewUser(name, nil)}})).Body
	}
	Contains(t, do("disable", "first"), "1 account was disabled.", ">Undo the disabling<")
	Lacks(t, do("delete", "second"), `id="undo"`)
	Lacks(t, do("invite", "third"), `id="undo"`)
	Lacks(t, admin.Get("/users/many?do=delete").Body, `id="undo"`)
	Contains(t, admin.Get("/users", "Accept-Language", "fr").Body, "1 compte a été désactivé.", ">Annuler la désactivation<")
}

func TestUndoingAListAsksBeforeItDeletesAndCountsWhatIsHalfUndone(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	known := api.NewUser("known", Vars{"memberNumber": "1", "friendlyName": "Known Member", "notificationEmail": "known@example.com"})
	cells := "Member number,Name,Email,User name\n1,Known Member Senior,known@example.com,senior\n2,New Student,student@example.com,"
	preview := admin.Follow(admin.Post("/users/sheet", url.Values{"cells": {cells}}))
	list := admin.Follow(admin.Post("/users/sheet", HiddenIn(preview)))
	Contains(t, list.Body, "1 member was added. 1 member was changed.", ">Undo this member list<")
	api.Update(known, Vars{"userName": "theirs"})

	before := api.Snapshot()
	question := admin.Post("/users/undo", HiddenIn(list))
	Contains(t, question.Body, "Delete the 1 member who came with the list?", "New Student")
	Lacks(t, question.Body, "Known Member")
	Equal(t, api.Snapshot(), before)
	done := admin.Follow(admin.Post("/users/undo", HiddenIn(question))).Body
	Contains(t, done, "1 change was undone. 1 change was undone in part.", "Known Member</bdi></a>: Not undone, because of a later change: User name.")
	Lacks(t, done, "New Student", "left out")
}

func TestAnUndoDoesNotBlameALaterChangeForADeletedRole(t *testing.T) {
	t.Parallel()
	api := Start(t)
	role := api.Act("createRole", Vars{"name": "Board", "clubId": Club}, "role { id }").Text("data.result.role.id")
	id := api.NewUser("anna", Vars{"roleIds": role})
	api.Update(id, Vars{"roleIds": nil})
	api.Act("deleteRole", Vars{"id": role})
	page := undo(Open(api, ClubAdmin), id, 2)
	Contains(t, page, "Not undone: Roles.", "no longer available")
	Lacks(t, page, "replaced by a later one")
}

func TestUndoingAListSaysWhyANewMemberStays(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	preview := admin.Follow(admin.Post("/users/sheet", url.Values{"cells": {"Name,Email\nFirst,a@example.com\nSecond,b@example.com"}}))
	list := admin.Follow(admin.Post("/users/sheet", HiddenIn(preview)))
	api.Update(api.SQL("SELECT id FROM users WHERE friendly_name = 'Second'"), Vars{"remarks": "theirs"})
	question := admin.Post("/users/undo", HiddenIn(list))
	Contains(t, question.Body, "1 other member stays")
	Contains(t, admin.Follow(admin.Post("/users/undo", HiddenIn(question))).Body, "Second</bdi></a>: Not deleted, because the account has been changed")
}
