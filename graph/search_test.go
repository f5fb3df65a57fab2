package graph_test

import (
	"fmt"
	"maps"
	"testing"

	. "flsusers/server/apitest"
)

func TestSearchFindsPeopleHoweverTheyAreTyped(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for userName, friendlyName := range map[string]string{
		"rf": "René Favre", "hm": "Hans Müller", "sm": "Samuel Mueller", "ml": "Eva Müller-Lüdenscheid", "so": "Søren Łukasz Işık", "ii": "İpek Ærø",
	} {
		api.NewUser(userName, Vars{"friendlyName": friendlyName})
	}
	deleteUser(api.Client, api.NewUser("gone", Vars{"friendlyName": "Hans Müller"}))
	for text, want := range map[string]string{
		"Rene Favre": "[rf]", "favre  RENÉ": "[rf]", "rene\u0301\tuser@": "[rf]", "né fav": "[rf]", "rene hans": "[]",
		"muller": "[hm ml]", "Müller Hans": "[hm]", "mueller": "[hm ml sm]", "uel": "[hm ml sm]", "saml": "[]",
		"mueller-ludenscheid": "[ml]", "müller-luedenscheid": "[ml]", "soren lukasz isik": "[so]", "IPEK aero": "[ii]", "r e n f a v": "[rf]",
	} {
		for _, caller := range []Client{api.Client, api.As(ClubAdmin)} {
			answer := caller.GraphQL(usersQuery, Vars{"search": text})
			Equal(t, fmt.Sprint(userNames(answer)), want, text)
			Equal(t, answer.Get("data.users.totalCount"), len(userNames(answer)), text)
		}
	}
	api.Act("updateClub", Vars{"id": OtherClub, "name": "SG Zürich"})
	for want, filter := range map[string]Vars{
		"[hm]": {"friendlyNameContains": "ns MUELL"}, "[]": {"friendlyNameContains": "Müller Hans"}, "[otheradmin]": {"clubNameContains": "zuerich"},
		"[gone]": {"deleted": true, "friendlyNameContains": "muller"}, "[ml sample string 6]": {"hasPassword": false, "friendlyNameContains": "e", "userNameContains": "l"},
	} {
		Equal(t, fmt.Sprint(userNames(api.GraphQL(usersQuery, Vars{"filter": filter}))), want, filter)
	}
	Equal(t, userNames(api.GraphQL(usersQuery, Vars{"search": "hans mueller", "filter": Vars{"deleted": true}})), []string{"gone"})
}

func TestSearchFollowsEveryChange(t *testing.T) {
	t.Parallel()
	api := Start(t)
	found := func() any { return api.GraphQL(usersQuery, Vars{"search": "jorg"}).Get("data.users.totalCount") }
	api.Update(Pilot, Vars{"notificationEmail": "jörg@example.org"})
	Equal(t, found(), 1)
	deleteUser(api.Client, Pilot)
	Equal(t, found(), 0)
	api.Act("restoreUser", Vars{"id": Pilot})
	Equal(t, found(), 1)
	api.Update(Pilot, Vars{"notificationEmail": "other@example.org"})
	Equal(t, found(), 0)
}

func TestASearchWithManyMatchesIsWhole(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.SQL(`INSERT INTO users (id, club_id, user_name, name_key, friendly_name, friendly_key, notification_email, email_key,
			role_ids, account_state, force_password_change_next_logon, email_confirmed, language_id)
		SELECT md5(n::text)::uuid, ?, 'many' || n, 'many' || n, 'M', 'm', 'm', 'm', '{}', 1 + n % 2, false, true, 1
		FROM generate_series(1000, 4999) AS n RETURNING 1`, Club)
	answer := api.GraphQL(usersQuery, Vars{"search": "many", "last": 2})
	Equal(t, []any{userNames(answer), answer.Get("data.users.totalCount")}, []any{[]string{"many4998", "many4999"}, 4000})
	answer = api.GraphQL(usersQuery, Vars{"search": "ma ny", "first": 1, "filter": Vars{"accountState": 2}})
	Equal(t, []any{userNames(answer), answer.Get("data.users.totalCount")}, []any{[]string{"many1001"}, 2000})
	answer = api.GraphQL(usersQuery, Vars{"last": 1, "filter": Vars{"hasPassword": false, "userNameContains": "many"}})
	Equal(t, []any{userNames(answer), answer.Get("data.users.totalCount")}, []any{[]string{"many4999"}, 4000})
	answer = api.GraphQL(usersQuery, Vars{"search": "many", "last": 1, "filter": Vars{"hasPassword": false}})
	Equal(t, []any{userNames(answer), answer.Get("data.users.totalCount")}, []any{[]string{"many4999"}, 4000})
}

