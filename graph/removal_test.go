package graph_test

import (
	"fmt"
	"slices"
	"testing"

	. "flsusers/server/apitest"
)

// obstaclesTo runs deleteRole or deleteClub.
func obstaclesTo(c Client, mutation, id string) any {
	return c.GraphQL(`mutation { result: `+mutation+`(id: "`+id+`") { userErrors { reason limit } } }`, nil).Get("data.result.userErrors")
}

func obstacle(reason string, count any) Vars {
	return Vars{"reason": reason, "limit": count}
}

func TestDeletingARole(t *testing.T) {
	t.Parallel()
	api := Start(t)
	role := newRole(api.Client, "Tow pilto", nil)
	gone := api.NewUser("gone", Vars{"roleIds": []string{role, FirstRole}, "remarks": "stays"})
	deleteUser(api.Client, gone)
	api.Update(Pilot, Vars{"roleIds": role, "state": "DISABLED"})
	wiki := api.NewApp(Vars{"clubId": Club, "roleId": role})
	before := api.Snapshot()
	Equal(t, obstaclesTo(api.Client, "deleteRole", role), []Vars{obstacle("ROLE_HAS_HOLDERS", 1), obstacle("ROLE_HAS_APPS", 1)})
	Equal(t, api.Snapshot(), before)

	api.Update(Pilot, Vars{"roleIds": FirstRole, "remarks": "wrong"})
	changeApp(api.Client, wiki.ID, Vars{"roleId": nil})
	Equal(t, obstaclesTo(api.Client, "deleteRole", role), []Vars{})
	Equal(t, obstaclesTo(api.Client, "deleteRole", role), []Vars{obstacle("NO_SUCH_ROLE", nil)})
	restored := api.Act("restoreUser", Vars{"id": gone}, "user { roleIds remarks history(first: 2) { nodes { actorId fields { after } } } }")
	Equal(t, []any{restored.Get("data.result.user.roleIds"), restored.Get("data.result.user.remarks")}, []any{[]string{FirstRole}, "stays"})
	Equal(t, restored.Get("data.result.user.history.nodes.1"), Vars{"actorId": Admin, "fields": []Vars{{"after": []string{FirstRole}}}})

	Lacks(t, api.GraphQL(`{ roles { id } grantableRoles { id } }`, nil).Body+api.Get("/api/v1/userroles").Body, role)
	named := api.As(ClubAdmin).GraphQL(`{ roles(ids: "`+role+`") { label isDeleted } }`, nil)
	Equal(t, named.Get("data.roles"), []Vars{{"label": "Tow pilto", "isDeleted": true}})
	Equal(t, api.Update(Pilot, Vars{"roleIds": role}).Outcome(), "NOT_FOUND input.roleIds")
	Equal(t, undo(api.Client, Pilot, 3).Get("data.result.skipped"), []Vars{{"field": "roleIds"}})
	Equal(t, []any{api.User(Pilot)["roleIds"], api.User(Pilot)["remarks"]}, []any{[]string{}, nil}, "all else is undone")
	Equal(t, changeApp(api.Client, wiki.ID, Vars{"roleId": role}).Outcome(), "NOT_FOUND input.roleId")
	Equal(t, api.Act("updateRole", Vars{"id": role, "name": "Back"}).Outcome(), "NOT_FOUND id")
	Equal(t, createRole(api.Client, "Tow pilto", nil).Get("data.result.role.key"), "custom-tow-pilto-2")
}

func TestThousandsOfDeletedUsersLoseARole(t *testing.T) {
	t.Parallel()
	api := Start(t)
	role := newRole(api.Client, "Student", Club)
	api.SQL(`WITH added AS (
		INSERT INTO users (id, club_id, user_name, name_key, friendly_name, friendly_key, notification_email, email_key, role_ids,
			account_state, force_password_change_next_logon, email_confirmed, language_id, deleted_at)
		SELECT gen_random_uuid(), ?, n, n, n, n, n, n, ARRAY[?::uuid], 1, false, false, 1, now() FROM generate_series(1, 2010) AS n
	) SELECT 1`, Club, role)
	Equal(t, keyed(api.As(ClubAdmin), "key").Act("deleteRole", Vars{"id": role}).Outcome(), "ok")
	Equal(t, api.SQL("SELECT count(*) FROM users WHERE role_ids = '{}' AND deleted_at IS NOT NULL AND version = 2"), "2010")
}

