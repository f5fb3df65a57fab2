package graph_test

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"testing"

	"github.com/coder/websocket"

	"github.com/99designs/gqlgen/graphql/introspection"

	"flsusers/server"
	. "flsusers/server/apitest"
)

func TestEverythingAboutUsersNeedsAToken(t *testing.T) {
	t.Parallel()
	api := Start(t)
	before, id := api.Snapshot(), `(id: "`+Pilot+`"`
	for _, query := range []string{
		`{ viewer { id } }`, `{ user` + id + `) { id } }`, `{ userByName(userName: "pilot") { id } }`, `{ users { totalCount } }`,
		`{ roles { id } }`, `{ clubs { id } }`, `{ accountStates { id } }`, `{ changeCursor }`,
		`mutation { updateUser` + id + `, input: {remarks: "x"}) { __typename } }`, `mutation { createUser(input: {}) { __typename } }`,
		`mutation { deleteUser` + id + `) { __typename } }`, `mutation { signOut { __typename } }`, `mutation { createClub(name: "x") { __typename } }`,
		`mutation { setPassword` + id + `, newPassword: "long enough") { __typename } }`,
		`mutation { changePassword(oldPassword: "demo-password", newPassword: "long enough") { __typename } }`,
	} {
		for _, authorization := range []string{"", "Bearer", "Bearer wrong", "Basic demo", "demo"} {
			Equal(t, api.Do("POST", "/graphql", JSON(Vars{"query": query}), "Authorization", authorization).Outcome(), "UNAUTHENTICATED", query)
		}
	}
	Equal(t, api.Snapshot(), before)
	Equal(t, api.Get("/graphql?query=%7Bviewer%7Bid%7D%7D", "Authorization", "bearer  demo").Outcome(), "ok")
	Equal(t, api.WithToken("").GraphQL(`{ __typename languages { key } }`, nil).Body, `{"data":{"__typename":"Query","languages":[{"key":"DE"}]}}`)
}

func TestIntrospection(t *testing.T) {
	t.Parallel()
	api := Start(t)
	answer := api.WithToken("").GraphQL(introspection.Query, nil)
	Equal(t, answer.Outcome(), "ok")
	for _, entry := range answer.Get("data.__schema.types").([]any) {
		described := []any{entry}
		for _, part := range []string{"fields", "inputFields", "enumValues"} {
			items, _ := entry.(Vars)[part].([]any)
			described = append(described, items...)
		}
		for _, item := range described {
			if name := entry.(Vars)["name"].(string); item.(Vars)["description"] == nil && name[0] != '_' {
				t.Errorf("%s.%s has no description", name, item.(Vars)["name"])
			}
		}
	}

	closed := Serve(t, api.DatabaseURL, func(c *server.Config) { c.Introspection = false })
	Equal(t, closed.GraphQL(`{ __schema { types { name } } }`, nil).Outcome(), "FORBIDDEN")
	Equal(t, closed.GraphQL(`{ __type(name: "User") { name } }`, nil).Outcome(), "FORBIDDEN")
	Equal(t, closed.GraphQL(`{ __typename }`, nil).Outcome(), "ok")
	Equal(t, closed.Get("/").Status, 404)
	Contains(t, api.Get("/").Body, "playground.js")
}

func TestStatusCodes(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const modern = "application/graphql-response+json"
	for _, c := range []struct {
		method, query, body, accept string
		status                      int
	}{
		{"POST", "", `{"query": "{"}`, "application/json", 200},
		{"POST", "", `{"query": "{"}`, modern + ", application/json;q=0.9", 400},
		{"POST", "", `{"query": "{"}`, modern + ";q=0.1, application/json", 200},
		{"POST", "", "\uFEFF" + `{"query": "{ __typename }"}`, modern, 200},
		{"POST", "", `{"query": 1}`, "", 400},
		{"POST", "", `null`, "", 400},
		{"POST", "", `[]`, "", 400},
		{"POST", "", "{\"query\": \"{ __typename } # \xfc\"}", "", 400},
		{"POST", "", `{"query": "{ __typename }", "variables": {"a": "\ud83d"}}`, "", 400},
		{"POST", "", `{"query": "{ __typename }", "variables": {"a": "\ud83d\ude00 \\ud83d"}}`, "", 200},
		{"POST", "", `{"query": "subscription { userChanged { cursor } }"}`, "", 406},
		{"POST", "", "", "", 415},
		{"PUT", "", `{"query": "{ __typename }"}`, "", 405},
		{"GET", "?query=mutation%7BsignOut%7BsignedOut%7D%7D", "", "", 405},
		{"GET", "?query=%7B__typename%7D&variables=x", "", "", 400},
	} {
		Equal(t, api.Do(c.method, "/graphql"+c.query, c.body, "Accept", c.accept).Status, c.status, c)
	}
}