// Among all clubs the filters test user_search, and within one they test users.
func TestFiltersAgreeAmongAllClubsAndWithinOne(t *testing.T) {
	t.Parallel()
	api := Start(t)
	filters := []Vars{
		{"roleId": WorkflowExecutor}, {"accountState": 2}, {"hasPassword": true}, {"hasSecondFactor": true}, {"notSignedInSince": "2020-01-01T00:00:00Z"},
		{"status": "ACTIVE"}, {"status": "LOCKED"}, {"status": "BLOCKED"}, {"status": "NO_PASSWORD"}, {"status": "UNCONFIRMED"},
	}
	id := api.NewUser("watched", nil)
	for i, change := range []func(){
		func() {},
		func() { setPassword(api.Client, id, "long enough") },
		func() { api.SignIn("watched", "long enough") },
		func() { api.As(id).TurnOnSecondFactor("long enough") },
		func() { api.Update(id, Vars{"roleIds": []string{WorkflowExecutor}}) },
		func() { api.Update(id, Vars{"emailConfirmed": false}) },
		func() { api.SQL("INSERT INTO password_attempts VALUES (sha256('watched'), 5, now()) RETURNING 1") },
		func() { api.Update(id, Vars{"userName": "watched again"}) },
		func() { api.Update(id, Vars{"accountState": 2}) },
		func() { deleteUser(api.Client, id) },
		func() { api.Act("restoreUser", Vars{"id": id}) },
	} {
		change()
		for _, filter := range filters {
			inClub := maps.Clone(filter)
			inClub["clubId"] = Club
			want := api.GraphQL(usersQuery, Vars{"search": "watched", "filter": inClub})
			Equal(t, want.Get("errors"), nil)
			Equal(t, api.GraphQL(usersQuery, Vars{"search": "watched", "filter": filter}).Body, want.Body, i, filter)
		}
	}
}

func TestAccentsOnlyBreakTies(t *testing.T) {
	t.Parallel()
	api := Start(t)
	want := []string{"Muller", "Müller", "Müllers", "Mutter", "Øster", "Otto"}
	for _, i := range []int{3, 1, 5, 0, 4, 2} {
		api.NewUser(want[i], Vars{"notificationEmail": want[i] + "@sorted"})
	}
	for _, field := range []string{"USER_NAME", "FRIENDLY_NAME"} {
		Equal(t, userNames(api.GraphQL(usersQuery, Vars{"search": "@sorted", "order": Vars{"field": field}})), want, field)
	}
}

func TestOrderByTimeAndPagesOfDeletedUsers(t *testing.T) {
	t.Parallel()
	api := Start(t)
	ids := map[string]string{}
	for _, name := range []string{"b", "c", "a"} {
		ids[name] = api.NewUser(name, nil)
	}
	api.Update(ids["b"], Vars{"remarks": "last"})
	for field, want := range map[string]string{"CREATED_AT": "[a c b]", "UPDATED_AT": "[b a c]"} {
		Equal(t, fmt.Sprint(userNames(api.GraphQL(usersQuery, Vars{"first": 3, "order": Vars{"field": field, "direction": "DESC"}}))), want)
	}

	for range 3 {
		deleteUser(api.Client, api.NewUser("the same", nil))
	}
	variables := Vars{"first": 1, "filter": Vars{"deleted": true}}
	for _, more := range []bool{true, true, false} {
		page := api.GraphQL(usersQuery, variables)
		Equal(t, []any{userNames(page), page.Get("data.users.pageInfo.hasNextPage")}, []any{[]string{"the same"}, more})
		variables["after"] = page.Get("data.users.pageInfo.endCursor")
	}
}