func TestClosingAClub(t *testing.T) {
	t.Parallel()
	api := Start(t)
	role := newRole(api.Client, "Board", OtherClub)
	ids := []string{OtherAdmin, api.NewUser("member", Vars{"clubId": OtherClub, "roleIds": []string{role, FirstRole}})}
	wiki, receiver := api.NewApp(Vars{"clubId": OtherClub}), api.NewReceiver(Vars{"clubId": OtherClub})
	for _, caller := range []Client{api.As(OtherAdmin), newAPIToken(api.Client)} {
		Equal(t, obstaclesTo(caller, "deleteClub", OtherClub), []Vars{obstacle("MAY_NOT_DELETE_CLUB", nil)})
	}
	deleteUser(api.Client, ids[1])
	Equal(t, obstaclesTo(api.Client, "deleteClub", OtherClub), []Vars{
		obstacle("CLUB_HAS_USERS", 1), obstacle("CLUB_HAS_DELETED_USERS", 1), obstacle("CLUB_HAS_APPS", 1), obstacle("CLUB_HAS_WEBHOOKS", 1),
	})

	api.Act("deleteApp", Vars{"id": wiki.ID})
	api.Act("deleteWebhook", Vars{"id": receiver.ID})
	deleteUser(api.Client, OtherAdmin)
	Equal(t, changeMany(api.Client, "eraseUsers", ids, "").Outcome(), "ok")
	Equal(t, api.Act("deleteClub", Vars{"id": OtherClub}, "club { isDeleted }").Get("data.result.club.isDeleted"), true)
	Equal(t, obstaclesTo(api.Client, "deleteClub", OtherClub), []Vars{obstacle("NO_SUCH_CLUB", nil)})

	Lacks(t, api.GraphQL(`{ clubs { id } roles { id } }`, nil).Body+api.Get("/api/v1/clubs").Body, OtherClub, role)
	former := api.GraphQL(`{ user(id: "`+ids[1]+`", includeDeleted: true) { roleIds club { isDeleted } }
		clubs(ids: "`+OtherClub+`") { name } roles(ids: "`+role+`") { isDeleted club { isDeleted } } }`, nil)
	Equal(t, former.Get("data"), Vars{
		"user":  Vars{"roleIds": []string{FirstRole}, "club": Vars{"isDeleted": true}},
		"clubs": []Vars{{"name": "Other Gliding Club"}}, "roles": []Vars{{"isDeleted": true, "club": Vars{"isDeleted": true}}},
	})
	inClub := Vars{"clubId": OtherClub}
	for want, answers := range map[string][]Answer{
		"NOT_FOUND input.clubId": {
			api.Update(Pilot, inClub), createUser(api.Client, edited(students("new", 1)[0], inClub)), changeApp(api.Client, api.NewApp(nil).ID, inClub),
		},
		"NOT_FOUND clubId": {
			createRole(api.Client, "New", OtherClub), syncList(api.Client, []Vars{}, `clubId: "`+OtherClub+`"`),
			api.Act("createWebhook", edited(inClub, Vars{"url": receiver.URL})),
		},
		"NOT_FOUND id": {api.Act("updateClub", Vars{"id": OtherClub, "name": "Back"})},
	} {
		for i, answer := range answers {
			Equal(t, answer.Outcome(), want, i)
		}
	}
}

func TestADeletionAndAUseOfTheSameRoleOrClubDoNotBothSucceed(t *testing.T) {
	t.Parallel()
	api := Start(t)
	// newPair returns an empty club and an unused role.
	newPair := func(name string) (club, role string) {
		return api.Act("createClub", Vars{"name": name}, "club { id }").Text("data.result.club.id"), newRole(api.Client, name, Club)
	}
	meet := func(statement, id string, request func() Answer) string {
		tx := beginWith(api, statement, id, Sample)
		answer := awaitWaiter(api, request)
		Equal(t, tx.Commit(), nil)
		return (<-answer).Outcome()
	}
	club, role := newPair("used first")
	deleteClub := func() Answer { return api.Act("deleteClub", Vars{"id": club}) }
	deleteRole := func() Answer { return api.Act("deleteRole", Vars{"id": role}) }
	Equal(t, meet("UPDATE users SET club_id = ?0 WHERE id = ?1", club, deleteClub), "CONFLICT id")
	Equal(t, meet("UPDATE users SET club_id = '"+Club+"', role_ids = ARRAY[?0::uuid] WHERE id = ?1", role, deleteRole), "CONFLICT id")
	deleteUser(api.Client, Sample)
	Equal(t, meet("UPDATE users SET deleted_at = NULL, version = version + 1 WHERE id = ?1", role, deleteRole), "CONFLICT id")

	wiki := api.NewApp(Vars{"clubId": Club})
	for i, use := range []func() Answer{
		func() Answer { return api.Update(Pilot, Vars{"roleIds": role}) },
		func() Answer { return changeApp(api.Client, wiki.ID, Vars{"roleId": role}) },
		func() Answer { return api.Update(Pilot, Vars{"clubId": club}) },
		func() Answer { return changeApp(api.Client, wiki.ID, Vars{"clubId": club}) },
		func() Answer { return createRole(api.Client, "Late", club) },
		func() Answer { return api.Act("createWebhook", Vars{"clubId": club, "url": api.URL}) },
	} {
		club, role = newPair(fmt.Sprint("deleted first ", i))
		deletion := `SELECT FROM clubs WHERE id = '` + club + `' FOR UPDATE; UPDATE clubs SET deleted_at = now() WHERE id = '` + club + `';
			SELECT FROM roles WHERE id = ?0 FOR UPDATE; UPDATE roles SET deleted_at = now() WHERE id = ?0`
		Contains(t, meet(deletion, role, use), "NOT_FOUND")
	}
}

