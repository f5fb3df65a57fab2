package console_test

import (
	"html"
	"net/url"
	"regexp"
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
	undo := regexp.MustCompile(`(?s)<form id="undo".*?</form>`).FindString(done.Body)
	undone := admin.follow(admin.post("/users/many", hiddenIn(Answer{Body: undo})))
	Contains(t, undone.Body, "2 changes were undone.")
	Lacks(t, undone.Body, `id="undo"`)
	Equal(t, states(), []int{1, 1, 2, 1, 1})

	admin.post("/users/many", hiddenIn(admin.follow(admin.post("/users/many", url.Values{"do": {"enable"}, "id": {locked}}))))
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
	Contains(t, admin.get("/users?show=idle").Body, "1–4 of 4", "Sign-ins are recorded since")
	Equal(t, open(api, Pilot).get("/users/many?do=delete&all=1").Status, 403)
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
