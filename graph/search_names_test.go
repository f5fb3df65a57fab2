package graph_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

func TestSearchFindsNamesByTheirInitials(t *testing.T) {
	t.Parallel()
	api := Start(t)
	names := []string{"Jürg Müller", "Anja Müller", "Jean-Pierre Favre", "Jacques Favre", "Christoph Meier", "Émile Zola", "Raj. Müller"}
	for i, name := range names {
		api.NewUser(fmt.Sprint("u", i), Vars{"friendlyName": name, "memberNumber": fmt.Sprint("A-", i)})
	}
	api.NewUser("u7", Vars{"friendlyName": "Alois", "memberNumber": "B-1", "notificationEmail": "x.y@zola.example"})
	deleteUser(api.Client, api.NewUser("gone", Vars{"friendlyName": "Jürg Müller"}))
	for want, searches := range map[string][]string{
		// Raj. holds the initial as it is typed.
		"[u0 u6]":    {"J. Müller", "Müller, J.", "Müller,J.", "müller j.,", "j. mueller"},
		"[u0]":       {"J.Müller", "JMüller", "Müller.J", "Jü. Müller", "Jürg Müller.", "Müller, Jürg,", "J.M. Jürg"},
		"[u0 u1 u6]": {"J Müller"},
		"[u2]": {
			"J.-P. Favre", "J.P. Favre", "J. P. Favre", "J-P Favre", "JP Favre",
			"Favre, J.‑P.", "J.-P.Favre", "Jean-P. Favre", "J.-P.",
		},
		"[u4]": {"Chr. Meier", "Ch.Meier", "Christ. Meier"},
		"[u5]": {"E. Zola", "É. Zola", "E\u0301.Zola", "Z. Émile"},
		"[u1]": {"A-1"},
		"[u7]": {"x.y", "x.y@zola", "zola.example"},
		"[]":   {"K. Müller", "Z. Alois", "O. Müller", "JP", "J. \x00", "(J.|.*) Müller", "O'. Müller"},
	} {
		for _, search := range searches {
			for _, caller := range []Client{api.Client, api.As(ClubAdmin)} {
				answer := caller.GraphQL(usersQuery, Vars{"search": search})
				Equal(t, fmt.Sprint(userNames(answer)), want, search)
				Equal(t, answer.Get("data.users.totalCount"), len(userNames(answer)), search)
			}
		}
	}
	for _, long := range []string{strings.Repeat("q.", 50_000), strings.Repeat("q", 100_000) + ".", strings.Repeat("q. ", 50_000)} {
		Equal(t, api.GraphQL(usersQuery, Vars{"search": long}).Get("data.users.totalCount"), 0)
	}
	Equal(t, userNames(api.GraphQL(usersQuery, Vars{"search": "J. Müller", "filter": Vars{"deleted": true}})), []string{"gone"})
	Equal(t, len(userNames(api.GraphQL(usersQuery, Vars{"filter": Vars{"friendlyNameContains": "J. Favre"}}))), 0, "a filter is plain text")
}

var exactFirstQuery = strings.Replace(usersQuery, "orderBy: $order", "orderBy: $order, exactFirst: true", 1)

func TestExactMatchesComeFirstHoweverTheListIsPaged(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for name, number := range map[string]any{"a": "17", "b": "70", "c": "007", "d": "07", "e": "7", "f7": nil, "7": nil, "g": "8"} {
		api.NewUser(name, Vars{"memberNumber": number, "notificationEmail": "x@example.org"})
	}
	api.NewUser("h", Vars{"memberNumber": "7", "clubId": OtherClub, "notificationEmail": "x@example.org"})
	find := func(query string, variables ...Vars) Answer {
		all := Vars{"search": " 7 ", "filter": Vars{"notificationEmailContains": "x@"}}
		for _, more := range variables {
			maps.Copy(all, more)
		}
		return api.GraphQL(query, all)
	}
	Equal(t, fmt.Sprint(userNames(find(usersQuery))), "[7 a b c d e f7 h]", "without the argument")
	Equal(t, fmt.Sprint(userNames(api.As(ClubAdmin).GraphQL(exactFirstQuery, Vars{"search": "7", "first": 3}))), "[7 e c]")

	want := strings.Fields("h e 7 d c f7 b a")
	for _, order := range []string{"USER_NAME", "CLUB_NAME"} {
		page := func(paging Vars) Answer {
			return find(exactFirstQuery, paging, Vars{"order": Vars{"field": order, "direction": "DESC"}})
		}
		whole := page(nil)
		Equal(t, []any{userNames(whole), whole.Get("data.users.totalCount")}, []any{want, len(want)})
		expect := func(paging Vars, from, to int) {
			t.Helper()
			from, to = min(max(from, 0), len(want)), min(max(to, 0), len(want))
			Equal(t, fmt.Sprint(userNames(page(paging))), fmt.Sprint(want[min(from, to):to]), order, paging)
		}
		cursors := whole.Get("data.users.edges.*.cursor").([]any)
		for i, cursor := range cursors {
			expect(Vars{"first": 3, "offset": i}, i, i+3)
			expect(Vars{"last": 3, "offset": i}, len(want)-i-3, len(want)-i)
			expect(Vars{"first": 2, "after": cursor}, i+1, i+3)
			expect(Vars{"last": 2, "before": cursor}, i-2, i)
			expect(Vars{"first": 2, "after": cursor, "offset": 3}, i+4, i+6)
			expect(Vars{"after": cursors[1], "before": cursor}, 2, i)
			Equal(t, page(Vars{"first": i + 1}).Get("data.users.pageInfo.hasNextPage"), i+1 < len(want), i)
		}
	}

	plain, grouped := find(usersQuery).Get("data.users.pageInfo.endCursor"), find(exactFirstQuery).Get("data.users.pageInfo.endCursor")
	Equal(t, find(usersQuery, Vars{"after": grouped}).Outcome(), "BAD_USER_INPUT")
	for _, cursor := range []any{plain, "1.", "1.junk", "9." + plain.(string)} {
		Equal(t, find(exactFirstQuery, Vars{"after": cursor}).Outcome(), "BAD_USER_INPUT", cursor)
	}
}

func TestAnExactNameOrAddressComesFirst(t *testing.T) {
	t.Parallel()
	api := Start(t)
	var ids []string
	for name, address := range map[string]string{"annemüller": "anne@example.org", "Müller": "Ne@example.org"} {
		ids = append(ids, api.NewUser(name, Vars{"notificationEmail": address}))
	}
	for _, isDeleted := range []bool{false, true} {
		for _, search := range []string{"MÜLLER", "ne@example.org"} {
			variables := Vars{"search": search, "filter": Vars{"deleted": isDeleted}}
			names := userNames(api.GraphQL(usersQuery, variables))
			Equal(t, names, []string{"annemüller", "Müller"})
			slices.Reverse(names)
			Equal(t, userNames(api.GraphQL(exactFirstQuery, variables)), names, search)
		}
		changeMany(api.Client, "deleteUsers", ids, "")
	}
	for _, search := range []any{nil, " ", "\x00", ","} {
		Equal(t, api.GraphQL(exactFirstQuery, Vars{"search": search}).Body, api.GraphQL(usersQuery, Vars{"search": search}).Body)
	}
}
