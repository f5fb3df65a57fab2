package graph_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

const usersQuery = `query($first: Int, $after: Cursor, $last: Int, $before: Cursor, $offset: Int, $search: String, $filter: UserFilter, $order: [UserOrder!]) {
	users(first: $first, after: $after, last: $last, before: $before, offset: $offset, search: $search, filter: $filter, orderBy: $order) {
		totalCount edges { cursor node { userName } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } } }`

func userNames(answer Answer) []any {
	names, _ := answer.Get("data.users.edges.*.node.userName").([]any)
	return names
}

func TestUsersAreThoseInSight(t *testing.T) {
	t.Parallel()
	api := Start(t)
	deleteUser(api.Client, api.NewUser("gone", nil))
	for caller, want := range map[string][]string{
		Admin:      {"admin", "clubadmin", "otheradmin", "pilot", "sample string 6"},
		ClubAdmin:  {"admin", "clubadmin", "pilot", "sample string 6"},
		OtherAdmin: {"otheradmin"},
		Pilot:      {"pilot"},
	} {
		client := api.As(caller)
		answer := client.GraphQL(usersQuery, nil)
		Equal(t, userNames(answer), want)
		Equal(t, answer.Get("data.users.totalCount"), len(want))
		Equal(t, userNames(client.GraphQL(usersQuery, Vars{"search": "e"})), want, "a search must not widen the sight")
	}
}

func TestSearchAndFilters(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.NewUser("100%", Vars{"friendlyName": "Jürg Straße", "accountState": 2})
	api.NewUser("a_b", Vars{"notificationEmail": `back\slash@example.org`})
	for _, c := range []struct {
		vars Vars
		want []string
	}{
		{Vars{"search": "%"}, []string{"100%"}},
		{Vars{"search": "_"}, []string{"a_b"}},
		{Vars{"search": `\`}, []string{"a_b"}},
		{Vars{"search": "JÜRG STRASSE"}, []string{"100%"}},
		{Vars{"search": "' OR 1=1 -- ?"}, []string{}},
		{Vars{"search": "\x00"}, []string{}},
		{Vars{"filter": Vars{"clubId": OtherClub}}, []string{"otheradmin"}},
		{Vars{"filter": Vars{"roleId": ClubAdministrator, "clubNameContains": "DEMO"}}, []string{"clubadmin"}},
		{Vars{"filter": Vars{"accountState": 7}}, []string{"sample string 6"}},
		{Vars{"filter": Vars{"accountStateNameContains": "SPERR"}}, []string{"100%"}},
		{Vars{"filter": Vars{"roleNameContains": "vereins"}, "search": "other"}, []string{"otheradmin"}},
		{Vars{"filter": Vars{"userNameContains": "ADMIN", "friendlyNameContains": "system", "notificationEmailContains": "@"}}, []string{"admin"}},
	} {
		answer := api.GraphQL(usersQuery, c.vars)
		Equal(t, userNames(answer), c.want, c.vars)
		Equal(t, answer.Get("data.users.totalCount"), len(c.want))
	}
}

func TestOrder(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(Pilot, Vars{"userName": "Ärger", "accountState": 2})
	for order, want := range map[string]string{
		`{field: USER_NAME}`:                                          "[admin Ärger clubadmin otheradmin sample string 6]",
		`{field: FRIENDLY_NAME, direction: DESC}`:                     "[admin sample string 6 Ärger otheradmin clubadmin]",
		`[{field: CLUB_NAME, direction: DESC}, {field: ROLE_NAMES}]`:  "[otheradmin Ärger sample string 6 admin clubadmin]",
		`[{field: ACCOUNT_STATE_NAME}, {field: ID, direction: DESC}]`: "[sample string 6 otheradmin clubadmin admin Ärger]",
	} {
		Equal(t, fmt.Sprint(userNames(api.GraphQL(`{ users(orderBy: `+order+`) { edges { node { userName } } } }`, nil))), want, order)
	}
}

func TestPagesInAnyOrderJoinUp(t *testing.T) {
	t.Parallel()
	api := Start(t)
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(options ...any) any { return options[random.IntN(len(options))] }
	for i := range 18 {
		api.NewUser(fmt.Sprint(pick("a", "Ü", `"{z,`), i), Vars{
			"friendlyName": pick("same", "Same", "NULL"), "clubId": pick(Club, OtherClub), "accountState": pick(1, 2, 7),
			"roleIds": pick(nil, []string{FirstRole}, []string{SecondRole, FirstRole}),
		})
	}
	for range 20 {
		var order []Vars
		for range random.IntN(4) {
			order = append(order, Vars{
				"field":     pick("USER_NAME", "FRIENDLY_NAME", "NOTIFICATION_EMAIL", "CLUB_NAME", "ROLE_NAMES", "ACCOUNT_STATE_NAME", "ID"),
				"direction": pick("ASC", "DESC"),
			})
		}
		all := userNames(api.GraphQL(usersQuery, Vars{"order": order}))
		Equal(t, len(all), 23)
		var forward, backward []any
		for vars, more := (Vars{"order": order, "first": 5}), true; more; {
			page := api.GraphQL(usersQuery, vars)
			forward = append(forward, userNames(page)...)
			vars["after"], more = page.Get("data.users.pageInfo.endCursor"), page.Get("data.users.pageInfo.hasNextPage") == true
		}
		for vars, more := (Vars{"order": order, "last": 7}), true; more; {
			page := api.GraphQL(usersQuery, vars)
			backward = append(userNames(page), backward...)
			vars["before"], more = page.Get("data.users.edges.0.cursor"), page.Get("data.users.pageInfo.hasPreviousPage") == true
		}
		Equal(t, forward, all, order)
		Equal(t, backward, all, order)
		Equal(t, userNames(api.GraphQL(usersQuery, Vars{"order": order, "offset": 20})), all[20:])
	}
}

func TestBadPagesAreRefused(t *testing.T) {
	t.Parallel()
	api := Start(t)
	cursor := api.GraphQL(usersQuery, nil).Get("data.users.pageInfo.startCursor")
	for _, vars := range []Vars{
		{"first": 501}, {"last": -1}, {"first": 1, "last": 1}, {"offset": -1}, {"after": "junk"},
		{"after": cursor, "order": []Vars{{"field": "CLUB_NAME"}}}, {"order": []Vars{{"field": "user_name"}}},
	} {
		Equal(t, api.GraphQL(usersQuery, vars).Outcome(), "BAD_USER_INPUT", vars)
	}
	Equal(t, api.GraphQL(usersQuery, Vars{"first": 0}).Get("data.users.edges"), []any{})
}

func TestAPageCostsAFixedNumberOfStatements(t *testing.T) {
	t.Parallel()
	proxy := dbtest.NewProxy(t, dbtest.Demo(t))
	api := Serve(t, proxy.URL)
	for i := range 40 {
		api.NewUser(fmt.Sprint("user", i), Vars{"clubId": []string{Club, OtherClub}[i%2], "roleIds": []string{SecondRole, FirstRole}})
	}
	for _, size := range []int{2, 45} {
		before := proxy.Statements.Load()
		answer := api.GraphQL(`query($size: Int) { users(last: $size) { nodes { club { name } roles { key } } } }`, Vars{"size": size})
		Equal(t, proxy.Statements.Load()-before, 3, size)
		Equal(t, answer.Get(fmt.Sprint("data.users.nodes.", size-1)),
			Vars{"club": Vars{"name": "Other Gliding Club"}, "roles": []Vars{{"key": "SampleRole2"}, {"key": "SampleRole1"}}})
	}
}
