package members_test

import (
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/dbtest"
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
		page := Open(api, Admin).Get(path).Body
		Contains(t, page, "Baord (deleted) (Demo Gliding Club)", "Treasurer (deleted) (Closed Club)", "Closed Club (deleted)")
		Lacks(t, page, foreign, mistyped, former)
		page = Open(api, ClubAdmin).Get(path).Body
		Contains(t, page, "Baord", "a role of another club")
		Lacks(t, page, "Treasurer", "Closed Club", "(deleted) (")
	}
	Contains(t, Open(api, Admin).Get("/users/"+Pilot).Body, "Board (Demo Gliding Club)")

	api.Act("createRole", Vars{"name": "Board"})
	for _, viewer := range []string{Admin, ClubAdmin} {
		list := Open(api, viewer).Get("/users").Body
		Equal(t, []int{strings.Count(list, ">Board<"), strings.Count(list, ">Board (Demo Gliding Club)<")}, []int{2, 2}, "to filter, and to give")
	}
}

func TestALongHistoryIsSentInShortPages(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for i := range 6 {
		api.Update(Pilot, Vars{"remarks": strings.Repeat(strconv.Itoa(i), 400_000)})
	}
	pilot := Open(api, Pilot)
	Equal(t, pilot.Get("/users/"+Pilot+"/data.json").Get("history.*.version"), []int{7, 6, 5, 4, 3, 2, 1})
	for _, path := range []string{"/api/v1/auditlogs/User/" + Pilot, "/api/v1/auditlogs/User"} {
		Equal(t, len(api.As(Pilot).Get(path).Get("*.RecordId").([]any)), 7, path)
	}
	Contains(t, pilot.Get("/users/"+Pilot).Body, "after=v6")
	Equal(t, len(api.GraphQL(`{ user(id: "`+Pilot+`") { history { nodes { fields { after } } } } }`, nil).Get("data.user.history.nodes").([]any)), 7)

	// The first part must leave before the last page is read.
	proxy := dbtest.NewProxy(t, api.DatabaseURL)
	for i := range 10 {
		api.Update(Pilot, Vars{"remarks": strings.Repeat(strconv.Itoa(i%2), 900_000)})
	}
	request, _ := http.NewRequestWithContext(t.Context(), "GET", Serve(t, proxy.URL).URL+"/console/users/"+Pilot+"/data.json", nil)
	request.Header.Set("Cookie", pilot.Cookie)
	response, err := api.HTTP.Do(request)
	Equal(t, err, nil)
	defer response.Body.Close()
	proxy.Set(dbtest.Away)
	_, err = io.Copy(io.Discard, response.Body)
	Equal(t, errors.Is(err, io.ErrUnexpectedEOF), true, "a file that broke off must not look whole", err)
}

func TestTheDownloadHoldsTheWholeHistory(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for i := range 20 {
		api.Update(Pilot, Vars{"languageId": i + 2})
	}
	api.Act("createPasswordLink", Vars{"id": Pilot})
	pilot := Open(api, Pilot)
	data := pilot.Get("/users/" + Pilot + "/data.json")
	Equal(t, []any{data.Get("profile.userName"), len(data.Get("history").([]any)), data.Get("deliveries.*.kind")}, []any{"pilot", 21, []string{"PASSWORD_LINK"}})
	byAdministrator := Open(api, ClubAdmin).Get("/users/" + Pilot + "/data.json")
	for _, part := range []string{"profile", "deliveries", "sessions", "history"} { // Each download adds a security event.
		Equal(t, byAdministrator.Get(part), data.Get(part), part)
	}
	Equal(t, pilot.Get("/users/"+ClubAdmin+"/data.json").Status, 404)
}

func TestTheHistoryShowsThePartThatDiffers(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, word := range []string{"winch", "tow"} {
		api.Update(Pilot, Vars{"remarks": strings.Repeat("é", 400) + word + strings.Repeat(".", 400)})
	}
	Contains(t, Open(api, Admin).Get("/users/"+Pilot).Body, "<del><bdi>…"+strings.Repeat("é", 40)+"winch.", "<ins><bdi>…"+strings.Repeat("é", 40)+"tow.")
}

func TestTheHistoryShowsFirstValuesAndADroppedNumber(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, id := Open(api, ClubAdmin), api.NewUser("anna", Vars{"memberNumber": "41", "remarks": "Solo"})
	path := "/users/" + id
	api.Act("deleteUser", Vars{"id": id})
	api.NewUser("joiner", Vars{"memberNumber": "41"})
	restored := admin.Follow(admin.Post(path+"/restore", nil)).Body
	Contains(t, restored, "The user was restored", "The member number is not restored")
	Contains(t, restored, "<del><bdi>41</bdi></del> → <i>nothing</i>", "<dd><ins><bdi>Solo</bdi></ins>")
}

func TestTurningTheHistoryKeepsTheTypingAndSavesNothing(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := Open(api, ClubAdmin), "/users/"+Pilot
	api.Update(Pilot, Vars{"remarks": "stored"})
	before := api.Snapshot()
	form := Edit(admin.Get(path), "remarks", "typed")
	form.Set("once", "a page")
	older := admin.Follow(admin.Post(path+"/history?after=v2", form)).Body
	Contains(t, older, "typed</textarea>", "Newest", "Nothing has been saved yet.")
	Lacks(t, older, "stored")
	Lacks(t, admin.Follow(admin.Post(path+"/history", Edit(admin.Get(path), "remarks", "stored"))).Body, "Newest", "Nothing has been saved yet.")
	Equal(t, api.Snapshot(), before)
}

func TestAnErasedMemberStillNamesTheDeletedClub(t *testing.T) {
	t.Parallel()
	api := Start(t)
	club := api.Act("createClub", Vars{"name": "Closed Club"}, "club { id }").Text("data.result.club.id")
	id := api.NewUser("anna", Vars{"clubId": club})
	api.Act("deleteUser", Vars{"id": id})
	api.Act("eraseUser", Vars{"id": id})
	Equal(t, api.Act("deleteClub", Vars{"id": club}).Outcome(), "ok")
	page := Open(api, Admin).Get("/users/" + id).Body
	Contains(t, page, "Closed Club (deleted)")
	Lacks(t, page, "another club")
}
