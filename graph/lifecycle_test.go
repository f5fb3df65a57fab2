package graph_test

import (
	"maps"
	"strings"
	"testing"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func createUser(c Client, input Vars) Answer {
	return c.GraphQL(`mutation($input: CreateUserInput!) { result: createUser(input: $input) { user { id version `+UserFields+` } userErrors { code field } } }`,
		Vars{"input": input})
}

func deleteUser(c Client, id string) string {
	return c.GraphQL(`mutation($id: UUID!) { result: deleteUser(id: $id) { userErrors { code field } } }`, Vars{"id": id}).Outcome()
}

func TestCreateUser(t *testing.T) {
	t.Parallel()
	api := Start(t)
	with := func(fields Vars) Vars {
		input := Vars{"userName": "new ? '", "friendlyName": "New \\", "notificationEmail": "n"}
		maps.Copy(input, fields)
		return input
	}
	otherAdmin, before := api.As(OtherAdmin), api.Snapshot()
	Equal(t, createUser(api.Client, Vars{}).Outcome(), "REQUIRED input.friendlyName, REQUIRED input.notificationEmail, REQUIRED input.userName")
	Equal(t, createUser(api.As(Pilot), with(Vars{"userName": "admin"})).Outcome(), "FORBIDDEN")
	Equal(t, createUser(otherAdmin, with(Vars{"clubId": Club})).Outcome(), "FORBIDDEN input.clubId")
	Equal(t, createUser(otherAdmin, with(Vars{"roleIds": []string{WorkflowExecutor}})).Outcome(), "FORBIDDEN input.roleIds")
	Equal(t, createUser(api.Client, with(Vars{"userName": "Pilot", "clubId": Nothing})).Outcome(), "NOT_FOUND input.clubId, TAKEN input.userName")
	Equal(t, api.Snapshot(), before)

	answer := createUser(otherAdmin, with(nil))
	Equal(t, answer.Get("data.result.user.version"), 1)
	Equal(t, api.User(answer.Text("data.result.user.id")), with(Vars{
		"clubId": OtherClub, "personId": nil, "remarks": nil, "roleIds": []string{}, "accountState": 1, "languageId": 1,
		"lastPasswordChangeOn": nil, "forcePasswordChangeNextLogon": false, "emailConfirmed": false,
	}))
	whole := api.User(Sample)
	whole["userName"] = "copy"
	Equal(t, api.User(createUser(api.Client, whole).Text("data.result.user.id")), whole)
}

func TestDeleteUser(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot, clubAdmin := api.As(Pilot), api.As(ClubAdmin)
	Equal(t, deleteUser(pilot, Pilot), "FORBIDDEN")
	Equal(t, deleteUser(clubAdmin, Admin), "FORBIDDEN")
	Equal(t, deleteUser(clubAdmin, OtherAdmin), "NOT_FOUND id")
	Equal(t, deleteUser(api.Client, Admin), "FORBIDDEN")

	Equal(t, deleteUser(clubAdmin, Pilot), "ok")
	Equal(t, deleteUser(clubAdmin, Pilot), "NOT_FOUND id")
	Equal(t, api.Update(Pilot, Vars{"remarks": "x"}).Outcome(), "NOT_FOUND id")
	Equal(t, api.User(Pilot), nil)
	Equal(t, pilot.GraphQL(`{ viewer { id } }`, nil).Outcome(), "UNAUTHENTICATED")
	Equal(t, api.SQL("SELECT count(*) FROM tokens WHERE user_id = ?", Pilot), "0")
	Equal(t, api.SignIn("pilot", demo.Password).Outcome(), "INVALID")

	const history = `query($id: UUID!) { user(id: $id, includeDeleted: true) { canUpdate canDelete history { nodes { action } } } }`
	Equal(t, clubAdmin.GraphQL(history, Vars{"id": Pilot}).Get("data.user"),
		Vars{"canUpdate": false, "canDelete": false, "history": Vars{"nodes": []Vars{{"action": "DELETED"}, {"action": "CREATED"}}}})
	Equal(t, api.As(OtherAdmin).GraphQL(history, Vars{"id": Pilot}).Body, `{"data":{"user":null}}`)

	successor := api.NewUser("Pilot", nil)
	Equal(t, api.GraphQL(`{ userByName(userName: "PILOT ") { id } }`, nil).Get("data.userByName.id"), successor)
}

func TestClubs(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const create = `mutation($name: String!) { result: createClub(name: $name) { club { name } userErrors { code field } } }`
	Equal(t, api.As(ClubAdmin).GraphQL(create, Vars{"name": "Mine"}).Outcome(), "FORBIDDEN")
	Equal(t, api.GraphQL(create, Vars{"name": " "}).Outcome(), "REQUIRED name")
	Equal(t, api.GraphQL(create, Vars{"name": "Äther's ?"}).Get("data.result.club.name"), "Äther's ?")
	Equal(t, api.GraphQL(`{ clubs { name } }`, nil).Get("data.clubs.*.name"), []string{"Äther's ?", "Demo Gliding Club", "Other Gliding Club"})
	Equal(t, api.As(OtherAdmin).GraphQL(`{ clubs { id } }`, nil).Get("data.clubs.*.id"), []string{OtherClub})
}

func TestHistory(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.As(ClubAdmin).Update(Pilot, Vars{"remarks": "first", "roleIds": []string{FirstRole}})
	pilot := api.As(Pilot)
	record := pilot.Get("/api/v1/users/my").Body
	pilot.Do("PUT", "/api/v1/users/"+Pilot, strings.Replace(record, `"LanguageId":1`, `"LanguageId":2`, 1))
	setPassword(api.Client, Pilot, "a new secret")

	const query = `query($id: UUID!, $after: Cursor) { user(id: $id) { updatedAt history(first: 3, after: $after) {
		totalCount pageInfo { hasNextPage endCursor } edges { node { at } } nodes { version action door actorId actorName fields { field before after } } } } }`
	answer := api.GraphQL(query, Vars{"id": Pilot})
	Equal(t, answer.Get("data.user.history.totalCount"), 4)
	Equal(t, answer.Get("data.user.history.edges.0.node.at"), answer.Get("data.user.updatedAt"))
	Equal(t, answer.Get("data.user.history.nodes.0.action"), "PASSWORD_CHANGED")
	Equal(t, answer.Get("data.user.history.nodes.0.fields.*.field"), []string{"lastPasswordChangeOn"})
	Equal(t, answer.Get("data.user.history.nodes").([]any)[1:], []Vars{
		{"version": 3, "action": "UPDATED", "door": "REST", "actorId": Pilot, "actorName": "Pilot",
			"fields": []Vars{{"field": "languageId", "before": 1, "after": 2}}},
		{"version": 2, "action": "UPDATED", "door": "GRAPHQL", "actorId": ClubAdmin, "actorName": "Club Administrator",
			"fields": []Vars{{"field": "remarks", "before": nil, "after": "first"}, {"field": "roleIds", "before": []string{}, "after": []string{FirstRole}}}},
	})
	Equal(t, answer.Get("data.user.history.pageInfo.hasNextPage"), true)

	answer = api.GraphQL(query, Vars{"id": Pilot, "after": answer.Get("data.user.history.pageInfo.endCursor")})
	Equal(t, answer.Get("data.user.history.nodes.*.door"), []string{"COMMAND_LINE"})
	Equal(t, answer.Get("data.user.history.nodes.0.actorId"), nil)
	Equal(t, answer.Get("data.user.history.pageInfo.hasNextPage"), false)
	Equal(t, api.GraphQL(query, Vars{"id": Pilot, "after": "junk"}).Outcome(), "BAD_USER_INPUT")
}
