package console_test

import (
	"html"
	"net/url"
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

func TestActingOnManyNamesWhoIsLeftOutAndUndoesOnlyItsOwnChange(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := open(api, ClubAdmin)
	api.Update(Sample, Vars{"accountState": 1})
	locked := api.NewUser("locked", Vars{"accountState": 2})
	asked := admin.get("/users/many?do=disable&all=1")
	Contains(t, asked.Body, "Disable 2 accounts?", "3 are left out.", "This is your own account.", "Your account may not do this.", "disabled or locked already")

	latecomer := api.NewUser("latecomer", nil)
	done := admin.follow(admin.post("/users/many", hiddenIn(asked)))
	Contains(t, done.Body, "2 accounts were disabled.")
	states := func() (all []any) {
		for _, id := range []string{Pilot, Sample, locked, latecomer, ClubAdmin} {
			all = append(all, api.User(id)["accountState"])
		}
		return all
	}
	Equal(t, states(), []int{10, 10, 2, 1, 1})
	undone := admin.follow(admin.post("/users/undo", hiddenIn(admin.get("/users?q=later"))))
	Contains(t, undone.Body, "2 changes were undone.")
	Lacks(t, undone.Body, `id="undo"`)
	Equal(t, states(), []int{1, 1, 2, 1, 1})

	Contains(t, admin.follow(admin.post("/users/undo", hiddenIn(done))).Body, "That was undone already")

	admin.post("/users/undo", hiddenIn(admin.follow(admin.post("/users/many", url.Values{"do": {"enable"}, "id": {locked}}))))
	Equal(t, states(), []int{1, 1, 2, 1, 1}, "a locked account is locked again")
}

func TestAChoiceThatWillNotDoKeepsItsTicks(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := open(api, ClubAdmin)
	Contains(t, admin.get("/users/many?do=delete").Body, "Tick at least one member first.")
	Contains(t, admin.get("/users/many?do=add-role&id="+Pilot).Body, "Choose a role first.", `" checked>`)
	stranger := admin.get("/users/many?do=delete&id=" + OtherAdmin + "&id=" + Pilot).Body
	Contains(t, stranger, "Delete 1 member?", "1 of those you chose is no longer here.")
	Lacks(t, stranger, "otheradmin")
	Contains(t, admin.get("/users/many?do=delete&all=1&q=nobody").Body, "There is nothing to do")
	cancelled := admin.post("/users/choice", url.Values{"do": {"delete"}, "id": {Pilot}}).Header.Get("Location")
	Contains(t, admin.get(strings.Replace(cancelled, "/console/users/many", "/users", 1)).Body, `" checked>`)
	Equal(t, open(api, Pilot).get("/users/many?do=delete&all=1").Status, 403)
}

func TestTheViewsFindWhomTheyName(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := open(api, ClubAdmin)
	api.SQL("UPDATE users SET created_at = now() - interval '2 years' WHERE id = ? RETURNING id", Pilot)
	Contains(t, admin.get("/users?show=idle").Body, "1–1 of 1", "Sign-ins are recorded since")
	api.NewUser("blocked", nil)
	for range 5 {
		api.SignIn("blocked", "wrong")
	}
	Contains(t, admin.get("/users?show=no-password&q=blocked").Body, "1–1 of 1")
}

func TestAnOpenInvitationIsRepeatedOnlyWhenAskedFor(t *testing.T) {
	t.Parallel()
	api := Start(t, StartMailServer(t, "smtp").Use)
	admin, ids := open(api, ClubAdmin), []string{api.NewUser("first", nil), api.NewUser("second", nil)}
	invite := func(form url.Values) string { return admin.follow(admin.post("/users/many", form)).Body }
	Contains(t, invite(url.Values{"do": {"invite"}, "id": ids}), "2 invitations are on their way.")
	Contains(t, invite(url.Values{"do": {"invite"}, "id": ids}), "Nothing was changed.")
	Contains(t, admin.follow(admin.post("/users/choice", url.Values{"do": {"invite"}, "id": ids})).Body, "Invite again?", "2 have an open invitation.")
	Contains(t, invite(url.Values{"do": {"invite"}, "again": ids[:1]}), "1 invitation is on its way.")
}

func TestTheDownloadHoldsTheWholeHistory(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for i := range 20 {
		api.Update(Pilot, Vars{"languageId": i + 2})
	}
	api.Act("createPasswordLink", Vars{"id": Pilot})
	pilot := open(api, Pilot)
	data := pilot.get("/users/" + Pilot + "/data.json")
	Equal(t, []any{data.Get("profile.userName"), len(data.Get("history").([]any)), data.Get("deliveries.*.kind")}, []any{"pilot", 21, []string{"PASSWORD_LINK"}})
	Equal(t, open(api, ClubAdmin).get("/users/"+Pilot+"/data.json").Body, data.Body)
	Equal(t, pilot.get("/users/"+ClubAdmin+"/data.json").Status, 404)
}

func TestPagesFollowTheMembersChoiceAndElseTheBrowser(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := open(api, Pilot)
	page := func() string {
		return html.UnescapeString(pilot.get("/users/"+Pilot, "Accept-Language", "rm, fr-CH;q=0.9, de;q=0.8").Body)
	}
	Contains(t, page(), `lang="fr"`, "Enregistrer")
	api.Update(Pilot, Vars{"locale": "it"})
	Contains(t, page(), `lang="it"`, "Salva")
}