func TestOnlySubscriptionsStreamWhenBothAreAccepted(t *testing.T) {
	t.Parallel()
	api := Start(t).WithToken("")
	for query, want := range map[string]string{`{ __typename }`: "application/json", `subscription { userChanged { cursor } }`: "text/event-stream"} {
		Contains(t, api.Do("POST", "/graphql", JSON(Vars{"query": query}), "Accept", "application/json, text/event-stream").Header.Get("Content-Type"), want)
	}
}

func TestANullVariableIsRefusedWhereNullIsNotAllowed(t *testing.T) {
	t.Parallel()
	api := Start(t)
	before := api.Snapshot()
	for _, query := range []string{
		`query($v: Boolean = true) { __typename @include(if: $v) }`,
		`query($v: Boolean = true) { viewer { ... @skip(if: $v) { id } } }`,
		`query($v: Boolean = true) { viewer { ...f @skip(if: $v) } } fragment f on User { id }`,
		`query($v: UserOrder = {field: ID}) { users(orderBy: [$v]) { totalCount } }`,
		`query($v: UserOrderField = ID) { users(orderBy: {field: $v}) { totalCount } }`,
		`mutation($v: Boolean = true) { updateUser(id: "` + Pilot + `", input: {remarks: "x"}, dryRun: $v) { __typename } }`,
		`mutation($v: Boolean) { updateUser(id: "` + Pilot + `", input: {remarks: "x"}, dryRun: $v) { __typename } }`,
		`subscription($v: Boolean = true) { userChanged @include(if: $v) { cursor } }`,
	} {
		Equal(t, api.SSE(query, Vars{"v": nil}).Next().Outcome(), "BAD_USER_INPUT", query)
	}
	// A variable that is not sent leaves its field out.
	Equal(t, api.GraphQL(`mutation($v: String) { updateUser(id: "`+Sample+`", input: {remarks: $v}) { __typename } }`, nil).Outcome(), "ok")
	Equal(t, api.GraphQL(`query($v: OrderDirection) { users(orderBy: {field: ID, direction: $v}) { totalCount } }`, nil).Outcome(), "ok")
	Equal(t, api.Snapshot(), before)
}

func TestAVariablesErrorNamesIt(t *testing.T) {
	t.Parallel()
	Equal(t, Start(t).Update(Sample, Vars{"nickname": "x"}).Text("errors.0.message"), "Variable $input.nickname: unknown field")
}

func TestEscapesInAQueryAreNotGarbled(t *testing.T) {
	t.Parallel()
	api := Start(t)
	update := func(literal string) Answer {
		return api.GraphQL(`mutation { updateUser(id: "`+Sample+`", input: {remarks: "`+literal+`"}) { user { remarks } } }`, nil)
	}
	Equal(t, update(`\ud83d\ude00`).Get("data.updateUser.user.remarks"), "😀")
	Equal(t, update(`\ud83d`).Get("data"), nil)
	Equal(t, update(`""C:\udata""`).Get("data.updateUser.user.remarks"), `C:\udata`)

	conn, err := api.Dial()
	if err != nil {
		t.Fatal(err)
	}
	Equal(t, conn.Write(t.Context(), websocket.MessageText, []byte(`{"type": "ping", "payload": {"a": "\ud83d"}}`)), nil)
	_, _, err = conn.Read(t.Context())
	Equal(t, websocket.CloseStatus(err), 4400)
}

func TestPersistedQueries(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const query = `{ viewer { userName } }`
	extensions := Vars{"persistedQuery": Vars{"version": 1, "sha256Hash": fmt.Sprintf("%x", sha256.Sum256([]byte(query)))}}
	byHash := "/graphql?extensions=" + url.QueryEscape(JSON(extensions))
	Equal(t, api.Get(byHash).Text("errors.0.message"), "PersistedQueryNotFound")
	Equal(t, api.Do("POST", "/graphql", JSON(Vars{"query": "{ __typename }", "extensions": extensions})).Outcome(), "BAD_REQUEST")
	Equal(t, api.Do("POST", "/graphql", JSON(Vars{"query": query, "extensions": extensions})).Outcome(), "ok")
	Equal(t, api.As(Pilot).Get(byHash).Get("data.viewer.userName"), "pilot")
}