func TestChangesListsWhatTheCallerSeesNewestFirst(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, id := range []string{Pilot, OtherAdmin, Sample} {
		api.Update(id, Vars{"remarks": "x"})
	}
	deleteUser(api.Client, Sample)
	const query = `query($first: Int, $after: Cursor) { changes(first: $first, after: $after) {
		totalCount nodes { nodeId userId userFriendlyName } pageInfo { hasNextPage endCursor } } }`
	for caller, want := range map[string][]string{Admin: {Sample, Sample, OtherAdmin}, ClubAdmin: {Sample, Sample, Pilot}, Pilot: {Pilot, Pilot}} {
		client := api.As(caller)
		Equal(t, client.GraphQL(query, Vars{"first": 3}).Get("data.changes.nodes.*.userId"), want)
		whole, paged := client.GraphQL(query, nil), []any{}
		for variables, more := (Vars{"first": 1}), true; more; {
			page := client.GraphQL(query, variables)
			paged = append(paged, page.Get("data.changes.nodes.0"))
			variables["after"], more = page.Get("data.changes.pageInfo.endCursor"), page.Get("data.changes.pageInfo.hasNextPage") == true
		}
		Equal(t, paged, whole.Get("data.changes.nodes"))
		Equal(t, whole.Get("data.changes.totalCount"), len(paged))
	}
	Equal(t, api.GraphQL(query, Vars{"after": "v1"}).Outcome(), "BAD_USER_INPUT")
	Equal(t, api.WithToken("").GraphQL(query, nil).Outcome(), "UNAUTHENTICATED")
}

func TestNodesAreFoundUnderTheSameRights(t *testing.T) {
	t.Parallel()
	api := Start(t)
	user := api.GraphQL(`{ user(id: "`+OtherAdmin+`") { nodeId club { nodeId } roles { nodeId } history { nodes { nodeId } } } }`, nil)
	find := func(c Client, id any) Answer {
		return c.GraphQL(`query($id: ID!) { node(nodeId: $id) { __typename nodeId ... on Club { name } ... on Role { name } } }`, Vars{"id": id})
	}
	for path, want := range map[string]string{"nodeId": "User", "club.nodeId": "Club", "roles.0.nodeId": "Role", "history.nodes.0.nodeId": "UserChange"} {
		id := user.Get("data.user." + path)
		own := find(api.As(OtherAdmin), id)
		Equal(t, []any{own.Get("data.node.__typename"), own.Get("data.node.nodeId")}, []any{want, id})
		Equal(t, find(api.As(ClubAdmin), id).Get("data.node") != nil, want == "Role", want)
		Equal(t, find(api.WithToken(""), id).Outcome(), "UNAUTHENTICATED")
	}
	deleteUser(api.Client, OtherAdmin)
	for _, id := range []any{user.Get("data.user.nodeId"), "", "junk", Pilot, 4} {
		Equal(t, find(api.Client, id).Body, `{"data":{"node":null}}`, id)
	}
}

func TestSearchTakesAnyApostropheOrHyphen(t *testing.T) {
	t.Parallel()
	api := Start(t)
	spellings := []string{"D'Alessandro-Müller", "D’Alessandro‐Müller", "D`Alessandro–Müller", "DʼAlessandro‑Müller", "D´Ales\u00adsandro−Müller"}
	for i, name := range spellings {
		api.NewUser(fmt.Sprint("user", i), Vars{"friendlyName": name})
	}
	for _, typed := range append(spellings, "d‘alessandro-mueller", "\u202aD'Alessandro\u202c") {
		Equal(t, len(userNames(api.GraphQL(usersQuery, Vars{"search": typed}))), len(spellings), typed)
		Equal(t, len(userNames(api.As(ClubAdmin).GraphQL(usersQuery, Vars{"filter": Vars{"friendlyNameContains": typed}}))), len(spellings), typed)
	}
}

func TestSearchFindsNamesAsPeopleTypeThem(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for i, name := range []string{"Seán O’Brien", "Liam OBrien", "Hans Müller", "Peter Mueller", "Hans Muster"} {
		api.NewUser(fmt.Sprint("user", i), Vars{"friendlyName": name})
	}
	for search, want := range map[string][]string{
		"obrien": {"user0", "user1"}, "O'Brien": {"user0", "user1"}, "Müller, Hans": {"user2"}, "Müller,Hans": {"user2"},
		"Müller": {"user2", "user3"}, "example.org user3 peter @exam mü": {"user3"}, ",": {},
	} {
		for _, c := range []Client{api.Client, api.As(ClubAdmin)} {
			found := c.GraphQL(`query($search: String) { users(search: $search) { nodes { userName } } }`, Vars{"search": search})
			Equal(t, found.Get("data.users.nodes.*.userName"), want, search)
		}
	}
}
