package main_test

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	"flsusers/cmd/flsusers/internal/importer"
	. "flsusers/server/apitest"
)

// awkwardParts mean something to SQL, bun, JSON, PostgreSQL's arrays and ranges, LIKE, or CSV.
var awkwardParts = []string{
	`'`, `''`, `"`, `""`, `\`, `\\`, `\x41`, `\Xaver`, `\u0000`, `\\u0000`, `\ud83d`, `\n`, `\0`, `(`, `)`, `(Gast)`, `[`, `]`, `[1,2)`,
	`{`, `}`, `{"a":1}`, `?`, `?0`, `?TableColumns`, `$1`, `$$`, `NULL`, `null`, `%`, `_`, `%s`, `%!`, `,`, `;`, `--`, `/*`, `|`, `&`, `:*`, `!`,
	`<b>`, `&amp;`, `=1+1`, `.*`, `^`, " ", "e\u0301", "\u0308", "é", "İ", "ß", "🛩", "\u202e", "\ufffd", "a",
}

// awkwardText starts with each part in turn, since readers decide by the first character. The number keeps names apart.
func awkwardText(random *rand.Rand, n int) string {
	text := awkwardParts[n%len(awkwardParts)]
	for range random.IntN(4) {
		text += awkwardParts[random.IntN(len(awkwardParts))]
	}
	return fmt.Sprint(text, "#", n, awkwardParts[random.IntN(len(awkwardParts))])
}

func writeCSV(t *testing.T, rows ...[]string) string {
	t.Helper()
	var text strings.Builder
	Equal(t, csv.NewWriter(&text).WriteAll(rows), nil)
	path := filepath.Join(t.TempDir(), "table.csv")
	Equal(t, os.WriteFile(path, []byte(text.String()), 0o600), nil)
	return path
}

// TestAwkwardTextComesBackAsSent takes such text through every path that stores or returns it.
func TestAwkwardTextComesBackAsSent(t *testing.T) {
	t.Parallel()
	api, random := Start(t), rand.New(rand.NewPCG(10, 1))
	feed := api.SSE(`subscription { userChanged { user { id friendlyName } change { fields { field after } } } }`, nil)
	textFields := []string{"userName", "friendlyName", "notificationEmail", "remarks"}

	type stored struct{ text, club, role string }
	want := map[string]stored{}
	clubs := [][]string{{"ClubId", "Clubname"}}
	roles := [][]string{{"RoleId", "RoleName", "RoleApplicationKeyString"}}
	users := [][]string{{"UserId", "ClubId", "Username", "FriendlyName", "NotificationEmail", "Remarks"}}
	grants := [][]string{{"UserId", "RoleId"}}
	for n := range awkwardParts {
		id, text := uuid.NewString(), awkwardText(random, n)
		clubs = append(clubs, []string{id, text})
		roles = append(roles, []string{id, text, text})
		users = append(users, []string{id, id, text, text, text, text})
		grants = append(grants, []string{id, id})
		want[id] = stored{text, text, text}
	}
	report, err := importer.Run(t.Context(), api.Store, importer.Options{
		Clubs: writeCSV(t, clubs...), Roles: writeCSV(t, roles...), Users: writeCSV(t, users...), UserRoles: writeCSV(t, grants...),
	})
	if err != nil || len(report.Problems) > 0 {
		t.Fatal(err, report)
	}

	for n := range awkwardParts {
		text := awkwardText(random, len(awkwardParts)+n)
		club := api.GraphQL(`mutation($name: String!) { createClub(name: $name) { club { id } } }`, Vars{"name": text})
		input := Vars{"clubId": club.Get("data.createClub.club.id"), "roleIds": []string{FirstRole}}
		for _, field := range textFields {
			input[field] = text
		}
		var id string
		if n%2 == 0 {
			id = api.NewUser(text, input)
		} else {
			id = api.NewUser("plain", nil)
			Equal(t, api.Update(id, input).Outcome(), "ok", text)
		}
		want[id] = stored{text, text, "Sample Role 1"}
	}

	expectFields := func(fields any, text string) {
		t.Helper()
		recorded := Vars{}
		for _, change := range fields.([]any) {
			recorded[change.(Vars)["field"].(string)] = change.(Vars)["after"]
		}
		for _, field := range textFields {
			Equal(t, recorded[field], text, field)
		}
	}
	for heard := 0; heard < len(want); {
		event := feed.Next()
		if !strings.Contains(event.Body, `"after":"plain"`) {
			heard++
			expectFields(event.Get("data.userChanged.change.fields"), want[event.Text("data.userChanged.user.id")].text)
		}
	}

	for id, user := range want {
		answer := api.GraphQL(`query($text: String!, $club: String, $role: String) {
			userByName(userName: $text) { id userName friendlyName notificationEmail remarks club { name } roles { name }
				history(first: 1) { nodes { fields { field after } } } }
			searched: users(search: $text) { nodes { id } }
			filtered: users(filter: {userNameContains: $text, friendlyNameContains: $text, notificationEmailContains: $text,
				clubNameContains: $club, roleNameContains: $role}) { nodes { id } }
		}`, Vars{"text": user.text, "club": user.club, "role": user.role})
		if answer.Text("data.userByName.id") != id {
			t.Fatalf("%q is not found: %s", user.text, answer.Body)
		}
		for _, field := range textFields {
			Equal(t, answer.Get("data.userByName."+field), user.text, field)
		}
		Equal(t, []any{answer.Get("data.userByName.club.name"), answer.Get("data.userByName.roles.0.name")}, []string{user.club, user.role})
		expectFields(answer.Get("data.userByName.history.nodes.0.fields"), user.text)
		Contains(t, JSON(answer.Get("data.searched")), id)
		Contains(t, JSON(answer.Get("data.filtered")), id)
		Equal(t, api.Get("/api/v1/users/"+id).Get("Remarks"), user.text)
	}

	for _, field := range api.GraphQL(`{ __type(name: "UserOrderField") { enumValues { name } } }`, nil).Get("data.__type.enumValues.*.name").([]any) {
		for _, direction := range []string{"ASC", "DESC"} {
			expectEveryoneOnce(t, api, Vars{"field": field, "direction": direction}, len(want)+5)
		}
	}
	Equal(t, api.Do("POST", "/api/v1/users/page/0/500", `{"Sorting":{"FriendlyName":"asc"}}`).Get("TotalRows"), len(want)+5)
}

func expectEveryoneOnce(t *testing.T, api *API, order Vars, total int) {
	t.Helper()
	const query = `query($first: Int, $after: Cursor, $order: [UserOrder!]) {
		users(first: $first, after: $after, orderBy: $order) { nodes { id } pageInfo { hasNextPage endCursor } } }`
	whole, _ := api.GraphQL(query, Vars{"first": 500, "order": order}).Get("data.users.nodes.*.id").([]any)
	Equal(t, len(whole), total, order)
	var paged []any
	variables := Vars{"first": 1, "order": order}
	for more := true; more && len(paged) <= total; {
		page := api.GraphQL(query, variables)
		paged = append(paged, page.Get("data.users.nodes.0.id"))
		variables["after"] = page.Get("data.users.pageInfo.endCursor")
		more = page.Get("data.users.pageInfo.hasNextPage") == true
	}
	if !slices.Equal(paged, whole) {
		t.Errorf("paging one by one by %v gives %d users, not the %d of one page in their order", order, len(paged), len(whole))
	}
}
