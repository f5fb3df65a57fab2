package admin_test

import (
	"net/url"
	"regexp"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

func newRole(api *API, name string, clubID any) string {
	made := api.Act("createRole", Vars{"name": name, "clubId": clubID}, "role { id }")
	Equal(api.T, made.Outcome(), "ok", name)
	return made.Text("data.result.role.id")
}

// matchesIn returns the first group of each match.
func matchesIn(page Answer, pattern string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(Words(page), -1) {
		found = append(found, match[1])
	}
	return found
}

func editableNames(page Answer) []string {
	return matchesIn(page, `name="name" value="([^"]+)"`)
}

func TestAClubsAdministratorManagesOnlyTheClubsOwnRoles(t *testing.T) {
	t.Parallel()
	api := Start(t)
	shared, theirs := newRole(api, "Instructor", nil), newRole(api, "Secret", OtherClub)
	b := Open(api, ClubAdmin)
	Contains(t, b.Get("/users").Body, `href="/console/roles"`)
	Equal(t, editableNames(b.Follow(b.Post("/roles", url.Values{"name": {"Cook"}}))), []string{"Cook"})
	cook := api.SQL("SELECT id FROM roles WHERE name = 'Cook' AND club_id = ?", Club)
	renamed := b.Follow(b.Post("/roles", url.Values{"id": {cook}, "name": {"Chef"}}))
	Equal(t, editableNames(renamed), []string{"Chef"})
	Contains(t, renamed.Body, "Instructor")
	Lacks(t, renamed.Body, "Secret", "<select")

	Contains(t, b.Post("/roles", url.Values{"id": {shared}, "name": {"Mine"}}).Body, "Only a system administrator")
	Contains(t, b.Post("/roles/"+shared+"/delete", nil).Body, "Only a system administrator")
	for _, path := range []string{"/clubs/" + OtherClub + "/roles", "/roles/" + theirs + "/delete", "/roles/nonsense/delete"} {
		Equal(t, []int{b.Get(path).Status, b.Post(path, url.Values{"name": {"Mine"}}).Status}, []int{404, 404}, path)
	}
	Equal(t, Open(api, Pilot).Get("/roles").Status, 403)

	Contains(t, Words(b.Get("/roles/"+cook+"/delete")), "Delete the role “Chef”?")
	for range 2 {
		Contains(t, Words(b.Follow(b.Post("/roles/"+cook+"/delete", nil))), "The role “Chef” was deleted.")
	}
	Equal(t, b.Get("/roles/"+cook+"/delete").Header.Get("Location"), "/console/roles")
	Contains(t, b.Post("/roles", url.Values{"id": {cook}, "name": {"Late"}}).Body, "There is no role with this id.")
}

func TestASystemAdministratorSeesOneClubsRolesAtATimeByName(t *testing.T) {
	t.Parallel()
	api := Start(t)
	newRole(api, "Instructor", nil)
	newRole(api, "Ours", Club)
	api.Act("updateRole", Vars{"id": newRole(api, "Aardvark", OtherClub), "name": "winch driver"})
	b := Open(api, Admin)
	for _, name := range []string{"Zugführer", "Élève", "Fluglehrer"} {
		Equal(t, b.Post("/clubs/"+OtherClub+"/roles", url.Values{"name": {name}}).Status, 303)
	}
	Equal(t, editableNames(b.Follow(b.Get("/roles?club="+OtherClub))), []string{"Élève", "Fluglehrer", "winch driver", "Zugführer"})
	shared := b.Follow(b.Get("/roles?club="))
	Equal(t, editableNames(shared), []string{"Instructor"})
	Lacks(t, shared.Body, "Ours")
	Contains(t, b.Get("/roles", "Accept-Language", "fr").Body, "Administrateur du club, Administrateur du système")
}

func TestARoleThatLooksLikeAnotherIsAskedAbout(t *testing.T) {
	t.Parallel()
	api := Start(t)
	tow, cook := newRole(api, "Tow pilot", Club), newRole(api, "Cook", Club)
	newRole(api, "Board member", OtherClub)
	b := Open(api, ClubAdmin)
	for name, other := range map[string]string{
		"Tow  pilot": "Tow pilot", "tow-pilot": "Tow pilot", "TowPilot": "Tow pilot", "Tów pilot": "Tow pilot",
		"club-administrator": "Club Administrator", "Administrateur du systeme": "Administrateur du système",
	} {
		for _, id := range []string{"", cook} {
			Contains(t, Words(b.Post("/roles", url.Values{"id": {id}, "name": {name}})), "A second role named", "the role “"+other+"”")
		}
	}
	Equal(t, editableNames(b.Get("/roles")), []string{"Cook", "Tow pilot"})
	Contains(t, b.Post("/roles", url.Values{"name": {"TOW PILOT"}}).Body, "Another role already has this name.")
	Equal(t, b.Post("/roles", url.Values{"id": {tow}, "name": {"Tow-pilot"}}).Status, 303, "its own name")
	Equal(t, b.Post("/roles", url.Values{"name": {"board-member"}}).Status, 303, "another club's name")

	question := b.Post("/roles", url.Values{"name": {"Tow pilot"}})
	Equal(t, editableNames(b.Follow(b.Post("/roles", HiddenIn(question)))), []string{"board-member", "Cook", "Tow pilot", "Tow-pilot"})
	Equal(t, b.Post("/roles", url.Values{"id": {tow}, "name": {"Tow-pilot"}}).Status, 303, "no change")
	shared := Open(api, Admin).Post("/roles", url.Values{"name": {"Cook"}})
	Contains(t, Words(shared), "The club “Demo Gliding Club” already has the role “Cook”.")
}

func TestDeletingARoleSaysWhatIsInTheWay(t *testing.T) {
	t.Parallel()
	api := Start(t)
	board := newRole(api, "Board", Club)
	b, path := Open(api, ClubAdmin), "/roles/"+board+"/delete"
	Contains(t, b.Get(path).Body, "Delete the role</button>")
	api.NewUser("anna", Vars{"friendlyName": "Anna <Aufwind>", "roleIds": board})
	api.NewApp(Vars{"name": "Minutes", "clubId": Club, "roleId": board})
	for _, page := range []Answer{b.Get(path), b.Post(path, nil)} {
		Contains(t, page.Body, "cannot be deleted", "Anna &lt;Aufwind&gt;", `href="/console/users?role=`+board, "Minutes")
		Lacks(t, page.Body, "Delete the role</button>", "Show the apps")
	}
	Contains(t, Open(api, Admin).Get(path).Body, "Show the apps")
}

func TestAnAppIsOfferedOnlyTheRolesOfItsClub(t *testing.T) {
	t.Parallel()
	api := Start(t)
	ours, theirs := newRole(api, "Board", Club), newRole(api, "Cook", OtherClub)
	b, path := Open(api, Admin), "/apps/"+api.NewApp(Vars{"clubId": Club, "roleId": ours}).ID
	Lacks(t, b.Get("/apps/new").Body, ours, theirs)
	stored := b.Get(path)
	Contains(t, stored.Body, ours+`" selected`)
	Lacks(t, stored.Body, theirs)

	moved := Edit(stored, "clubId", OtherClub, "roleId", ours)
	Contains(t, b.Post(path, moved).Body, "This role belongs to one club", ours+`" selected`, theirs)
	moved.Set("cancel", "")
	Contains(t, b.Follow(b.Post(path, moved)).Body, OtherClub+`" selected`, ours+`" selected`, theirs)
	Equal(t, api.SQL("SELECT club_id FROM apps"), Club)
}
