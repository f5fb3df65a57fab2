package graph_test

import (
	"testing"

	. "flsusers/server/apitest"
)

func TestUsersWhoAreAlsoListedAreNoLeavers(t *testing.T) {
	t.Parallel()
	api := Start(t)
	created := syncList(api.Client, listed("m", 4), "")
	id := func(index string) string { return `"` + created.Text("data.result.created."+index+".id") + `"` }
	Equal(t, synced(syncList(api.Client, []Vars{}, "leavers: DISABLE, alsoListed: ["+id("0")+"]")), "[TOO_MANY_LEAVERS] [[leavers]] <nil>")
	Equal(t, synced(syncList(api.Client, listed("m", 1), "leavers: DISABLE, alsoListed: ["+id("2")+"]")), "+[] ~[] =1 -[m1 m3] kept[]")
}

func TestAUserSaysWhatAListSpares(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.NewUser("invited", nil)
	guards := map[any]any{}
	for _, user := range api.GraphQL(`{ users { nodes { userName listGuard } } }`, nil).Get("data.users.nodes").([]any) {
		guards[user.(Vars)["userName"]] = user.(Vars)["listGuard"]
	}
	Equal(t, []any{guards["invited"], guards["pilot"], guards["clubadmin"]}, []string{"NONE", "ADDRESS", "ACCOUNT"})
}

func TestANumberPassesOnWithinOneListAndBackInOneUndo(t *testing.T) {
	t.Parallel()
	api := Start(t)
	first, second := api.NewUser("first", Vars{"memberNumber": "m0"}), api.NewUser("second", Vars{"memberNumber": "7"})
	list := append(listed("m", 1),
		Vars{"id": Pilot, "memberNumber": "7", "values": Vars{}},
		Vars{"id": first, "releaseNumber": true, "values": Vars{"state": "DISABLED"}},
		Vars{"id": second, "releaseNumber": true, "values": Vars{}},
	)
	passed := syncList(api.As(ClubAdmin), list, "")
	Equal(t, synced(passed), "+[m0] ~[pilot first second] =0 -[] kept[]")
	joiner := passed.Text("data.result.created.0.id")
	numbers := func() []any {
		return []any{numberOf(api.Client, first), numberOf(api.Client, second), numberOf(api.Client, Pilot)}
	}
	Equal(t, append(numbers(), numberOf(api.Client, joiner)), []any{nil, nil, "7", "m0"})
	Equal(t, synced(syncList(api.Client, list, "")), "+[] ~[] =4 -[] kept[]")

	Equal(t, undo(api.Client, first, 2).Get("data.result.userErrors.*.code"), []string{"TAKEN"})
	Equal(t, undo(api.Client, first, 2, second, 2, Pilot, 2, joiner, 1).Outcome(), "ok")
	Equal(t, numbers(), []any{"m0", "7", nil})
}

func TestAListRestoresWholeOrNotAtAll(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	admin := api.As(ClubAdmin)
	left := api.NewUser("left", Vars{"memberNumber": "7"})
	foreign, erased := api.NewUser("foreign", Vars{"clubId": OtherClub}), api.NewUser("erased", nil)
	for _, id := range []string{left, foreign, erased} {
		api.Act("deleteUser", Vars{"id": id})
	}
	api.Act("eraseUser", Vars{"id": erased})
	api.NewUser("left", nil)
	back := Vars{"id": left, "memberNumber": "7", "restore": true, "values": Vars{"userName": "back", "notificationEmail": "back@example.org"}}
	before, none := api.Snapshot(), Vars{}
	for want, list := range map[string][]Vars{
		"[NO_SUCH_USER] [[members 0]]":       {{"id": left, "values": none}},
		"[NO_SUCH_USER] [[members 1]]":       {back, {"id": foreign, "restore": true, "values": none}},
		"[USER_ERASED] [[members 1]]":        {back, {"id": erased, "restore": true, "values": none}},
		"[HAS_ANOTHER_NUMBER] [[members 0]]": {{"id": left, "memberNumber": "8", "restore": true, "values": none}},
		"[FORMER_NAME_TAKEN] [[members 0]]":  {{"id": left, "restore": true, "values": none}},
	} {
		Equal(t, synced(syncList(admin, list, "")), want+" <nil>")
	}
	Equal(t, api.Snapshot(), before)

	Equal(t, synced(syncList(admin, []Vars{back}, "invite: true")), "+[] ~[back] =0 -[] kept[]")
	Equal(t, mail.Next().To, []string{"back@example.org"})
	Equal(t, synced(syncList(admin, []Vars{back}, "invite: true")), "+[] ~[] =1 -[] kept[]")
	last := api.GraphQL(`query($id: UUID!) { user(id: $id) { memberNumber history(first: 1) { nodes { action fields { field } } } } }`,
		Vars{"id": left})
	Equal(t, last.Get("data.user.memberNumber"), "7")
	Equal(t, last.Get("data.user.history.nodes.0"), Vars{"action": "RESTORED", "fields": []Vars{{"field": "notificationEmail"}, {"field": "userName"}}})
}