func TestRestoringAndErasingMany(t *testing.T) {
	t.Parallel()
	api := Start(t)
	clubAdmin := api.As(ClubAdmin)
	first := api.NewUser("twin", Vars{"memberNumber": "7", "remarks": "private"})
	deleteUser(clubAdmin, first)
	twin := api.NewUser("twin", nil)
	changeMany(api.Client, "deleteUsers", []string{twin, Sample, OtherAdmin}, "")
	before := api.Snapshot()

	Equal(t, changeMany(clubAdmin, "restoreUsers", []string{first, twin, Pilot, OtherAdmin}, "").Outcome(), "TAKEN ids.1, INVALID ids.2, NOT_FOUND ids.3")
	Equal(t, changeMany(clubAdmin, "eraseUsers", []string{first, Pilot, OtherAdmin}, "").Outcome(), "INVALID ids.1, NOT_FOUND ids.2")
	for _, mutation := range []string{"restoreUsers", "eraseUsers"} {
		Equal(t, idsIn(changeMany(clubAdmin, mutation, []string{first, Sample, first}, "dryRun: true")), []string{first, Sample})
		Equal(t, changeMany(clubAdmin, mutation, slices.Repeat([]string{first}, 501), "").Outcome(), "TOO_LONG ids")
	}
	script := newAPIToken(clubAdmin)
	Equal(t, reasonsOf(script, `eraseUsers(ids: "`+first+`")`), []string{"ERASING_NEEDS_SIGN_IN"})
	Equal(t, api.Snapshot(), before)

	Equal(t, changeMany(script, "restoreUsers", []string{twin, Sample}, "").Outcome(), "ok")
	Equal(t, api.User(twin)["userName"], "twin")
	for range 2 {
		Equal(t, changeMany(clubAdmin, "eraseUsers", []string{first}, "").Get("data.result.users.0.version"), 3)
	}
	Lacks(t, api.GraphQL(`{ changes { nodes { fields { before after } } } }`, nil).Body, "private")
}

func TestFilteringByIDsAndBySignIn(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.SQL("UPDATE users SET last_sign_in_at = now() WHERE id = ? RETURNING 1", Pilot)
	deleteUser(api.Client, Sample)
	find := func(c Client, filter Vars) Answer {
		return c.GraphQL(`query($filter: UserFilter) { users(filter: $filter) { totalCount nodes { id } } }`, Vars{"filter": filter})
	}
	some := []string{Pilot, Pilot, OtherAdmin, Sample, Nothing}
	for _, c := range []struct {
		caller string
		filter Vars
		want   []string
	}{
		{Admin, Vars{"ids": some}, []string{OtherAdmin, Pilot}},
		{ClubAdmin, Vars{"ids": some}, []string{Pilot}},
		{Admin, Vars{"ids": some, "deleted": true}, []string{Sample}},
		{Admin, Vars{"ids": []string{}}, []string{}},
		{Admin, Vars{"ids": nil, "hasSignedIn": true}, []string{Pilot}},
		{Admin, Vars{"ids": some, "hasSignedIn": false}, []string{OtherAdmin}},
		{ClubAdmin, Vars{"hasSignedIn": false}, []string{Admin, ClubAdmin}},
	} {
		found := find(api.As(c.caller), c.filter)
		Equal(t, []any{found.Get("data.users.nodes.*.id"), found.Get("data.users.totalCount")}, []any{c.want, len(c.want)}, c.filter)
	}
	Equal(t, find(api.Client, Vars{"ids": slices.Repeat([]string{Pilot}, 501)}).Outcome(), "BAD_USER_INPUT")
}
