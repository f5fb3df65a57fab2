package graph_test

import (
	"encoding/base64"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func createRole(c Client, name string, clubID any) Answer {
	return c.Act("createRole", Vars{"name": name, "clubId": clubID}, "role { id key club { id name } }")
}

func newRole(c Client, name string, clubID any) string {
	c.T.Helper()
	made := createRole(c, name, clubID)
	Equal(c.T, made.Outcome(), "ok", name)
	return made.Text("data.result.role.id")
}

func newAPIToken(c Client) Client {
	return c.WithToken(c.Act("createApiToken", Vars{"name": "script", "password": demo.Password}, "token").Text("data.result.token"))
}

func TestWhoManagesAClubsRoles(t *testing.T) {
	t.Parallel()
	api := Start(t)
	ours, theirs, shared := newRole(api.Client, "Ours", Club), newRole(api.Client, "Theirs", OtherClub), newRole(api.Client, "Shared", nil)
	clubAdmin := api.As(ClubAdmin)
	const notOurs, notShared, missing = "MAY_NOT_MANAGE_CLUB_ROLES", "MAY_NOT_MANAGE_ROLES", "NO_SUCH_ROLE"
	for _, c := range []struct {
		caller         Client
		role, club     string
		change, create string
	}{
		{clubAdmin, theirs, OtherClub, missing, notOurs},
		{clubAdmin, Nothing, Nothing, missing, notOurs},
		{clubAdmin, shared, "", notShared, notShared},
		{clubAdmin, FirstRole, "", notShared, notShared},
		{api.As(Pilot), ours, Club, notOurs, notOurs},
		{api.As(Pilot), theirs, OtherClub, notShared, notOurs},
		{newAPIToken(clubAdmin), ours, Club, notOurs, notOurs},
		{newAPIToken(api.Client), ours, Club, notOurs, notOurs},
		{api.Client, Nothing, Nothing, missing, "UNKNOWN_CLUB"},
	} {
		Equal(t, reasonsOf(c.caller, `updateRole(id: "`+c.role+`", name: "New")`), []string{c.change})
		Equal(t, reasonsOf(c.caller, `deleteRole(id: "`+c.role+`")`), []string{c.change})
		clubID := strings.Replace(`"`+c.club+`"`, `""`, "null", 1)
		Equal(t, reasonsOf(c.caller, `createRole(name: "New", clubId: `+clubID+`)`), []string{c.create})
	}
	Equal(t, reasonsOf(api.Client, `deleteRole(id: "`+FirstRole+`")`), []string{"ROLE_NOT_DELETABLE"})
	Equal(t, clubAdmin.Act("updateRole", Vars{"id": ours, "name": "New"}, "role { name }").Get("data.result.role.name"), "New")
	Equal(t, clubAdmin.Act("deleteRole", Vars{"id": ours}, "role { isDeleted }").Get("data.result.role.isDeleted"), true)
}

func TestAClubCannotProbeOrBlockAnothersRoleNames(t *testing.T) {
	t.Parallel()
	api := Start(t)
	clubAdmin := api.As(ClubAdmin)
	first, second := createRole(clubAdmin, "Board", Club), createRole(api.As(OtherAdmin), "Board", OtherClub)
	Equal(t, first.Get("data.result.role.club"), Vars{"id": Club, "name": "Demo Gliding Club"})
	for _, made := range []Answer{first, second} {
		Equal(t, regexp.MustCompile(`^custom-board-[a-z2-7]{12}$`).MatchString(made.Text("data.result.role.key")), true, made.Body)
	}
	for _, taken := range []string{" BOARD", "Sample Role 1", "Administrateur du club"} {
		Equal(t, createRole(clubAdmin, taken, Club).Outcome(), "TAKEN name", taken)
	}
	Equal(t, createRole(api.Client, "Board", nil).Get("data.result.role.key"), "custom-board")
	Equal(t, clubAdmin.Act("updateRole", Vars{"id": first.Get("data.result.role.id"), "name": "board"}).Outcome(), "ok")

	addRoles(api, Club, 97)
	Equal(t, together(4, func(int) string { return createRole(clubAdmin, "Twin", Club).Outcome() }), map[string]int{"ok": 1, "TAKEN name": 3})
	last := together(4, func(i int) string { return createRole(clubAdmin, fmt.Sprint("Last ", i), Club).Outcome() })
	Equal(t, last, map[string]int{"ok": 1, "FORBIDDEN": 3})
	clubAdmin.Act("deleteRole", Vars{"id": first.Get("data.result.role.id")})
	Equal(t, createRole(clubAdmin, "One more", Club).Outcome(), "ok")
}

// addRoles gives a club many roles with long names.
func addRoles(api *API, clubID string, count int) {
	api.SQL(`WITH added AS (INSERT INTO roles (id, key, name, name_key, club_id)
		SELECT gen_random_uuid(), 'custom-' || n, n || repeat('€', 250), n, ? FROM generate_series(1, ?) AS n) SELECT 1`, clubID, count)
}

func TestOtherClubsNeitherSeeNorGetAClubsRole(t *testing.T) {
	t.Parallel()
	api := Start(t)
	theirs, clubAdmin := newRole(api.Client, "Board", OtherClub), api.As(ClubAdmin)
	lists := `{ roles { id } grantableRoles { id } byID: roles(ids: "` + theirs + `") { id } byClub: roles(clubId: "` + OtherClub + `") { id }
		node(nodeId: "` + base64.RawURLEncoding.EncodeToString([]byte("Role:"+theirs)) + `") { ... on Role { id } } }`
	for caller, times := range map[string]int{Admin: 5, OtherAdmin: 5, ClubAdmin: 0, Pilot: 0} {
		Equal(t, strings.Count(api.As(caller).GraphQL(lists, nil).Body, theirs), times)
		Equal(t, strings.Contains(api.As(caller).Get("/api/v1/userroles").Body, theirs), times > 0)
	}
	Lacks(t, api.GraphQL(`{ roles(clubId: "`+Club+`") { id } grantableRoles(clubId: "`+Club+`") { id } }`, nil).Body, theirs, "errors")

	before := api.Snapshot()
	for _, c := range []Client{api.Client, clubAdmin} {
		Equal(t, c.Update(Pilot, Vars{"roleIds": theirs}).Body, c.Update(Pilot, Vars{"roleIds": Nothing}).Body)
		Equal(t, c.Update(Pilot, Vars{"addRoleIds": theirs}).Outcome(), "NOT_FOUND input.addRoleIds")
		Equal(t, createMany(c, []Vars{edited(students("new", 1)[0], Vars{"roleIds": theirs})}, "").Outcome(), "NOT_FOUND inputs.0.roleIds")
		record := edited(c.Get("/api/v1/users/"+Pilot).Get("").(Vars), Vars{"UserRoleIds": []string{theirs}})
		Equal(t, c.Do("PUT", "/api/v1/users/"+Pilot, JSON(record)).Status, 400)
	}
	Equal(t, api.Snapshot(), before)
}

func TestAMoveTakesAClubsRolesAway(t *testing.T) {
	t.Parallel()
	api := Start(t)
	ours, unheld, theirs := newRole(api.Client, "Board", Club), newRole(api.Client, "Cook", Club), newRole(api.Client, "Board", OtherClub)
	api.Update(Pilot, Vars{"roleIds": []string{ours, FirstRole}})
	Equal(t, api.Update(Pilot, Vars{"clubId": OtherClub, "addRoleIds": unheld}).Outcome(), "NOT_FOUND input.addRoleIds")
	Equal(t, api.Update(Pilot, Vars{"clubId": OtherClub}, "dryRun: true").Get("data.result.user.roleIds"), []string{FirstRole})

	moved := api.Update(Pilot, Vars{"clubId": OtherClub, "roleIds": []string{ours, FirstRole, theirs}})
	Equal(t, moved.Get("data.result.user.roleIds"), []string{FirstRole, theirs})
	Equal(t, undo(api.Client, Pilot, 3).Outcome(), "ok")
	Equal(t, api.User(Pilot)["roleIds"], []string{ours, FirstRole})

	for range 5 {
		api.SignIn("pilot", "wrong")
	}
	api.Update(Pilot, Vars{"clubId": OtherClub}, "unblock: true")
	history := api.GraphQL(`{ user(id: "`+Pilot+`") { history(first: 1) { nodes { fields { field after } } } } }`, nil)
	Equal(t, history.Get("data.user.history.nodes.0.fields.*.field"), []string{"clubId", "roleIds", "signInBlockedUntil"})
	Equal(t, history.Get("data.user.history.nodes.0.fields.1.after"), []string{FirstRole})
}

func TestOnlyAClubsAppsRelyOnItsRoles(t *testing.T) {
	t.Parallel()
	api := Start(t)
	made := createRole(api.Client, "Board", Club)
	role := made.Text("data.result.role.id")
	api.Update(Pilot, Vars{"roleIds": role})
	own, general := api.NewApp(Vars{"clubId": Club, "roleId": role}), api.NewApp(nil)
	for _, input := range []Vars{{"clubId": OtherClub}, {"clubId": nil}} {
		Equal(t, changeApp(api.Client, own.ID, input).Outcome(), "INVALID input.roleId")
		Equal(t, changeApp(api.Client, general.ID, edited(input, Vars{"roleId": role})).Outcome(), "INVALID input.roleId")
	}
	session := api.As(Pilot).Token
	Equal(t, own.UserInfo(own.TokensFor(session)).Get("groups"), []any{made.Get("data.result.role.key")})
	Equal(t, general.UserInfo(general.TokensFor(session)).Get("groups"), []any{})
}

func TestRenamingARoleWaitsOnlyForItsHolders(t *testing.T) {
	t.Parallel()
	api := Start(t)
	role := newRole(api.Client, "Board", Club)
	gone := api.NewUser("gone", Vars{"roleIds": role})
	deleteUser(api.Client, gone)
	otherClub := beginWith(api, `SELECT pg_advisory_xact_lock(hashtext('flsusers roles of club ' || ?0));
		UPDATE users SET role_ids = role_ids WHERE club_id = ?0`, OtherClub)
	Equal(t, api.Act("updateRole", Vars{"id": role, "name": "Committee"}).Outcome(), "ok")
	Equal(t, otherClub.Rollback(), nil)

	granting := beginWith(api, "UPDATE users SET role_ids = ARRAY[?::uuid] WHERE id = ?", role, Pilot)
	renamed := awaitWaiter(api, func() Answer { return api.Act("updateRole", Vars{"id": role, "name": "Zoo"}) })
	Equal(t, granting.Commit(), nil)
	Equal(t, (<-renamed).Outcome(), "ok")
	Equal(t, api.SQL("SELECT string_agg(roles_key, ' ') FROM users WHERE id IN (?, ?)", Pilot, gone), "zoo zoo")
}

func TestLabelsAreInTheReadersLanguage(t *testing.T) {
	t.Parallel()
	proxy := dbtest.NewProxy(t, dbtest.Demo(t))
	api := Serve(t, proxy.URL)
	const query = `{ roles(ids: ["` + ClubAdministrator + `"]) { name label } viewer { roles { label } } users { nodes { needsSecondFactor roles { label } } } }`
	clubAdmin := withHeader(api.As(ClubAdmin), "Accept-Language", "fr-CH")
	expect := func(label string) {
		t.Helper()
		answer := clubAdmin.GraphQL(query, nil)
		Equal(t, answer.Get("data.roles"), []Vars{{"name": "Vereins-Administrator", "label": label}})
		Equal(t, strings.Count(answer.Body, `"label":"`+label+`"`), 3)
		Contains(t, answer.Body, `"label":"Sample Role 1"`)
	}
	expect("Administrateur du club")
	api.Update(ClubAdmin, Vars{"locale": "en"})
	expect("Club Administrator")

	statementsFor := func(field string) int64 {
		before := proxy.Statements.Load()
		clubAdmin.GraphQL("{ roles { "+field+" } }", nil)
		return proxy.Statements.Load() - before
	}
	Eventually(t, "labels take one statement in all", func() bool { return statementsFor("label") == statementsFor("name")+1 })

	stream := clubAdmin.SSE(`subscription { userChanged { user { roles { label } } } }`, nil)
	api.Update(ClubAdmin, Vars{"remarks": "new"})
	Equal(t, stream.Next().Get("data.userChanged.user.roles.0.label"), "Club Administrator")
}

func TestManyLongRolesCannotBlowUpAnAnswer(t *testing.T) {
	t.Parallel()
	api := Start(t)
	addRoles(api, Club, 100)
	ids := idsIn(createMany(api.Client, students("student", 100), ""))
	all := api.GraphQL(`{ roles { id } }`, nil).Get("data.roles.*.id").([]any)
	Equal(t, changeMany(api.Client, "updateUsers", ids, "input: {roleIds: "+JSON(all)+"}").Outcome(), "ok")
	reasonFor := func(selection string) any {
		return api.GraphQL("{ users { nodes { "+selection+" } } }", nil).Get("errors.0.extensions.reason")
	}
	aliased := func(field string, times int) (selection string) {
		for i := range times {
			selection += fmt.Sprintf(" a%d: %s", i, field)
		}
		return selection
	}
	Equal(t, reasonFor("roleIds roles { id }"), nil)
	Equal(t, reasonFor("roles { "+aliased("name", 30)+" }"), "ANSWER_TOO_LARGE")
	Equal(t, reasonFor("roles { club { "+aliased("name", 30)+" } }"), "ANSWER_TOO_LARGE")
	Equal(t, reasonFor(aliased("roleIds", 300)), "ANSWER_TOO_LARGE")
	for _, list := range []string{"roles", "grantableRoles"} {
		Equal(t, api.GraphQL("{ "+list+" { "+aliased("name", 500)+" } }", nil).Get("errors.0.extensions.reason"), "ANSWER_TOO_LARGE")
	}
}

func TestAskingForRolesTwiceCostsNoMoreThanOtherFields(t *testing.T) {
	t.Parallel()
	api := Start(t)
	var query strings.Builder
	for i := range 50 {
		fmt.Fprintf(&query, " a%d: viewer { ...twice }", i)
	}
	const twice = "fragment twice on User { roleIds again: roleIds roles { id name } options: roles { value: id text: name } }"
	Equal(t, api.GraphQL("{"+query.String()+" } "+twice, nil).Outcome(), "ok")
}
